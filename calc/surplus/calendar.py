"""When pensions really rise and are paid between two valuations."""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.surplus.period import Period
from calc.valuation.indices import Index

_MOMENT = 1e-6


@dataclass(frozen=True)
class Calendar:
    """A pension of `opening` has `count` of the `rises` in the period, a year apart, the `first` after so many years.

    The second valuation takes its first year at `uplift` times its level then, and has it rise by `later` from that.
    """

    period: Period
    rises: Index
    first: float
    count: int
    uplift: float
    later: Index
    opening: float = 1.0

    @property
    def closing(self) -> float:
        """The level that the second valuation starts from."""
        return self.opening * float(self.rises.at(float(self.count))) * self.uplift

    def risen(self, start: Floats, level_then: Floats) -> Floats:
        """The same, for a pension of 1 that began at `start`. Its first rise is in proportion."""
        return np.where(start > max(0, self.first + self.count - 1), self.uplift, self.closing / level_then)

    def covered(self, stop: Floats | float) -> Floats:
        """A yearly payment is made whole or not at all, so those in the period may cover more than it, or less."""
        period = self.period
        end = period.yearly_payments if period.timing.per_year == 1 else period.span
        return np.where(stop >= period.span, end, stop)

    def paid(self, start: Floats | float, stop: Floats | float) -> Floats:
        """The payments that cover this time, as at the second valuation."""
        timing = self.period.timing
        times = timing.times_over(math.ceil(np.max(stop, initial=0)) + 1).ravel()
        # A payment in arrears on the day of a rise is at the old rate.
        risen = np.floor(times - self.first + (-_MOMENT if timing.position == 1 else _MOMENT)) + 1
        each = self.opening * self.rises.at(risen) * self.period.carry(times) / timing.per_year
        edges, so_far = np.arange(each.size + 1) / timing.per_year, np.append(0, each.cumsum())
        found = np.interp(stop, edges, so_far) - np.interp(start, edges, so_far)
        return np.maximum(0, found) * (start < self.period.span)
