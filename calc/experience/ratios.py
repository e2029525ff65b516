"""Actual deaths against expected, with intervals, and the multiplier that makes them equal."""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

import numpy as np
from scipy.special import gammaincinv, gdtrib, ndtri

from calc.arrays import Floats, Ints
from calc.experience.exposure import Cells, Spells, count_cells
from calc.mortality.rates import Mortality

HIGHEST_RATE = 0.99
CONFIDENCE = 0.95
FEWEST_FOR_NORMAL = 10
_MULTIPLIERS = (1e-9, 1e6)
_MOST_SCALINGS = 20
_RATINGS = (-30.0, 30.0)

Interval = tuple[float, float] | tuple[None, None]


@dataclass(frozen=True)
class Comparison:
    """Sums that add across groups of cells, and the ratios that follow from them."""

    exposure: float = 0
    deaths: float = 0
    expected: float = 0
    deaths_amount: float = 0
    expected_amount: float = 0
    expected_amount_squared: float = 0

    def __add__(self, other: "Comparison") -> "Comparison":
        return Comparison(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def by_lives(self) -> float | None:
        return self.deaths / self.expected if self.expected else None

    @property
    def by_amounts(self) -> float | None:
        return self.deaths_amount / self.expected_amount if self.expected_amount else None

    @property
    def effective_deaths(self) -> float:
        """How many deaths on equal pensions would tell as much by amounts."""
        return self.deaths_amount * self.expected_amount / self.expected_amount_squared if self.by_amounts else 0.0

    @property
    def is_skewed(self) -> bool:
        """Whether A/E by amounts rests on too little for a normal interval, which could reach below nil."""
        return 0 < self.effective_deaths < FEWEST_FOR_NORMAL

    def lives_interval(self, confidence: float = CONFIDENCE) -> Interval:
        """Exact Poisson."""
        if not self.expected:
            return None, None
        tail = (1 - confidence) / 2
        low = gammaincinv(self.deaths, tail) if self.deaths else 0.0
        return float(low / self.expected), float(gammaincinv(self.deaths + 1, 1 - tail) / self.expected)

    def amounts_interval(self, confidence: float = CONFIDENCE) -> Interval:
        """Normal, or gamma if skewed, with variance A/E × Σb²e / (Σbe)². With no deaths that would claim certainty."""
        ratio = self.by_amounts
        if not ratio:
            return None, None
        level = (1 + confidence) / 2
        if self.is_skewed:
            # The means of the two gamma distributions that would just put the effective deaths in a tail.
            deaths = self.effective_deaths
            low, high = gdtrib(1, [level, 1 - level], deaths) * ratio / deaths
            return float(low), float(high)
        spread = ndtri(level) * math.sqrt(ratio * self.expected_amount_squared) / self.expected_amount
        return max(0.0, float(ratio - spread)), float(ratio + spread)


@dataclass(frozen=True)
class Method:
    """How cells were counted, and so which rate gives their expected deaths."""

    initial: bool = False
    uses_q: bool = False
    nearest: bool = False

    def count(self, spells: Spells, pensions: Floats, labels: Ints) -> Cells:
        return count_cells(spells.by_age_nearest() if self.nearest else spells, pensions, labels, initial=self.initial)

    def rates(self, cells: Cells, mortality: Mortality) -> Floats:
        """The deaths expected for each year at risk."""
        times = cells.year.astype(float)
        q = mortality.q(cells.age, times)
        if self.nearest:
            # That year of age starts half a year before the table's.
            q = np.sqrt(q * mortality.q(np.maximum(cells.age - 1, 0), times))
        q = np.minimum(HIGHEST_RATE, q)
        return q if self.uses_q else -np.log1p(-q)


USUAL = Method()


def force(cells: Cells, mortality: Mortality) -> Floats:
    """The deaths expected for each year at risk."""
    return USUAL.rates(cells, mortality)


def competing_forces(rates: Floats) -> Floats:
    """By decrement and age. The yearly `rates` compete, so each has its share of the force of leaving."""
    total = np.clip(rates.sum(axis=0), 1e-12, HIGHEST_RATE)
    return rates / total * -np.log1p(-total)


def compare(cells: Cells, forces: Floats) -> Comparison:
    return Comparison(
        float(cells.years.sum()),
        float(cells.deaths.sum()),
        float(cells.years @ forces),
        float(cells.deaths_amount.sum()),
        float(cells.years_amount @ forces),
        float(cells.years_amount_squared @ forces),
    )


def experience_multiplier(
    cells: Cells, mortality: Mortality, method: Method = USUAL, *, by_lives: bool = False
) -> float | None:
    """The multiplier that, in place of the assumption's own, makes A = E by amounts. None if there isn't one."""
    # E is so nearly in proportion to the multiplier that scaling by A/E settles it, unless most rates are capped.
    (years, actual), multiplier = _weights(cells, by_lives), 1.0
    for _ in range(_MOST_SCALINGS):
        expected = float(years @ method.rates(cells, mortality.at_multiplier(multiplier)))
        if not expected or not _MULTIPLIERS[0] < (multiplier := multiplier * actual / expected) < _MULTIPLIERS[1]:
            break
        if abs(actual - expected) < 1e-13 * actual:
            return multiplier
    limits = math.log(_MULTIPLIERS[0]), math.log(_MULTIPLIERS[1])
    found = _balance(cells, lambda x: method.rates(cells, mortality.at_multiplier(math.exp(x))), limits, by_lives)
    return None if found is None else math.exp(found)


def experience_rating(
    cells: Cells, mortality: Mortality, method: Method = USUAL, *, by_lives: bool = False
) -> float | None:
    """The age rating that, on 100% of the table, makes A = E by amounts. None if there isn't one."""
    plain = mortality.at_multiplier(1.0)
    return _balance(cells, lambda x: method.rates(cells, replace(plain, rating=x)), _RATINGS, by_lives)


def _balance(
    cells: Cells, rates: Callable[[float], Floats], limits: tuple[float, float], by_lives: bool
) -> float | None:
    years, actual = _weights(cells, by_lives)

    def excess(trial: float) -> float:
        return float(years @ rates(trial) - actual)

    if not actual or not excess(limits[0]) < 0 < excess(limits[1]):
        return None
    from scipy.optimize import brentq  # slow to load, and most runs can do without

    return float(brentq(excess, *limits, xtol=1e-12))


def _weights(cells: Cells, by_lives: bool) -> tuple[Floats, float]:
    """The time at risk in each cell, and all the deaths."""
    years, deaths = (cells.years, cells.deaths) if by_lives else (cells.years_amount, cells.deaths_amount)
    return years, float(deaths.sum())
