"""Revaluation of the pension above the GMP, as the yearly Revaluation Orders have it."""

import numpy as np

from calc.arrays import Dates, Floats, Ints
from calc.dates import anniversaries, day_numbers, year_of
from calc.statutory.by_year import ByYear

FIRST_LEAVERS = np.datetime64("1986-01-01")
HIGHER_CAP, LOWER_CAP = 0.05, 0.025


def order_factor(first_september: Ints, years: Ints, september: ByYear, cap: float) -> Floats:
    """The cap and the floor are on the whole period, so years of low inflation leave room for years of high."""
    return np.maximum(1, np.minimum(september.growth(first_september, years), (1 + cap) ** years))


def statutory_factor(left: Dates, to: Dates, september: ByYear, cap: float) -> Floats:
    """For each complete year, counting back from the September before the year of `to`. It is not rounded."""
    years = anniversaries(left, to)
    return np.where(left < FIRST_LEAVERS, 1.0, order_factor(year_of(day_numbers(to)) - years, years, september, cap))
