"""Finds the input that gives a wanted output."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calc.progress import checkpoint

_TRIALS = 9
_CLOSE_ENOUGH = 1e-7


@dataclass(frozen=True)
class Search:
    """`root` is None where there is none. `least` and `most` are the extreme outputs that were met."""

    root: float | None
    least: float
    most: float


def search(output: Callable[[float], float], wanted: float, low: float, high: float, start: float) -> Search:
    """The input from `low` to `high` that gives `wanted`. Of several, one in the stretch nearest to `start`."""
    from scipy.optimize import brentq  # slow to load, and most runs solve nothing

    def miss(trial: float) -> float:
        checkpoint()
        return output(trial) - wanted

    trials = np.unique(np.append(np.linspace(low, high, _TRIALS), start))
    misses = np.array([miss(float(trial)) for trial in trials])
    least, most = float(misses.min() + wanted), float(misses.max() + wanted)
    if abs(miss(start)) < _CLOSE_ENOUGH:
        return Search(start, least, most)
    crossings = np.flatnonzero(misses[:-1] * misses[1:] <= 0)
    for place in sorted(crossings, key=lambda place: np.abs(trials[place : place + 2] - start).min()):
        root = float(brentq(miss, trials[place], trials[place + 1], xtol=1e-12))
        if abs(miss(root)) < _CLOSE_ENOUGH:  # and not a jump across the wanted output
            return Search(root, least, most)
    return Search(None, least, most)
