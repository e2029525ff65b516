"""A proportion married that applies after the valuation date: at retirement, or at death."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.rates import Mortality
from calc.mortality.survival import between_years, survival


@dataclass(frozen=True)
class Marriage:
    """For each sex, ages and the proportion married at each as a share of its highest. None is for a level one."""

    by_age: tuple[tuple[tuple[float, float], ...], ...] = ((), ())

    def relative(self, ages: Floats, sex: Ints | int) -> Floats:
        men, women = (np.interp(ages, *np.array(each).T) if each else np.ones_like(ages) for each in self.by_age)
        return np.where(sex == 0, men, women)

    def weights(self, ages: Floats, sex: Ints | int, months: Ints | int, spouse_alive: Floats, dying: Floats) -> Floats:
        """What multiplies T(k), the spouse's survival from today, for a member who dies in so many years.

        The proportion applies at that death, or after `months` if that is sooner. With nil months the weight is 1.
        """
        then = np.minimum(dying, np.broadcast_to(months, ages.shape) / 12)
        alive = between_years(spouse_alive, then)
        weights = np.divide(self.relative(ages + then, sex), alive, out=np.zeros_like(alive), where=alive > 1e-200)
        return np.where(months == 0, 1.0, weights)

    def by_year(self, ages: Floats, sex: Ints | int, months: Ints | int, spouse_alive: Floats) -> Floats:
        """The weights for a death half way through each year."""
        return self.weights(ages, sex, months, spouse_alive, np.arange(0.5, len(spouse_alive) - 1)[:, None])


def survival_since(mortality: Mortality, ages: Floats, times: Floats | float, years: Floats) -> Floats:
    """The chance of having lived to these ages over the last so many years. For years to come, 1 over that chance."""
    past, length = np.maximum(years, 0), np.abs(years)
    alive = survival(mortality, np.maximum(0, ages - past), times - past, int(length.max(initial=0)) + 1)
    chance = between_years(alive, length)
    return np.where(years >= 0, chance, np.divide(1, chance, out=np.zeros(len(ages)), where=chance > 0))
