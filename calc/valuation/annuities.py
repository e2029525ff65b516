"""Annuity factors: the value of 1 a year."""

import numpy as np

from calc.arrays import Floats, Ints
from calc.valuation.discounting import discount_factors
from calc.valuation.timing import Timing


def annuity(
    alive: Floats,
    rate: float,
    timing: Timing,
    increase: float = 0.0,
    *,
    wait: Ints | int = 0,
    revaluation: float = 0.0,
    guarantee: int = 0,
) -> Floats:
    """Paid while a status holds, whose probability `alive` is given by year and life and is linear in between.

    It starts after `wait` months, and grows as a valued pension does. If the status holds when it starts, its first
    `guarantee` years are paid whatever happens.
    """
    lives = alive.shape[1]
    months = np.broadcast_to(wait, lives)
    years = max(len(alive) - 1, int(months.max()) // 12 + guarantee + 1)
    alive = np.pad(alive, ((0, years + 1 - len(alive)), (0, 0)))
    k, n = np.arange(years)[:, None], months / 12
    amounts = (1 + revaluation) ** n * (1 + increase) ** np.maximum(k - n, 0)

    def share_after(start: Ints) -> Floats:
        """By period, year and life."""
        return timing.share_after((start - 12 * k).ravel()).reshape(timing.per_year, years, lives)

    through = timing.times[:, None, None]
    at_payment = (1 - through) * alive[:-1] + through * alive[1:]
    at_start = (np.maximum(1 - np.abs(np.arange(years + 1)[:, None] - n), 0) * alive).sum(axis=0)
    started, for_life = share_after(months), share_after(months + 12 * guarantee)
    chance = for_life * at_payment + (started - for_life) * at_start
    value = np.einsum("kp,pkl,kl->l", discount_factors(rate, years, timing), chance, amounts)
    return np.asarray(value / timing.per_year)
