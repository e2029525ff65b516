"""Anything that grows year by year: prices, pay, a pension, or money at interest."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats


@dataclass(frozen=True)
class Index:
    """`rates` are the growth in each year from the valuation date, geometric within it. The last carries on."""

    rates: tuple[float, ...]

    @classmethod
    def of(cls, rate: "Rate") -> "Index":
        return rate if isinstance(rate, Index) else cls((rate,))

    @classmethod
    def from_spot(cls, terms: Floats, spot_rates: Floats) -> "Index":
        """Spot rates are taken as linear between their terms, and level before the first and after the last."""
        years = np.arange(int(np.ceil(terms.max())) + 2, dtype=float)
        return cls(tuple(np.expm1(np.diff(years * np.log1p(np.interp(years, terms, spot_rates)))).tolist()))

    def yearly(self, years: int) -> Floats:
        return np.array(self.rates).take(np.arange(years), mode="clip")

    def at(self, times: Floats | float) -> Floats:
        """What 1 has grown to."""
        if len(self.rates) == 1:
            return np.power(1 + self.rates[0], times)
        forces = np.log1p(self.rates)
        year = np.clip(np.floor(times), 0, len(forces) - 1).astype(np.int64)
        return np.exp((forces.cumsum() - forces)[year] + forces[year] * (times - year))

    def spot(self, terms: Floats) -> Floats:
        """The level rate that gives the same growth over each term."""
        return self.at(terms) ** (1 / terms) - 1

    def limited(self, floor: float | None, cap: float | None) -> "Index":
        low, high = -np.inf if floor is None else floor, np.inf if cap is None else cap
        return Index(tuple(np.clip(self.rates, low, high).tolist()))

    def __mul__(self, other: "Index") -> "Index":
        return self._with(other, 1)

    def __truediv__(self, other: "Index") -> "Index":
        return self._with(other, -1)

    def _with(self, other: "Index", power: int) -> "Index":
        years = max(len(self.rates), len(other.rates))
        return Index(tuple(((1 + self.yearly(years)) * (1 + other.yearly(years)) ** power - 1).tolist()))


Rate = float | Index
