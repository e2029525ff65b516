"""How much does the liability move with each assumption?"""

from collections.abc import Iterator
from typing import Any

from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.valuation.liabilities import value
from models.engine.valuation.sensitivities import shifted_liability
from models.result import Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.basis import Basis
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import FlatImprovement
from models.scheme.mortality.long_term_rate import can_move, derivations, raised
from models.scheme.role_names import Role
from models.scheme.schedule import Schedule
from models.scheme.scheme import Scheme
from models.scheme.sections.sensitivities import Sensitivities
from models.scheme.settings import settings_in

_TITLE = "Sensitivities"
_NAMES = {
    "discount": "Discount rate",
    "inflation": "Inflation",
    "volatility": "Inflation volatility",
    "salaries": "Salary growth",
    "multiplier": "Multiplier",
    "long_term_rate": "Long-term rate",
    "life": "Length of life",
    "married": "Married",
}
Row = dict[str, Any]


def sensitivities(scheme: Scheme) -> Result:
    asked = scheme.job.sensitivities or Sensitivities()
    valuation = value(scheme, scheme.job.basis(asked.basis))
    name, liability = valuation.basis.name, valuation.liability
    if not valuation.benefits:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so no assumption matters."),))
    rows = list(_rows(scheme, asked, liability))
    keys = ("basis", "assumption", "step", "liability", "down", "up")
    data = [row | {"basis": name, "liability": liability} for row in rows]
    blocks: list[Block] = [Table.of("sensitivities", _TITLE, [Column(k, k) for k in keys], data, shown=Shown.JSON)]
    actives = valuation.by_status().get("active")
    if actives and actives.is_personal(len(scheme.members)):  # the effect of salaries would be theirs alone
        blocks += _drawn(rows, liability, Shown.SCREEN)
        blocks += _drawn([row for row in rows if row["assumption"] != "salaries"], liability, Shown.WORKBOOK)
    else:
        blocks += _drawn(rows, liability, Shown.TO_READERS)
    figure = Figure("Liability", liability, formats.pounds_for(liability), detail=f'On the basis "{name}"')
    return Result(_TITLE, (*blocks, *_disclosed(scheme)), (figure,), tuple(_notes(scheme, asked, rows)))


def _rows(scheme: Scheme, asked: Sensitivities, liability: float) -> Iterator[Row]:
    has_volatility = scheme.job.basis(asked.basis).inflation_volatility > 0
    for done, key in enumerate(_NAMES):
        checkpoint(done / len(_NAMES))
        if not (step := getattr(asked, key)) or (key == "volatility" and not has_volatility):
            continue
        moved = (shifted_liability(scheme, asked, key, way * step) for way in (-1, 1))
        down, up = (None if each is None else each - liability for each in moved)
        if max(abs(down or 0), abs(up or 0)) > 1e-10 * liability:
            label = _label(scheme, asked, key)
            shares = {"down_share": down and down / liability, "up_share": up and up / liability}
            yield {"assumption": key, "label": label, "step": step, "down": down, "up": up, **shares}


def _label(scheme: Scheme, asked: Sensitivities, key: str) -> str:
    name, step = _NAMES[key], getattr(asked, key)
    size = formats.plain_percent(step)
    match key:
        case "life":
            size = f"{formats.plain_number(step)} year{'s' * (step != 1)}"
        case "married":
            size = f"{size.removesuffix('%')} point{'s' * (step != 0.01)}"
        case "multiplier":
            size += " of itself"
        case "long_term_rate":
            # A flat rate runs from the table's date, so moving it changes today's death rates too.
            assumed = (each for _, each in settings_in(scheme.job.basis(asked.basis), Assumption))
            flat = [isinstance(each.improvement, FlatImprovement) for each in assumed if can_move(each, scheme.library)]
            if any(flat):
                name = "Improvements, past and future" if all(flat) else f"{name}, or flat rate past and future"
    return f"{name} ±{size}"


def _drawn(rows: list[Row], liability: float, shown: Shown) -> list[Block]:
    if not rows:
        return []
    money = formats.pounds_for(liability / 10)
    columns = [
        Column("label", "Assumption"),
        Column("down", "If lower", money),
        Column("down_share", "If lower, as a share", formats.PERCENT),
        Column("up", "If higher", money),
        Column("up_share", "If higher, as a share", formats.PERCENT),
    ]
    note = "Each figure is the change in the liability when that assumption is moved, with any that follow it."
    note += " A blank means that it can't be moved that far." * any(None in (row["down"], row["up"]) for row in rows)
    title = "Change in the liability"
    table = Table.of(f"sensitivities_{shown.name}".lower(), title, columns, rows, note=note, shown=shown)
    widest_last = sorted(rows, key=lambda row: abs(row["down"] or 0) + abs(row["up"] or 0))
    bars = Table.of(f"tornado_{shown.name}".lower(), "Which assumptions matter most", columns, widest_last)
    series = (Series("down", Mark.BARS), Series("up", Mark.BARS))
    return [Chart(bars, title, series, Layout.TORNADO, shown=shown), table]


def _disclosed(scheme: Scheme) -> list[Table]:
    on = scheme.job.scheme.valuation_date
    rows = [
        {"basis": basis.name, "sex": "Man" if sex == "M" else "Woman", "group": group, "now": now, "later": later}
        for basis in scheme.job.bases
        if basis.kind == "accounting" or basis is scheme.job.basis_for(Role.ACCOUNTING)
        for sex, group in main_groups(scheme, basis).items()
        for now, later in [now_and_later(scheme.mortality(basis, group), on)]
    ]
    columns = [
        *(Column(key, key.capitalize()) for key in ("basis", "sex", "group")),
        Column("now", "Aged 65 now", formats.ONE_PLACE, "years"),
        Column("later", "Aged 45 now", formats.ONE_PLACE, "years"),
    ]
    title = "Life expectancy at 65, for the accounts"
    return [Table.of("disclosed_life_expectancies", title, columns, rows)] if rows else []


def _married(basis: Basis) -> Iterator[float]:
    for _, held in basis.married:
        yield from held.values if isinstance(held, Schedule) else [held or 0.0]


def _notes(scheme: Scheme, asked: Sensitivities, rows: list[Row]) -> Iterator[Note]:
    moved, basis = {row["assumption"] for row in rows}, scheme.job.basis(asked.basis)
    if basis is not scheme.job.headline:
        yield Note(f'The sensitivities are on the basis "{basis.name}", and not on the headline basis.')
    if "married" in moved and any(0 < share < asked.married or share > 1 - asked.married for share in _married(basis)):
        yield Note("A proportion married stops at 0% or 100%, so some move by less than the step.")
    # Most bases have no volatility, so its absence is said only to someone who set its step.
    wanted = [
        k for k in _NAMES if getattr(asked, k) and (k != "volatility" or asked.volatility != Sensitivities().volatility)
    ]
    if left_out := [Sensitivities.setting(k).label.lower() for k in wanted if k not in moved]:
        yield Note(f"Left out, as having no effect here or as something that can't be moved: {', '.join(left_out)}.")
    if "inflation" in moved:
        also = "The basis's own increases, revaluation and salary growth move with inflation, unless nil. "
        through = "Inflation acts through any caps and floors, and leaves a tranche's own fixed rate alone."
        yield Note(f"{also * asked.rates_follow_inflation}{through}")
    if "life" in moved:
        yield Note("Length of life is life expectancy at 65, moved by changing each multiplier.")
    if "long_term_rate" not in moved:
        return
    library, assumed = scheme.library, [each for _, each in settings_in(basis, Assumption)]
    shifted = (raised(each, way * asked.long_term_rate, library) for each in assumed for way in (-1, 1))
    yield from map(Note, derivations(shifted, library))
    if fixed := sorted({each.improvement.label for each in assumed if not can_move(each, library)}):
        yield Note(f"The long-term rate moves only in part: it can't be changed in {'; '.join(fixed)}.", warning=True)


ANALYSIS = Analysis(sensitivities, order=66, page="Valuation", tab="Sensitivities", section="sensitivities")
