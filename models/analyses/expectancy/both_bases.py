"""How does one group's mortality compare on the headline basis, the comparison basis and in the population?"""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Floats, Ints
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy
from models import formats
from models.analyses.expectancy.expectancy_by_year import charted_years
from models.engine.expectancy.bridge import predecessor
from models.engine.expectancy.life_expectancy import expectancy_at, sex_of_group
from models.engine.expectancy.population import latest_population, population_expectancy
from models.result import PALETTE, Chart, Column, Mark, Series, Table
from models.scheme.basis import Basis
from models.scheme.job import assumption_of, same_name
from models.scheme.mortality.assumption import table_of
from models.scheme.scheme import Scheme

VIEWS = {"year": "By year", "valuation": "By valuation", "age": "By age", "q": "q", "ratio": "Ratio of q"}
_HEIGHTS = {"q": ("q (log scale)", formats.PROBABILITY), "ratio": ("Ratio of q", formats.PERCENT)}
_OLDEST_CHARTED, _FEWEST_AGES = 100, 10
_COLOURS = {"new": 0, "old": 1, "population": PALETTE.index("#7F7F7F")}
_PEOPLE = {"M": "England and Wales men", "F": "England and Wales women"}


@dataclass(frozen=True)
class _Side:
    """The group on one basis."""

    label: str
    table: str
    mortality: Mortality

    @classmethod
    def of(cls, scheme: Scheme, basis: Basis, group: str) -> "_Side":
        own = predecessor(scheme, scheme.job.headline, group, basis)
        label = basis.name if same_name(own, group) else f"{basis.name} ({own})"
        return cls(label, table_of(assumption_of(basis, own)), scheme.mortality(basis, own))

    def expectancy(self, age: int, times: Floats) -> Floats:
        return _within(self.mortality, np.array(age), expectancy_at(self.mortality, age, times))


@dataclass(frozen=True)
class _Lines:
    """Each line has a label and its heights. `sides` are those that it rests on."""

    title: str
    x: Column
    along: Ints | list[str]
    lines: dict[str, tuple[str, Floats]]
    sides: list[_Side]


def both_bases(scheme: Scheme, group: str, view: str, age: int) -> Chart:
    """Nothing is drawn at an age that a table doesn't reach, and the chart's note says so."""
    job = scheme.job
    bases = {"new": job.headline, "old": job.comparison}
    sides = {key: _Side.of(scheme, basis, group) for key, basis in bases.items() if basis}
    sex = sex_of_group(scheme, job.headline, group)
    if view == "year":
        found = _by_year(scheme, sides, sex, age)
    elif view == "valuation":
        found = _by_valuation(scheme, group, sides.get("old"), sex, age)
    else:
        found = _by_ages(job.scheme.valuation_date, sides, sex, age, view)
    drawn = {key: line for key, line in found.lines.items() if key == "new" or np.isfinite(line[1]).any()}
    y_label, format = _HEIGHTS.get(view, ("Years", formats.TWO_PLACES))
    columns = [found.x, *(Column(key, label, format) for key, (label, _) in drawn.items())]
    data = {"x": found.along} | {key: heights for key, (_, heights) in drawn.items()}
    solid = Mark.LINE_AND_POINTS if view == "valuation" else Mark.LINE
    series = tuple(Series(key, Mark.DASHED if key == "old" else solid, _COLOURS[key]) for key in drawn)
    table = Table.of("both_bases", f"{group}: {found.title}", columns, data, note=_out_of_reach(found.sides, age))
    return Chart(table, y_label, series, log_scale=view == "q")


def _by_year(scheme: Scheme, sides: dict[str, _Side], sex: str | None, age: int) -> _Lines:
    years = charted_years(scheme)
    lines = {key: (side.label, side.expectancy(age, years.astype(float))) for key, side in sides.items()}
    x = Column("x", f"Year of reaching {age}" if age else "Year of birth", formats.WHOLE)
    return _Lines(f"cohort life expectancy at {age}", x, years, lines | _population(years, sex, age), [*sides.values()])


def _by_valuation(scheme: Scheme, group: str, old: _Side | None, sex: str | None, age: int) -> _Lines:
    bases = scheme.job.time_line
    sides, times = [_Side.of(scheme, basis, group) for basis in bases], np.array([calendar_time(b.date) for b in bases])
    lines = {
        "new": ("Each basis", np.concatenate([side.expectancy(age, times[[at]]) for at, side in enumerate(sides)]))
    }
    if old:
        lines["old"] = f"{old.label} at each date", old.expectancy(age, times)
    lines |= _population(times.astype(np.int64), sex, age)
    x = Column("x", "Basis, at its own date")
    return _Lines(f"cohort life expectancy at {age}", x, [basis.name for basis in bases], lines, sides)


def _by_ages(on: date, sides: dict[str, _Side], sex: str | None, age: int, view: str) -> _Lines:
    ages = np.arange(age, max(_OLDEST_CHARTED, age + _FEWEST_AGES) + 1)
    rates = {key: (side.label, side.mortality) for key, side in sides.items()}
    if sex:
        year, mortality = latest_population(sex)
        rates["population"] = f"{_PEOPLE[sex]} in {year}, by period", mortality
    lines = {key: (label, _by_age(each, ages, calendar_time(on), view)) for key, (label, each) in rates.items()}
    what = "cohort life expectancy" if view == "age" else "chance of dying within a year (q)"
    if view == "ratio":
        name, base = lines.get("old", lines["new"])
        lines = {key: (label, q / np.where(base > 0, base, np.nan)) for key, (label, q) in lines.items()}
        what = f'q as a share of that on the basis "{name}"'
    x = Column("x", "Age", formats.WHOLE)
    return _Lines(f"{what} at {formats.long_date(on)}", x, ages, lines, [*sides.values()])


def _by_age(mortality: Mortality, ages: Ints, time: float, view: str) -> Floats:
    values = mortality.q(ages, time) if view != "age" else cohort_expectancy(mortality, ages.astype(float), time)
    return _within(mortality, ages, values)


def _within(mortality: Mortality, ages: Ints, values: Floats) -> Floats:
    return np.where(mortality.below_table(ages), np.nan, values)


def _population(years: Ints, sex: str | None, age: int) -> dict[str, tuple[str, Floats]]:
    if sex is None:
        return {}
    known, values = population_expectancy(sex, age)
    return {"population": (f"{_PEOPLE[sex]}, by period", np.interp(years, known, values, left=np.nan, right=np.nan))}


def _out_of_reach(sides: list[_Side], age: int) -> str:
    firsts = {side.table: math.ceil(side.mortality.table.first_age - side.mortality.rating) for side in sides}
    short = {table: first for table, first in firsts.items() if age < first}
    if not short:
        return ""
    tables = formats.listed(f"{table} starts at age {first}" for table, first in short.items())
    remedy = "Choose an older age, or import a table that starts younger."
    return f"{tables}, so there is no figure at {age or 'birth'}. {remedy}"
