"""Extra capital from simulated costs."""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats

FEWEST_BEYOND = 5


@dataclass(frozen=True)
class Capital:
    """`extra` is the cost at the percentile over the median, less 1, and `error` is its standard error."""

    mean: float
    median: float
    at_percentile: float | None = None
    extra: float | None = None
    error: float | None = None


def simulations_needed(percentile: float) -> int:
    return math.ceil(round(FEWEST_BEYOND / (1 - percentile), 6))


def capital(costs: Floats, percentile: float) -> Capital:
    """With no figures at the percentile if too few costs lie beyond it."""
    mean, median = float(costs.mean()), float(np.median(costs))
    if len(costs) < simulations_needed(percentile) or median <= 0:
        return Capital(mean, median)
    high = float(np.quantile(costs, percentile))
    ratio = high / median
    above, middle = _quantile_error(costs, percentile), ratio * _quantile_error(costs, 0.5)
    correlation = math.sqrt((1 - percentile) / percentile)
    variance = above**2 + middle**2 - 2 * correlation * above * middle
    return Capital(mean, median, high, ratio - 1, math.sqrt(max(0, variance)) / median)


def _quantile_error(costs: Floats, share: float) -> float:
    """The number of costs below a quantile is binomial. Two of its deviations each way steady the slope."""
    step = 2 * math.sqrt(share * (1 - share) / len(costs))
    low, high = np.quantile(costs, [share - step, min(1, share + step)])
    return float(high - low) / 4
