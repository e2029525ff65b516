"""A scheme's own experience combined with a postcode rating, each weighted by its precision."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from calc.arrays import Floats

FEWEST_DEATHS = 10
THIN_DEATHS_A_YEAR = 100
SHARE_DYING_IN_A_STUDY = 0.075
# One-sided 95% margins: for a single life, then for model, parameter and out-of-sample risk.
_ONE_LIFE_MARGIN = 0.3
_MODEL_MARGINS = (0.06, 0.07, 0.005)


@dataclass(frozen=True)
class Estimate:
    """A normal distribution for a multiplier."""

    mean: float
    deviation: float

    def percentile(self, share: float) -> float:
        return max(0.0, self.mean + float(ndtri(share)) * self.deviation)

    def density(self, multipliers: Floats) -> Floats:
        return np.exp(-(((multipliers - self.mean) / self.deviation) ** 2) / 2) / (self.deviation * math.tau**0.5)


def from_experience(multiplier: float, equivalent_deaths: float) -> Estimate:
    return Estimate(multiplier, equivalent_deaths**-0.5)


def from_postcodes(multiplier: float, deaths: float, lives: int = 1) -> Estimate:
    """The group's size is implied by its deaths. Where there are none, `lives` gives it."""
    size = deaths / SHARE_DYING_IN_A_STUDY or max(lives, 1)
    return Estimate(multiplier, math.hypot(_ONE_LIFE_MARGIN / math.sqrt(size), *_MODEL_MARGINS) / float(ndtri(0.95)))


def combine(experience: Estimate | None, postcodes: Estimate | None, deaths: float) -> tuple[Estimate | None, float]:
    """The combined estimate, if there is anything to go on, and the weight on experience."""
    if experience is None or deaths < FEWEST_DEATHS:
        return postcodes, 0.0
    if postcodes is None:
        return experience, 1.0
    precision = experience.deviation**-2 + postcodes.deviation**-2
    weight = experience.deviation**-2 / precision
    return Estimate(weight * experience.mean + (1 - weight) * postcodes.mean, precision**-0.5), weight


def prudence(estimate: Estimate, margin: float, percentile: float | None) -> float:
    """What comes off the best estimate."""
    return margin + (0.0 if percentile is None else estimate.mean - estimate.percentile(percentile))


def rounded(multiplier: float, step: float | None) -> float:
    """To the nearest step. Half way goes up, whatever floating point makes of it."""
    return round(math.floor(multiplier / step + 0.5 + 1e-9) * step, 12) if step else multiplier
