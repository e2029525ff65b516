"""The time between two valuations, and what payments within it have grown to by its end."""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index, Rate
from calc.valuation.timing import Timing


@dataclass(frozen=True)
class Period:
    """Times are in years from the first valuation. `end` is the calendar time of the second."""

    span: float
    end: float
    discount: Index
    timing: Timing

    @property
    def years(self) -> int:
        return math.ceil(self.span)

    @property
    def anniversaries(self) -> int:
        """To the nearest month, as is `is_whole_years`."""
        return round(12 * self.span) // 12

    @property
    def is_whole_years(self) -> bool:
        return round(12 * self.span) == 12 * max(1, self.anniversaries)

    @property
    def yearly_payments(self) -> int:
        """How many fall in the period, if pensions are paid once a year."""
        return self.anniversaries + (self.timing.position == 0 and not self.is_whole_years)

    def carry(self, times: Floats | float) -> Floats:
        return self.discount.at(self.span) / self.discount.at(times)

    @property
    def carry_evenly(self) -> float:
        return float(self.carry((np.arange(100) + 0.5) / 100 * self.span).mean())

    @property
    def carry_pensions(self) -> float:
        """Yearly payments fall on the anniversaries of the first valuation, and others evenly."""
        timing, count = self.timing, self.yearly_payments
        if timing.per_year > 1 or not count:
            return self.carry_evenly
        return float(self.carry(timing.times_over(count)).mean())

    def paid(self, increase: Rate, start: Floats | float, stop: Floats | float) -> Floats:
        """A pension of 1 at the first valuation, which rises on each anniversary of it."""
        times, per_year = self.timing.times_over(self.years), self.timing.per_year
        each = Index.of(increase).at(np.arange(self.years, dtype=float))[:, None] * self.carry(times) / per_year
        edges, so_far = np.arange(each.size + 1) / per_year, np.append(0, each.cumsum())
        return np.maximum(0, np.interp(np.minimum(stop, self.span), edges, so_far) - np.interp(start, edges, so_far))

    def paid_up_to(self, death: Floats) -> Floats:
        """The end of the time covered by the last payment before a death. For monthly payments, on average."""
        timing = self.timing
        if timing.per_year == 1:
            return np.floor(death - timing.position) + 1
        return death + (0.5 - timing.position) / timing.per_year

    def rest_of(self, rate: Rate) -> Index:
        """The same path, seen from the second valuation."""
        path = Index.of(rate)
        if len(path.rates) == 1:
            return path
        levels = path.at(self.span + np.arange(len(path.rates) + 1, dtype=np.float64))
        return Index(tuple((levels[1:] / levels[:-1] - 1).tolist()))
