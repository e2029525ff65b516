"""What would each scenario do to life expectancy and to the liability?"""

from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from calc.progress import checkpoint
from models import formats
from models.analyses import Analysis
from models.analyses.trends.trend_notes import CAVEAT, segment_notes
from models.engine.expectancy.life_expectancy import main_groups, now_and_later
from models.engine.trends.scenarios import CORE, CORE_YEAR, liabilities, mortality_on, path_for, settings_of
from models.engine.trends.segments import LEVELS, SEGMENTS
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.result import Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.scenario_stories import author_of, every_scenario, in_short
from models.scheme.sections.scenarios import OUTLOOKS, Scenario

_TITLE = "Scenarios"
_NAME = Column("scenario", "Scenario")
_PEOPLE = {"M": "Men", "F": "Women"}
Row = dict[str, Any]


def scenario_effects(scheme: Scheme, *, at_net_rates: bool = True) -> Result:
    asked = settings_of(scheme)
    try:
        core = liabilities(scheme, CORE, net=False).sum()
    except InputError as error:
        return Result(_TITLE, notes=(Note(str(error), warning=True),))
    if not core:
        return Result(_TITLE, notes=(Note("No benefits are to be paid, so no scenario changes the liability."),))
    scenarios, own, net = every_scenario(asked), [], []
    for done, scenario in enumerate(scenarios):
        checkpoint(done / len(scenarios))
        own.append(_effect(scheme, scenario, net=False))
        net += [_effect(scheme, scenario, net=True)] if at_net_rates else []

    reported = value(scheme, scheme.job.basis(asked.basis)).benefits
    own = [row | {"over_basis": row["liability"] / reported - 1} for row in own]
    on_basis = f'on the basis "{scheme.job.basis(asked.basis).name}"'
    before, after, rate = (
        formats.plain_percent(each).replace("-", "−") for each in (asked.net_before, asked.net_after, asked.core_rate)
    )
    at_net = f"at net rates of {before} before retirement and {after} after"
    columns = [
        _NAME,
        Column("own", "Against the core, at the basis's rates", formats.PERCENT),
        Column("net", "Against the core, at net rates", formats.PERCENT),
    ]
    both = [{"scenario": a["scenario"], "own": a["all"], "net": b and b["all"]} for a, b in zip_longest(own, net)]
    bars = Table.of("scenario_chart", "Change in the liability, against the core model", columns, both[::-1])
    blocks: tuple[Block, ...] = (
        Chart(
            bars, "Change in the liability", (Series("net", Mark.BARS, 4), Series("own", Mark.BARS, 0)), Layout.TORNADO
        ),
        _by_segment("scenario_liabilities", f"Change in the liability, {on_basis}", own, core, reported),
        _by_segment("scenario_net_liabilities", f"Change in the liability, {at_net}", net, core),
        *_expectancies(scheme, scenarios),
    )
    lowest, highest = (pick(own, key=lambda row: row["all"]) for pick in (min, max))
    figures = (
        Figure("On the core model", core, formats.pounds_for(core), detail=f"Without expenses, {on_basis}"),
        Figure("Lowest", lowest["all"], formats.PERCENT, detail=lowest["scenario"]),
        Figure("Highest", highest["all"], formats.PERCENT, detail=highest["scenario"]),
    )
    method = Note(
        f"Every path starts from the basis's own mortality at the valuation date. The core then improves by"
        f" EW_{CORE_YEAR} [{rate}]. Members are put in a Lower, Middle or Higher socio-economic segment by size of"
        " pension and deprivation, after the PLSA and Club Vita's longevity model. The segments differ here only in"
        " how they improve. A spouse follows the member's segment."
    )
    return Result(_TITLE, blocks, figures, (CAVEAT, method, *segment_notes(scheme)))


def _effect(scheme: Scheme, scenario: Scenario, *, net: bool) -> Row:
    core, moved = (liabilities(scheme, each, net=net) for each in (CORE, scenario))
    shares = np.divide(moved - core, core, out=np.full(len(core), np.nan), where=core > 0)
    return {
        "scenario": scenario.name,
        "description": in_short(scenario),
        "source": author_of(scenario),
        "outlook": OUTLOOKS[scenario.outlook],
        **{name.lower(): share for name, share in zip(LEVELS, shares, strict=True)},
        "all": moved.sum() / core.sum() - 1,
        "change": moved.sum() - core.sum(),
        "liability": moved.sum(),
        "lives": int(scheme.members.in_scheme(scheme.job.scheme.valuation_date).sum()),
    }


def _by_segment(name: str, title: str, rows: list[Row], core: float, reported: float | None = None) -> Table:
    """With the basis's own liability, `reported`, it also says what each scenario is and reconciles the two."""
    columns = [
        _NAME,
        Column("outlook", "Outlook"),
        *(Column(segment.lower(), segment, formats.PERCENT) for segment in LEVELS),
        Column("all", "Against the core", formats.PERCENT),
        Column("change", "Against the core (£)", formats.pounds_for(core / 10), lives="lives"),
        Column("liability", "Liability", formats.pounds_for(core), lives="lives"),
        Column("lives", "Lives", formats.COUNT, shown=Shown.JSON),
    ]
    note = "Changes are measured from our core projection of improvements, not from the basis's own."
    if reported:
        columns.insert(-2, Column("over_basis", "Against the basis", formats.PERCENT))
        columns += [Column("description", "What happens"), Column("source", "Whose it is")]
        gap = formats.PERCENT.show(core / reported - 1, signed=True)
        note += (
            f" Moving to the core itself changes the liability by {gap},"
            ' which "Against the basis" includes. Expenses are left out.'
        )
    return Table.of(name, title, columns, rows, note=note)


def _expectancies(scheme: Scheme, scenarios: list[Scenario]) -> Iterator[Table]:
    basis, on = scheme.job.basis(settings_of(scheme).basis), scheme.job.scheme.valuation_date
    for sex, group in main_groups(scheme, basis).items():

        def e65(scenario: Scenario, segment: str, sex: str = sex, group: str = group) -> tuple[float, float]:
            path = path_for(scheme, scenario, segment)
            return now_and_later(mortality_on(path, sex, scheme.mortality(basis, group)), on)

        core, data = e65(CORE, LEVELS[0]), dict[str, Any](scenario=[each.name for each in scenarios])
        columns = [_NAME]
        for when, age in enumerate((65, 45)):
            for segment in SEGMENTS[sex]:
                columns.append(Column(f"{segment.lower()}_{age}", f"{segment}, {age} now", formats.TWO_PLACES))
                data[columns[-1].key] = [e65(each, segment)[when] - core[when] for each in scenarios]
        note = (
            f'For the group "{group}". On the core model it is {core[0]:.2f} years for those aged 65 now, and'
            f" {core[1]:.2f} for those aged 45."
        )
        title = f"{_PEOPLE[sex]}: change in life expectancy at 65, in years"
        yield Table.of(f"scenario_expectancy_{_PEOPLE[sex].lower()}", title, columns, data, note=note)


ANALYSIS = Analysis(
    scenario_effects,
    order=97,
    page="Trends",
    tab="Scenarios",
    section="scenarios",
    in_brief=partial(scenario_effects, at_net_rates=False),
)
