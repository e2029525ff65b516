"""Projections from past years against what followed, and how much wider their range had to be."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.risk.pspline_projection import SplineForecast, expectancy_of

# The percentage of outcomes that the range should leave on each side.
TAIL = 1
_WIDENINGS = np.arange(101) * 0.0005


@dataclass(frozen=True, eq=False)
class BackTest:
    """`observed` is period life expectancy at `age`, from the projection's first year. `years` are those judged."""

    projection: SplineForecast
    age: int
    observed: Floats
    years: Ints

    def misses(self, widening: float) -> Ints:
        """The number of years in which lives were shorter than the range, and the number in which they were longer."""
        wide, places = self.projection.widened(widening), self.years - self.projection.first_year
        low, high = (
            expectancy_of(np.exp(wide.at(each)[self.age - wide.first_age :, places])) for each in (TAIL, 100 - TAIL)
        )
        return np.array([(self.observed[places] < low).sum(), (self.observed[places] > high).sum()])


def widening_needed(tests: Sequence[BackTest]) -> float:
    """The least that leaves no more than TAIL per cent of all the years judged on either side."""
    allowed = sum(len(test.years) for test in tests) * TAIL / 100
    for widening in _WIDENINGS.tolist():
        if np.sum([test.misses(widening) for test in tests], axis=0).max() <= allowed:
            return widening
    raise ValueError("No widening covers these back-tests.")
