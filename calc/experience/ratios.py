"""Actual deaths against expected, with intervals, and the multiplier that makes them equal."""

import math
from dataclasses import astuple, dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaincinv, ndtri

from calc.arrays import Floats
from calc.experience.exposure import Cells
from calc.mortality.rates import Mortality

HIGHEST_RATE = 0.99
CONFIDENCE = 0.95
_MULTIPLIERS = (1e-9, 1e6)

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

    def lives_interval(self, confidence: float = CONFIDENCE) -> Interval:
        """Exact Poisson."""
        if not self.expected:
            return None, None
        tail = (1 - confidence) / 2
        low = gammaincinv(self.deaths, tail) if self.deaths else 0.0
        return float(low / self.expected), float(gammaincinv(self.deaths + 1, 1 - tail) / self.expected)

    def amounts_interval(self, confidence: float = CONFIDENCE) -> Interval:
        """Normal, with variance A/E × Σb²e / (Σbe)². With no deaths that is nil, which would claim certainty."""
        ratio = self.by_amounts
        if not ratio:
            return None, None
        spread = ndtri((1 + confidence) / 2) * math.sqrt(ratio * self.expected_amount_squared) / self.expected_amount
        return max(0.0, float(ratio - spread)), float(ratio + spread)


def force(cells: Cells, mortality: Mortality) -> Floats:
    """The deaths expected for each year at risk."""
    return -np.log1p(-np.minimum(HIGHEST_RATE, mortality.q(cells.age, cells.year.astype(float))))


def compare(cells: Cells, forces: Floats) -> Comparison:
    return Comparison(
        float(cells.years.sum()),
        float(cells.deaths.sum()),
        float(cells.years @ forces),
        float(cells.deaths_amount.sum()),
        float(cells.years_amount @ forces),
        float(cells.years_amount_squared @ forces),
    )


def experience_multiplier(cells: Cells, mortality: Mortality) -> float | None:
    """The multiplier that, in place of the assumption's own, makes A = E by amounts. None if there isn't one."""
    actual = cells.deaths_amount.sum()

    def excess(log_multiplier: float) -> float:
        trial = mortality.at_multiplier(math.exp(log_multiplier))
        return float(cells.years_amount @ force(cells, trial) - actual)

    low, high = map(math.log, _MULTIPLIERS)
    if not actual or not excess(low) < 0 < excess(high):
        return None
    return math.exp(brentq(excess, low, high, xtol=1e-12))
