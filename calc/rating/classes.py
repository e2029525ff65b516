"""Mortality for each class of life: a sex, a decile, a size band and a state of health."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable

NORMAL_HEALTH, ILL_HEALTH, HEALTH_UNKNOWN = range(3)
SIZE_UNKNOWN = 4
_LEVELS = (2, 10, SIZE_UNKNOWN + 1, HEALTH_UNKNOWN + 1)


def class_of(sex: Ints | int, decile: Ints | int, size_band: Ints | int, health: Ints | int) -> Ints:
    """Deciles count from 1, and the rest from 0."""
    return np.asarray(np.ravel_multi_index((sex, decile - 1, size_band, health), _LEVELS))


@dataclass(frozen=True, eq=False)
class ClassRates:
    """At calendar `time`: q by sex and age, and effects on ln μ by sex, level and age. An unknown level has none."""

    time: float
    first_age: int
    base: Floats
    decile: Floats
    size_band: Floats
    health: Floats

    def effect(self, number: int) -> Floats:
        sex, *levels = np.unravel_index(number, _LEVELS)
        factors = zip((self.decile, self.size_band, self.health), levels, strict=True)
        return np.sum([effects[sex, level] for effects, level in factors if level < effects.shape[1]], axis=0)

    def table(self, number: int) -> BaseTable:
        base = self.base[np.unravel_index(number, _LEVELS)[0]]
        return BaseTable(self.first_age, 1 - (1 - base) ** np.exp(self.effect(number)))

    def mortality(self, number: int, like: Mortality) -> Mortality:
        """The class's rates, improving from the model's date as those of `like` do."""
        return on_table(like, self.table(number), self.time)


def on_table(like: Mortality, table: BaseTable, base_time: float) -> Mortality:
    """All of another table, with the same improvements."""
    return replace(like.at_multiplier(1.0), table=table, base_time=base_time, rating=0.0)
