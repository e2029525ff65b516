"""Anything that grows year by year: prices, pay, a pension, or money at interest."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from calc.arrays import Floats

_MANY = 1000  # times, beyond which an exponential is worth its last bit for being three times quicker than a power


@dataclass(frozen=True)
class Index:
    """`rates` are the growth in each year from the valuation date, geometric within it. The last carries on."""

    rates: tuple[float, ...]

    def __hash__(self) -> int:
        """Every cache asks for it, and the two ends tell nearly all apart."""
        return hash((self.rates[:2], self.rates[-1:]))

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
            if np.size(times) > _MANY:
                return np.exp(np.log1p(self.rates[0]) * times)
            return np.power(1 + self.rates[0], times)
        forces = np.log1p(self.rates)
        year = np.clip(np.floor(times), 0, len(forces) - 1).astype(np.int64)
        return np.exp((forces.cumsum() - forces)[year] + forces[year] * (times - year))

    def spot(self, terms: Floats) -> Floats:
        """The level rate that gives the same growth over each term."""
        return self.at(terms) ** (1 / terms) - 1

    def limited(self, floor: float | None, cap: float | None, volatility: float = 0.0) -> "Index":
        """With `volatility`, each year's rate is lognormal, and the result is its mean within the limits."""
        if volatility:
            rates = np.array(self.rates)
            floored = rates if floor is None else floor + _call(rates, floor, volatility)
            return Index(tuple((floored if cap is None else floored - _call(rates, cap, volatility)).tolist()))
        low, high = -np.inf if floor is None else floor, np.inf if cap is None else cap
        return Index(tuple(np.clip(self.rates, low, high).tolist()))

    def less(self, first: float, later: float, years: float) -> "Index":
        """Each year's rate less `first` for so many years, and `later` after. The year of the change has both."""
        count = max(len(self.rates), int(np.ceil(years)) + 1)
        before = np.clip(years - np.arange(count), 0, 1)
        return Index(tuple((self.yearly(count) - first * before - later * (1 - before)).tolist()))

    def starting_at(self, rate: float) -> "Index":
        """With another rate for the first year."""
        return Index((rate, *(self.rates[1:] or self.rates)))

    def after_level_years(self, years: int) -> "Index":
        """With no growth in the first so many."""
        return Index((*[0.0] * years, *(self.rates[years:] or self.rates[-1:])))

    def rising_after(self, years: float) -> tuple[float, "Index"]:
        """Where each year's rise comes so far into it: the first year's mean level, and the later years' against it."""
        rates = np.array([*self.rates, self.rates[-1]])
        levels = 1 + rates * (1 - years)
        return float(levels[0]), Index(tuple(((1 + rates[:-1]) * (levels[1:] / levels[:-1]) - 1).tolist()))

    def __mul__(self, other: "Index") -> "Index":
        return self._with(other, 1)

    def __truediv__(self, other: "Index") -> "Index":
        return self._with(other, -1)

    def _with(self, other: "Index", power: int) -> "Index":
        years = max(len(self.rates), len(other.rates))
        return Index(tuple(((1 + self.yearly(years)) * (1 + other.yearly(years)) ** power - 1).tolist()))


def _call(rates: Floats, strike: float, volatility: float) -> Floats:
    """Black's formula, undiscounted, for a year's growth above `strike`."""
    above = np.log((1 + rates) / (1 + strike)) / volatility + volatility / 2
    return (1 + rates) * _normal(above) - (1 + strike) * _normal(above - volatility)


def _normal(scores: Floats) -> Floats:
    """scipy's would add a quarter of a second to every run."""
    return np.array([NormalDist().cdf(score) for score in scores.tolist()])


Rate = float | Index
