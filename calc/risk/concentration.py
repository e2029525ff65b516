"""How unevenly amounts are shared."""

import numpy as np

from calc.arrays import Floats


def lorenz(amounts: Floats, shares_of_lives: Floats) -> Floats:
    """The share of the total that is held by each share of the lives, smallest first."""
    held = np.concatenate([[0], np.sort(amounts).cumsum()])
    return np.interp(shares_of_lives, np.linspace(0, 1, len(held)), held / held[-1])


def gini(amounts: Floats) -> float:
    """The mean difference between two lives, over twice the mean."""
    count = len(amounts)
    return max(0.0, float((np.arange(1 - count, count, 2) * np.sort(amounts)).sum() / (count * amounts.sum())))


def fewest_holding(amounts: Floats, share: float) -> int:
    held = np.sort(amounts)[::-1].cumsum()
    return int(np.searchsorted(held, share * held[-1] * (1 - 1e-12))) + 1
