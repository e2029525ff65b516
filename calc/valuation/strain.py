"""The liability that a death releases."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.rates import Mortality
from calc.mortality.survival import survival, years_to_run
from calc.valuation.benefits import BENEFITS, Shape
from calc.valuation.discounting import discount_factors
from calc.valuation.indices import Index
from calc.valuation.streams import Stream
from calc.valuation.timing import Timing


def summary_strain(pension: float, own: float, reversion: float, spouse: float, spouse_share: float) -> float:
    """B[a + αp(c − s)], where `spouse_share` is αp."""
    return pension * (own + spouse_share * (reversion - spouse))


@dataclass(frozen=True, eq=False)
class Couples:
    """The survival of members and of their spouses, by year and couple, each from a date of its own."""

    alive: Floats
    spouse_alive: Floats
    discount: Index

    @classmethod
    def of(
        cls, own: Mortality, spouse: Mortality | None, ages: Floats, spouse_ages: Floats, times: Floats, discount: Index
    ) -> "Couples":
        years = max(years_to_run(own, ages), years_to_run(spouse, spouse_ages) if spouse else 0)
        alive = survival(own, ages, times, years)
        return cls(alive, survival(spouse, spouse_ages, times, years) if spouse else np.zeros_like(alive), discount)

    def own(self, increase: Index, timing: Timing, months: tuple[Ints, Ints] | None = None) -> Floats:
        """a, for life or between two numbers of `months`."""
        return self._value(self.alive, increase, timing, months)

    def reversion(self, increase: Index, timing: Timing) -> Floats:
        """c: paid to the spouse after the member's death."""
        return self._value((1 - self.alive) * self.spouse_alive, increase, timing)

    def reversion_at_death(self, increase: Index, timing: Timing, weights: Floats) -> Floats:
        """c, where a death in each year multiplies the spouse's survival by its weight."""
        dead = np.vstack([0 * self.alive[0], (-np.diff(self.alive, axis=0) * weights).cumsum(axis=0)])
        return self._value(dead * self.spouse_alive, increase, timing)

    def spouse(self, increase: Index, timing: Timing) -> Floats:
        """s: paid to the spouse from now."""
        return self._value(self.spouse_alive, increase, timing)

    def assurance(self) -> Floats:
        """1 paid half way through the year of the member's death."""
        return -1 / self.discount.at(np.arange(0.5, len(self.alive) - 1, dtype=float)) @ np.diff(self.alive, axis=0)

    def strain(self, key: str, increase: Index, timing: Timing, months: tuple[Ints, Ints]) -> Floats:
        """What a pensioner's death releases from 1 of a benefit. Their own pension is at risk between the `months`."""
        match BENEFITS[key].shape:
            case Shape.PENSION:
                return self.own(increase, timing, months)
            case Shape.SPOUSES_PENSION:
                return self.reversion(increase, timing) - self.spouse(increase, timing)
            case Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT:
                return self.assurance() - 1
        raise ValueError(f"No strain is defined for {key}.")

    def _value(
        self, chance: Floats, increase: Index, timing: Timing, months: tuple[Ints, Ints] | None = None
    ) -> Floats:
        years = len(chance) - 1
        discounts = discount_factors(self.discount, years, timing) * increase.at(np.arange(years, dtype=float))[:, None]
        stream = Stream(chance[:-1], chance[1:], timing)
        return (stream.between(*months) if months else stream).values(discounts)
