"""When in the year a pension is paid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints


@dataclass(frozen=True)
class Timing:
    """`per_year` equal periods, each paid `position` of the way through: 0 in advance and 1 in arrears."""

    per_year: int
    position: float

    @cached_property
    def times(self) -> Floats:
        """Each payment's time within the year."""
        return (np.arange(self.per_year) + self.position) / self.per_year

    @cached_property
    def instalments(self) -> Floats:
        """What a yearly rate pays in each period (columns): for 1 at the year's opening, and for 1 at its closing."""
        return np.array([1 - self.times, self.times]) / self.per_year

    def times_over(self, years: int) -> Floats:
        """Each payment's time, by year and period."""
        return np.arange(years)[:, None] + self.times

    def share_after(self, months: Ints) -> Floats:
        """The part of each period (rows) that falls after so many `months` of the year (columns)."""
        ends = np.arange(1, self.per_year + 1)[:, None]
        return np.clip(ends - months * self.per_year / 12, 0, 1)

    def share_between(self, start: Ints, stop: Ints) -> Floats:
        """The part of each period that falls between two whole numbers of months."""
        after = self._share_after_month
        return after.take(start, axis=1, mode="clip") - after.take(stop, axis=1, mode="clip")

    @cached_property
    def _share_after_month(self) -> Floats:
        return self.share_after(np.arange(13))


TIMINGS = {
    "monthly-advance": Timing(12, 0.0),
    "monthly-arrears": Timing(12, 1.0),
    "annual-advance": Timing(1, 0.0),
    "annual-arrears": Timing(1, 1.0),
    "continuous": Timing(12, 0.5),
}
