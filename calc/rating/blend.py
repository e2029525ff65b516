"""A scheme's own experience combined with a postcode rating or, failing that, with the current multiplier."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, gammaln, ndtri, xlogy

from calc.arrays import Floats

FEWEST_DEATHS = 10
THIN_DEATHS_A_YEAR = 100
NEVER_THIN_DEATHS = 500
# Ours. The current multiplier is no measurement, so it counts only as this many deaths would.
CURRENT_AS_DEATHS = 2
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


@dataclass(frozen=True)
class SkewedEstimate(Estimate):
    """A gamma distribution, which is what a count of deaths says about a multiplier."""

    @classmethod
    def of(cls, multiplier: float, deaths: float) -> "SkewedEstimate":
        return cls(multiplier, multiplier / math.sqrt(deaths))

    @property
    def deaths(self) -> float:
        """The shape: how many deaths of equal weight it is worth."""
        return (self.mean / self.deviation) ** 2

    @property
    def expected(self) -> float:
        """The rate: how many of them a multiplier of 1 expects."""
        return self.deaths / self.mean

    def percentile(self, share: float) -> float:
        return float(gammaincinv(self.deaths, share)) / self.expected

    def density(self, multipliers: Floats) -> Floats:
        scaled = multipliers * self.expected
        return self.expected * np.exp(xlogy(self.deaths - 1, scaled) - scaled - gammaln(self.deaths))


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


def pool(experience: SkewedEstimate, current: SkewedEstimate) -> tuple[SkewedEstimate, float]:
    """The Poisson-gamma posterior, in which actual deaths add and so do expected, and the weight on experience."""
    deaths, expected = experience.deaths + current.deaths, experience.expected + current.expected
    return SkewedEstimate.of(deaths / expected, deaths), experience.expected / expected


def in_conflict(experience: SkewedEstimate, postcodes: Estimate) -> bool:
    """Whether they differ at the 5% level. Experience has the variance that it would if the rating were right."""
    spread = math.sqrt(postcodes.mean / experience.expected + postcodes.deviation**2)
    return abs(experience.mean - postcodes.mean) > float(ndtri(0.975)) * spread


def is_too_narrow(combined: Estimate, weight: float) -> bool:
    """The published deviation of experience is that of a multiplier of 1, though it grows with the multiplier.

    True where that alone would leave a 95% interval covering less than 90%.
    """
    return weight * combined.mean**2 + 1 - weight > float(ndtri(0.975) / ndtri(0.95)) ** 2


def is_thin(deaths: float, years: float) -> bool:
    return deaths < NEVER_THIN_DEATHS and deaths / years < THIN_DEATHS_A_YEAR


def prudence(estimate: Estimate, margin: float, percentile: float | None) -> float:
    """What comes off the best estimate."""
    return margin + (0.0 if percentile is None else estimate.mean - estimate.percentile(percentile))


def rounded(multiplier: float, step: float | None) -> float:
    """To the nearest step. Half way goes up, whatever floating point makes of it."""
    return round(math.floor(multiplier / step + 0.5 + 1e-9) * step, 12) if step else multiplier
