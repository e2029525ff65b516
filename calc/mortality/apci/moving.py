"""Moves a finished projection to another long-term rate, in which its improvements in ln m are linear."""

import numpy as np

from calc.arrays import Floats
from calc.mortality.apci.projection import Outlook, ProjectedRates, share_left
from calc.mortality.improvements import Grid


def moved(grid: Grid, difference: Outlook, last_data_year: int, level: ProjectedRates) -> Grid:
    """With the `difference`'s long-term rate added: none of it up to the last data year, and all once converged.

    A fall in m is a slightly smaller fall in q, by an amount that depends on m. A grid doesn't hold m, so `level`
    stands in for it. The grid's edges carry on, so it is first widened to the ages and years of `level`.
    """
    oldest, latest = (size - 1 for size in level.log_rates.shape)
    younger = max(0, grid.first_age - level.first_age)
    older = max(0, level.first_age + oldest - int(grid.ages[-1]))
    later = max(0, level.first_year + latest - int(grid.years[-1]))
    wide = Grid(grid.first_age - younger, grid.first_year, np.pad(grid.rates, ((younger, older), (0, later)), "edge"))

    ages, ahead = wide.ages[:, None], wide.years - last_data_year
    left = share_left(np.maximum(ahead, 1), ages, difference.period_convergence, difference.midpoint_share)
    added = difference.long_term_rate * np.interp(ages, difference.taper, (1, 0)) * np.where(ahead > 0, 1 - left, 0)
    log_m = level.log_rates[(ages - level.first_age).clip(0, oldest), (wide.years - level.first_year).clip(0, latest)]
    change = np.diff(_log_q(log_m - added.cumsum(axis=1)) - _log_q(log_m), prepend=0)
    return Grid(wide.first_age, wide.first_year, wide.rates - (1 - wide.rates) * np.expm1(change))


def _log_q(log_m: Floats) -> Floats:
    return np.log(-np.expm1(-np.exp(log_m)))
