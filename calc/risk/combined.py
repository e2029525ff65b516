"""Trend and chance together."""

import numpy as np

from calc.arrays import Floats

# The trends that are valued, in standard deviations from the median.
DEVIATIONS = np.array([-5.0, -3, -2, -1, 0, 1, 2, 3, 5])
_TREND_STREAM = 2**31 + 1  # no block of lives has this number


def against_median_trend(liabilities: Floats, deviations: Floats) -> Floats:
    """The liability on any trend over that on the median, given the `liabilities` at DEVIATIONS."""
    from scipy.interpolate import PchipInterpolator  # slow to load, and most runs simulate nothing

    curve = PchipInterpolator(DEVIATIONS, np.log(liabilities))
    return np.exp(curve(deviations.clip(DEVIATIONS[0], DEVIATIONS[-1])) - curve(0))


def with_trend(costs: Floats, liabilities: Floats, seed: int) -> Floats:
    """Each simulation draws a trend, and its cost moves in proportion to the liability on that trend."""
    drawn = np.random.default_rng([seed, _TREND_STREAM]).standard_normal(len(costs))
    return costs * against_median_trend(liabilities, drawn)
