"""A mortality assumption: the one source of q for every calculation."""

import math
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.mortality.improvements import Flat, Improvement, bends_of
from calc.mortality.tables import BaseTable


@dataclass(frozen=True)
class Mortality:
    """q(x, t) = min(1, multiplier × table(x + rating) × RF(x, t) / RF(x, base_time)).

    With `frozen_at`, every life has the rates of that calendar time; with `born_at`, those of a life born then.
    Each of the `bands` is an age, and the multiplier that takes over from that age.
    """

    table: BaseTable
    base_time: float
    multiplier: float = 1.0
    rating: float = 0.0
    improvement: Improvement = field(default_factory=Flat)
    frozen_at: float | None = None
    born_at: float | None = None
    bands: tuple[tuple[float, float], ...] = ()

    def __hash__(self) -> int:
        return self._hashed

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}  # another process hashes differently

    @cached_property
    def _hashed(self) -> int:
        """Worked out once, since every cache asks for it."""
        return hash(tuple(self.__getstate__().values()))

    @cached_property
    def closing_age(self) -> int:
        """From this age on q is 1."""
        return max(0, math.ceil(self.table.last_age + 1 - self.rating))

    @property
    def bends(self) -> tuple[float, ...] | None:
        """As `bends_of`, for ln q where q is under 1."""
        return bends_of(self.improvement)

    def q(self, ages: Ints, times: Floats | float) -> Floats:
        """The rate for the year of each whole age that starts at each calendar time."""
        if self.born_at is not None:
            times = ages.astype(np.float64) + self.born_at
        ages, when = np.broadcast_arrays(ages, times if self.frozen_at is None else self.frozen_at)
        rates = self._before_improvement.take(ages, mode="clip") * self.improvement.factor(ages, when)
        return np.minimum(rates, 1.0)

    @property
    def follows_improvement(self) -> bool:
        """Whether every rate has the improvement's factor at its own age and time."""
        return self.frozen_at is None and self.born_at is None

    def q_onwards(self, ages: Ints, factors: Floats) -> Floats:
        """The same as `q` at these ages and at each older one (rows), given the improvement's `factors` there."""
        youngest = ages.min()
        by_age = np.arange(youngest, ages.max() + 1) + np.arange(len(factors))[:, None]
        rates = self._before_improvement.take(by_age, mode="clip").take(ages - youngest, axis=1, mode="clip")
        rates *= factors
        np.copyto(rates, 1.0, where=rates > 1)
        return rates

    def scaled(self, factor: float) -> "Mortality":
        """With every multiplier, in every band, times `factor`."""
        bands = tuple((age, multiplier * factor) for age, multiplier in self.bands)
        return replace(self, multiplier=self.multiplier * factor, bands=bands)

    def at_multiplier(self, multiplier: float) -> "Mortality":
        """With one multiplier at every age, in place of its own."""
        return replace(self, multiplier=multiplier, bands=())

    def multipliers(self, ages: Ints) -> Floats:
        starts, values = zip((0.0, self.multiplier), *self.bands, strict=True)
        return np.array(values)[np.searchsorted(starts[1:], ages, side="right")]

    def below_table(self, ages: Floats | Ints) -> Flags:
        """Which ages borrow the table's first rate."""
        return np.floor(ages) + self.rating < self.table.first_age

    @cached_property
    def _before_improvement(self) -> Floats:
        ages = np.arange(self.closing_age + 1)
        rates = self.table.at(ages.astype(np.float64) + self.rating)
        at_base = self.improvement.factor(ages, np.full(len(ages), self.base_time))
        # Infinite, so that a table rate of 1 stays 1 whatever multiplies it.
        return np.where(rates >= 1, np.inf, self.multipliers(ages) * rates / at_base)
