"""Intervals and tests for counts, of the kind found in any textbook."""

import numpy as np
from scipy.special import bdtrc

from calc.arrays import Ints


def chance_of_at_least(count: int, trials: int, share: float) -> float:
    """Binomial."""
    return float(bdtrc(count - 1, trials, share))


def pairs_alike(classes: Ints) -> float:
    """How many pairs of records are in the same class."""
    sizes = np.bincount(classes).astype(float)
    return float(sizes @ (sizes - 1) / 2)


def pairs_by_chance(first: Ints, second: Ints) -> float:
    """How many pairs would be alike in both, if the two were independent."""
    return pairs_alike(first) * pairs_alike(second) / max(len(first) * (len(first) - 1) / 2, 1)
