"""How far could the trend in mortality move the liability?"""

from collections.abc import Iterator
from dataclasses import replace

from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.risk import trend_charts, trend_record
from models.engine.risk.trend_risk import PERCENTILES, fit_of, on_trend, settings_of, trend_improvement
from models.engine.valuation.liabilities import Valuation, value
from models.errors import InputError
from models.result import Block, Chart, Column, Figure, Note, Result, Shown, Table
from models.scheme.library import ImportedGrid
from models.scheme.members import SEXES
from models.scheme.scheme import Scheme
from models.scheme.table_names import with_sex
from models.scheme.trend_fits import BACK_TEST_YEAR, PEOPLE, TrendFit

_TITLE = "Trend risk"


def trend_risk(scheme: Scheme) -> Result:
    try:
        fits = {sex: fit_of(scheme, sex) for sex in SEXES}
    except InputError as error:
        return Result(_TITLE, notes=(Note(str(error), warning=True),))
    valuation, notes = value(scheme, scheme.job.headline), list(_notes(scheme, fits))
    blocks: list[Block] = [trend_charts.fan(sex, fit) for sex, fit in fits.items()]
    figures: tuple[Figure, ...] = ()
    if valuation.benefits:
        table = _liabilities(scheme, valuation)
        blocks, figures = [table, *blocks], _figures(table, valuation.basis.name)
    else:
        notes.append(Note("No benefits are to be paid, so there is no liability to show."))
    try:
        tests = {sex: fit_of(scheme, sex, back_test=True) for sex in SEXES}
    except InputError as error:
        notes.append(Note(f"There is no back-test. {error}"))
    else:
        tests = {sex: fit for sex, fit in tests.items() if trend_charts.outcomes(fit)}
        blocks += [trend_charts.back_test(sex, fit) for sex, fit in tests.items()]
        notes += [_verdict(sex, fit) for sex, fit in tests.items()]
        if not tests:
            notes.append(Note(f"There is no back-test: it needs data for years after {BACK_TEST_YEAR}."))
    fans = [block.data for block in blocks if isinstance(block, Chart)]
    blocks += [replace(fan, name=f"{fan.name}_by_year", shown=Shown.JSON) for fan in fans]
    blocks += [trend_record.coverage(settings_of(scheme)), *trend_charts.fit_detail(fits)]
    return Result(_TITLE, tuple(blocks), figures, tuple(notes))


def _liabilities(scheme: Scheme, valuation: Valuation) -> Table:
    cases = {"No improvement": on_trend(scheme, valuation, None)}
    cases |= {trend_charts.percentile_name(each): on_trend(scheme, valuation, each) for each in PERCENTILES}
    cases["The basis's own improvements"] = valuation
    totals = []
    for done, case in enumerate(cases.values()):
        checkpoint(done / len(cases))
        totals.append(case.liability)
    money = formats.pounds_for(valuation.liability)
    columns = (
        Column("projection", "Projection"),
        Column("percentile", "Percentile", formats.WHOLE, shown=Shown.JSON),
        Column("liability", "Liability", money, lives="lives"),
        Column("over_basis", "Against the basis", formats.PERCENT),
        Column("over_none", "Against no improvement", formats.PERCENT),
        Column("over_median", "Against the median", formats.PERCENT),
        Column("in_payment", "Pensions in payment", money, shown=Shown.TO_ACTUARY),
        Column("lives", "Lives", formats.COUNT, shown=Shown.JSON),
    )
    data = {
        "projection": list(cases),
        "percentile": [None, *PERCENTILES, None],
        "liability": totals,
        "over_basis": [total / totals[-1] - 1 for total in totals],
        "over_none": [total / totals[0] - 1 for total in totals],
        "over_median": [total / totals[1 + PERCENTILES.index(50)] - 1 for total in totals],
        "in_payment": [case.in_payment().benefits for case in cases.values()],
        "lives": [valuation.lives] * len(cases),
    }
    note = (
        "A higher percentile has longer lives. Each group keeps its basis's rates up to the valuation date, and then"
        f" improves as projected for the sex of most of its members. {trend_record.record(settings_of(scheme))}"
    )
    return Table.of("trend_liabilities", "The liability on each projection", columns, data, note=note)


def _figures(table: Table, basis: str) -> tuple[Figure, ...]:
    rows = table.frame.set_index("percentile")
    median, extra = rows["liability"][50], rows["over_basis"]
    return (
        Figure("On the median trend", median, formats.pounds_for(median), detail=f'Otherwise on the basis "{basis}"'),
        Figure("Milder stress adds", extra[90], formats.PERCENT, detail="90th percentile against the basis"),
        Figure("Trend stress adds", extra[99], formats.PERCENT, detail="99th percentile against the basis"),
    )


def _notes(scheme: Scheme, fits: dict[str, TrendFit]) -> Iterator[Note]:
    asked = settings_of(scheme)
    spans = dict.fromkeys(f"{fit.projection.first_year} to {fit.projection.last_year}" for fit in fits.values())
    source = f'"{asked.population}"' if asked.population else "England and Wales (Human Mortality Database, CC BY 4.0)"
    pandemic = (
        "Any data for 2020 to 2022 are fitted like other years, so the pandemic bends the projection."
        if asked.fit_pandemic
        else "2020 to 2022 have no weight, so the pandemic is not taken for a trend."
    )
    yield Note(
        f"Our own {asked.penalty} P-spline projections, fitted at ages 40 to 100 to {source},"
        f" {' and '.join(spans)}. {pandemic} The percentiles are widened to suit the back-tests.",
        warning=asked.fit_pandemic,
    )


def _verdict(sex: str, fit: TrendFit) -> Note:
    found = trend_charts.outcomes(fit)
    outside = sum(not low <= seen <= high for seen, low, _, high in found.values())
    seen, _, median, _ = found[max(found)]
    text = (
        f"Back-test for {PEOPLE[sex]}: data up to {fit.projection.last_year} projected a life expectancy at 65 of"
        f" {median:.1f} years in {max(found)}, and it was {seen:.1f}. Leaving out 2020 to 2022, it fell outside the"
        f" widened 1st to 99th percentiles in {outside} of {formats.counted(len(found), 'year')}."
    )
    too_often = outside > len(found) / 4
    return Note(text + " Take the range as too narrow." * too_often, warning=too_often)


def improvement_tables(scheme: Scheme, name: str) -> list[ImportedGrid]:
    """The projection at the chosen percentile, for each sex."""
    asked, tables = settings_of(scheme), []
    percentile = formats.plain_number(asked.percentile)
    for sex in SEXES:
        projection = fit_of(scheme, sex).projection
        source = (
            f"Our {asked.penalty} P-spline projection, at percentile {percentile} of its widened range, fitted to"
            f" {PEOPLE[sex]} of {asked.population or 'England and Wales (Human Mortality Database)'},"
            f" {projection.first_year} to {projection.last_year}"
        )
        tables.append(ImportedGrid(with_sex(name, sex), source, trend_improvement(scheme, sex, asked.percentile)))
    return tables


ANALYSIS = Analysis(trend_risk, order=83, page="Risk", tab="Trend", section="trend_risk")
