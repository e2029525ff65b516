"""Any improvement model's yearly rates, as a heat map and as five-year averages."""

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.improvements import Improvement, level_rates, yearly_rates
from models import formats
from models.result import Chart, Column, Layout, Series, Shown, Table
from models.scheme.mortality.apci import ApciModel

AGE_BANDS = ((20, 44), (45, 64), (65, 74), (75, 84), (85, 94), (95, 104))
PERIOD = 5

_MAPPED_AGES = np.arange(20, 111)
_YEARS_EACH_WAY = 40
_PERIODS_EACH_WAY = 4


def heat_map(name: str, title: str, value: Column, ages: Ints, years: Ints, values: Floats, note: str) -> Chart:
    """Of `values` by age and year."""
    columns = (Column("year", "Year", formats.WHOLE), Column("age", "Age", formats.WHOLE), value)
    data = {"year": np.tile(years, len(ages)), "age": np.repeat(ages, len(years)), value.key: values.ravel()}
    return Chart(Table.of(name, title, columns, data, note=note), "Age", (Series(value.key),), Layout.HEAT_MAP)


def improvement_map(name: str, title: str, improvement: Improvement, year: int) -> Chart:
    """From forty years before `year`, or the start of a fit, to forty years after."""
    first, note = year - _YEARS_EACH_WAY, "The fall in the chance of dying at each age, since the year before."
    if isinstance(improvement, ApciModel):
        first, year = improvement.choice.years[1], max(year, improvement.choice.year)
        note += f" Fitted up to {improvement.choice.year}, and projected after."
    years = np.arange(first, year + _YEARS_EACH_WAY + 1)
    rate = Column("rate", "Improvement", formats.RATE, "a year")
    return heat_map(name, title, rate, _MAPPED_AGES, years, yearly_rates(improvement, _MAPPED_AGES, years), note)


def period_starts(year: int) -> Ints:
    """The first years of periods such as 2021 to 2025, either side of `year`."""
    return year // PERIOD * PERIOD + 1 + PERIOD * np.arange(-_PERIODS_EACH_WAY, _PERIODS_EACH_WAY)


def average_improvements(improvement: Improvement, starts: Ints) -> Floats:
    """By age band and period: the level rate that gives the same fall, with each age counting equally."""
    years = np.arange(starts[0], starts[-1] + PERIOD)
    by_band = (yearly_rates(improvement, np.arange(low, high + 1), years) for low, high in AGE_BANDS)
    return np.array([level_rates(rates, PERIOD) for rates in by_band])


def averages_table(name: str, title: str, improvement: Improvement, year: int, note: str = "") -> Table:
    starts = period_starts(year)
    periods = [Column(f"from_{s}", f"{s}–{(s + PERIOD - 1) % 100:02}", formats.RATE) for s in starts]
    averages = average_improvements(improvement, starts)
    data = {
        "ages": [f"{low}–{high}" for low, high in AGE_BANDS],
        **{period.key: rates for period, rates in zip(periods, averages.T, strict=True)},
    }
    return Table.of(name, title, [Column("ages", "Ages"), *periods], data, note=note, shown=Shown.TO_READERS)
