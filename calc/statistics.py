"""Intervals and tests for counts, of the kind found in any textbook."""

import numpy as np
from scipy.special import bdtrc, gammaincinv, ndtri

from calc.arrays import Floats, Ints

Z = float(ndtri(0.975))
_LARGEST_LOG = 700  # much more would overflow


def wilson_interval(share: Floats, lives: Ints) -> tuple[Floats, Floats]:
    """95%, for a proportion."""
    extra = Z**2 / lives
    middle, spread = share + extra / 2, np.sqrt(extra * share * (1 - share) + extra**2 / 4)
    return (middle - spread) / (1 + extra), (middle + spread) / (1 + extra)


def poisson_interval(counts: Floats) -> tuple[Floats, Floats]:
    """Exact 95%, for counts above nil."""
    return np.asarray(gammaincinv(counts, 0.025), float), np.asarray(gammaincinv(counts + 1, 0.975), float)


def ratio_and_interval(log: float, error: float) -> Floats:
    """The ratio and its 95% limits, from a normal estimate of its logarithm."""
    return np.exp(np.minimum(log + error * np.array([0, -Z, Z]), _LARGEST_LOG))


def fisher_test(counts: Ints) -> float:
    """The exact two-sided p-value of a table of two rows and two columns."""
    from scipy.stats import fisher_exact  # slow to load, and seldom needed

    return float(fisher_exact(counts).pvalue)


def chance_of_at_least(count: int, trials: int, share: float) -> float:
    """Binomial."""
    return float(bdtrc(count - 1, trials, share))


def pairs_alike(classes: Ints | Floats) -> float:
    """How many pairs of records are in the same class."""
    in_order = np.sort(classes)
    sizes = np.diff(np.flatnonzero(np.concatenate([[True], in_order[1:] != in_order[:-1], [True]]))).astype(float)
    return float(sizes @ (sizes - 1) / 2)


def pairs_by_chance(first: Ints, second: Ints | Floats) -> float:
    """How many pairs would be alike in both, if the two were independent."""
    return pairs_alike(first) * pairs_alike(second) / max(len(first) * (len(first) - 1) / 2, 1)
