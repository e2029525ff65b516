"""Limited-fluctuation credibility."""

import math

import numpy as np
from scipy.special import ndtri

from calc.arrays import Floats, Ints
from calc.experience.ratios import Comparison


def dispersion(comparison: Comparison) -> float:
    """Σe Σb²e / (Σbe)²: how many deaths tell as much by amounts as one would if pensions were equal."""
    if not comparison.expected_amount:
        return 1.0
    return comparison.expected * comparison.expected_amount_squared / comparison.expected_amount**2


def deaths_by_amounts(comparison: Comparison) -> float:
    """The pensions that ceased, as a count of deaths that is as variable: Σb of the dead × Σbe / Σb²e."""
    return comparison.deaths_amount * comparison.expected_amount / comparison.expected_amount_squared


def deaths_needed(tolerance: float, confidence: float, dispersion: float = 1.0) -> float:
    """For A/E to be within `tolerance` of the truth with that `confidence`."""
    return float(ndtri((1 + confidence) / 2) / tolerance) ** 2 * dispersion


def credibility(deaths: float, needed: float) -> float:
    return min(1.0, math.sqrt(deaths / needed))


def adjustment(credibility: float, ratio: float) -> float:
    """The factor on the assumption against which A/E was `ratio`."""
    return credibility * ratio + 1 - credibility


def deviation(credibility: float, dispersion: float, deaths: float) -> float:
    """The method has no distribution of its own. This is that of a blend which gave experience the same weight."""
    return (credibility * dispersion / deaths) ** 0.5


def years_needed(needed: float, rate: float) -> float | None:
    """The life-years at one age that would give the deaths `needed`."""
    return needed / rate if rate else None


def run_off(multipliers: Floats, ages: Ints, first: int, last: int) -> Floats:
    """Whole up to age `first`, then moving in a line to 1 at age `last`."""
    return 1 + (multipliers - 1) * np.interp(ages, (first, last), (1.0, 0.0))
