"""What happens in each scenario?"""

from collections.abc import Callable

import numpy as np

from calc.arrays import Floats
from calc.mortality.improvements import yearly_rates
from models import formats
from models.analyses import Analysis
from models.analyses.trends.trend_notes import CAVEAT
from models.engine.expectancy.life_expectancy import REPORTED_AGE, expectancy_at, main_groups
from models.engine.trends.scenarios import CORE, Path, improvement_on, mortality_on, path_for, settings_of
from models.engine.trends.segments import LEVELS, SEGMENTS
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.scheme import Scheme
from models.scheme.sections.scenario_stories import author_of, every_scenario
from models.scheme.sections.scenarios import Scenario

_YEARS, _SHOWN_AGE = np.arange(41), 80
_PEOPLE = {"M": "men", "F": "women"}
_SAME_START = Note(
    "Lower, Middle and Higher are socio-economic segments, set by size of pension and the deprivation of the postcode."
    " Every segment is drawn from the same start, so the lines show gains and not today's gaps."
)


def scenario_stories(scheme: Scheme) -> Result:
    """Every story, with a chart of its path."""
    scenarios = every_scenario(settings_of(scheme))
    sex, group = next(iter(_groups(scheme).items()))
    charts = (_expectancy(scheme, each, sex, group, f"scenario_path_{n}") for n, each in enumerate(scenarios, 1))
    notes = (CAVEAT, _SAME_START, *(Note(story_of(each)) for each in scenarios))
    rows = [{"name": each.name, "outlook": each.outlook, "source": author_of(each)} for each in scenarios]
    listed = Table.of("scenarios", "Scenarios", [Column(key, key) for key in rows[0]], rows, shown=Shown.JSON)
    return Result("Scenario stories", (listed, *charts), notes=notes)


def one_scenario(scheme: Scheme, scenario: Scenario) -> Result:
    charts = []
    for sex, group in _groups(scheme).items():

        def rates(path: Path, sex: str = sex) -> Floats:
            first = int(path.start) + 1
            return yearly_rates(improvement_on(path, sex), np.array([_SHOWN_AGE]), first + _YEARS)[0]

        title = f"Yearly improvement for {_PEOPLE[sex]} aged {_SHOWN_AGE}"
        table = _paths(scheme, scenario, sex, f"scenario_rates_{sex}", title, formats.RATE, rates)
        charts += [_expectancy(scheme, scenario, sex, group, f"scenario_path_{sex}"), _chart(table, "Improvement")]
    notes = [_SAME_START]
    if bool(scenario.cause_share) != bool(scenario.cause_change):
        notes.append(Note("A cause has no effect until it has both a share of deaths and a change.", warning=True))
    return Result(scenario.name, tuple(charts), notes=tuple(notes))


def _groups(scheme: Scheme) -> dict[str, str]:
    return main_groups(scheme, scheme.job.basis(settings_of(scheme).basis))


def story_of(scenario: Scenario) -> str:
    return f"{scenario.name} ({scenario.outlook}; {author_of(scenario).lower()}). {scenario.story}"


def _expectancy(scheme: Scheme, scenario: Scenario, sex: str, group: str, name: str) -> Chart:
    today = scheme.mortality(scheme.job.basis(settings_of(scheme).basis), group)

    def years(path: Path) -> Floats:
        return expectancy_at(
            mortality_on(path, sex, today), REPORTED_AGE, _YEARS.astype(np.float64) + path.start, period=True
        )

    title = f"{scenario.name}: period life expectancy of {_PEOPLE[sex]} at 65"
    return _chart(_paths(scheme, scenario, sex, name, title, formats.ONE_PLACE, years), "Years")


def _paths(
    scheme: Scheme,
    scenario: Scenario,
    sex: str,
    name: str,
    title: str,
    shape: formats.Format,
    along: Callable[[Path], Floats],
) -> Table:
    paths = {segment: path_for(scheme, scenario, segment) for segment in SEGMENTS[sex]}
    if len(set(paths.values())) == 1:
        paths = {"Every segment": paths[LEVELS[0]]}
    paths["Core model"] = path_for(scheme, CORE, LEVELS[0])
    columns = [Column("year", "Year", formats.WHOLE), *(Column(label, label, shape) for label in paths)]
    data = {"year": scheme.job.scheme.valuation_date.year + _YEARS} | {key: along(path) for key, path in paths.items()}
    return Table.of(name, title, columns, data)


def _chart(table: Table, y_label: str) -> Chart:
    *own, core = table.columns[1:]
    lines = (Series(each.key, colour=LEVELS.index(each.key) if each.key in LEVELS else 0) for each in own)
    return Chart(table, y_label, (*lines, Series(core.key, Mark.DASHED, colour=6)))


ANALYSIS = Analysis(scenario_stories, order=98, section="scenarios")
