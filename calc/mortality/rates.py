"""A mortality assumption: the one source of q for every calculation."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.mortality.improvements import Flat, Improvement
from calc.mortality.tables import BaseTable


@dataclass(frozen=True)
class Mortality:
    """q(x, t) = min(1, multiplier × table(x + rating) × RF(x, t) / RF(x, base_time)).

    With `frozen_at`, every life has the rates of that calendar time.
    """

    table: BaseTable
    base_time: float
    multiplier: float = 1.0
    rating: float = 0.0
    improvement: Improvement = field(default_factory=Flat)
    frozen_at: float | None = None

    @cached_property
    def closing_age(self) -> int:
        """From this age on q is 1."""
        return max(0, math.ceil(self.table.last_age + 1 - self.rating))

    def q(self, ages: Ints, times: Floats | float) -> Floats:
        """The rate for the year of each whole age that starts at each calendar time."""
        ages, when = np.broadcast_arrays(ages, times if self.frozen_at is None else self.frozen_at)
        rates = self._before_improvement.take(ages, mode="clip") * self.improvement.factor(ages, when)
        return np.minimum(rates, 1.0)

    def below_table(self, ages: Floats | Ints) -> Flags:
        """Which ages borrow the table's first rate."""
        return np.floor(ages) + self.rating < self.table.first_age

    @cached_property
    def _before_improvement(self) -> Floats:
        ages = np.arange(self.closing_age + 1)
        rates = self.table.at(ages.astype(np.float64) + self.rating)
        at_base = self.improvement.factor(ages, np.full(len(ages), self.base_time))
        # Infinite, so that a table rate of 1 stays 1 whatever multiplies it.
        return np.where(rates >= 1, np.inf, self.multiplier * rates / at_base)
