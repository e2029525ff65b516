"""The position, in four figures and two charts."""

from calc.progress import checkpoint
from models import formats
from models.analyses.bases.role_notes import liability_name
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.valuation.liabilities import funding_level, value
from models.result import Chart, Column, Figure, Layout, Mark, Result, Series, Table
from models.scheme.scheme import Scheme

_SEXES = {"M": "Men", "F": "Women"}


def position(scheme: Scheme) -> Result:
    return Result("Overview", (_expectancies(scheme), _cover(scheme)), _figures(scheme))


def _figures(scheme: Scheme) -> tuple[Figure, ...]:
    details, valued = scheme.job.scheme, value(scheme, scheme.job.headline)
    money, level = formats.pounds_for(valued.liability), funding_level(scheme, valued.liability)
    surplus = None if details.assets is None else details.assets - valued.liability
    return (
        Figure("Members", valued.lives, formats.COUNT, detail=f"At {formats.DATE.show(details.valuation_date)}"),
        Figure("Liability", valued.liability, money, detail="On the headline basis"),
        Figure("Assets", details.assets, money, detail="Not entered" if details.assets is None else ""),
        Figure(
            "Deficit" if surplus and surplus < 0 else "Surplus",
            surplus and abs(surplus),
            money,
            detail="" if level is None else f"{formats.PERCENT.show(level)} funded",
        ),
    )


def _expectancies(scheme: Scheme) -> Chart:
    """For the largest group of each sex, as each basis had it when it was adopted."""
    rows = [
        {"basis": basis.name}
        | {
            sex: now_and_later(scheme.mortality(basis, group), basis.date)[0]
            for sex, group in main_groups(scheme, basis).items()
        }
        for basis in scheme.job.time_line
    ]
    sexes = [sex for sex in _SEXES if any(sex in row for row in rows)] or list(_SEXES)
    columns = [Column("basis", "Basis"), *(Column(sex, _SEXES[sex], formats.TWO_PLACES) for sex in sexes)]
    table = Table.of("overview_expectancy", "Life expectancy by valuation", columns, rows)
    return Chart(table, "At 65, when adopted (years)", tuple(Series(sex, Mark.LINE_AND_POINTS) for sex in sexes))


def _cover(scheme: Scheme) -> Chart:
    """The bars lie on their sides, to leave room for the roles' names."""
    job, assets = scheme.job, scheme.job.scheme.assets
    rows: list[dict[str, object]] = [] if assets is None else [{"basis": "Assets", "assets": assets}]
    for basis in job.current_bases:
        checkpoint()
        name = liability_name(job, basis, briefly=basis in job.roles.holders.values())
        name = f"{basis.name} (placeholders)" if basis.starter else name
        rows.append({"basis": name, "liability": value(scheme, basis).liability})
    money = formats.pounds_for(value(scheme, job.headline).liability)
    amounts = [Column("liability", "Liability", money), *[Column("assets", "Assets", money)] * (assets is not None)]
    title = "Liability on each basis" if assets is None else "Assets and liabilities"
    table = Table.of("overview_cover", title, [Column("basis", "Basis"), *amounts], rows[::-1])
    return Chart(table, "At the valuation date", tuple(Series(each.key, Mark.BARS) for each in amounts), Layout.TORNADO)
