"""The multiplier on a table that gives the same reserve as rates that differ from life to life."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.extension import CLOSING_AGE
from calc.mortality.rates import Mortality
from calc.mortality.survival import survival
from calc.solving import search
from calc.valuation.annuities import annuity
from calc.valuation.timing import Timing

LOWEST, HIGHEST = 0.01, 10.0
_AGES = CLOSING_AGE + 2


@dataclass(frozen=True)
class Terms:
    """The calendar time of the valuation, and how pensions are paid and discounted."""

    time: float
    discount: float
    increase: float
    timing: Timing


def at_whole_ages(classes: Ints, ages: Floats, pensions: Floats) -> tuple[Ints, Floats]:
    """The classes that occur, and their pensions by age. Each is shared between the whole ages on either side."""
    found, places = np.unique(classes, return_inverse=True)
    whole, part = np.divmod(np.clip(ages, 0, CLOSING_AGE), 1)
    cells, size = places * _AGES + whole.astype(np.int64), len(found) * _AGES
    amounts = np.bincount(cells, pensions * (1 - part), size) + np.bincount(cells + 1, pensions * part, size)
    return found, amounts.reshape(len(found), _AGES).astype(np.float64)


def reserve(mortalities: Sequence[Mortality], pensions: Floats, terms: Terms) -> float:
    """`pensions` has a row, by whole age, for each mortality."""
    in_payment = np.zeros(max(mortality.closing_age for mortality in mortalities) + 2)
    for mortality, amounts in zip(mortalities, pensions, strict=True):
        if len(ages := np.flatnonzero(amounts)):
            alive = survival(mortality, ages.astype(np.float64), terms.time)
            in_payment[: len(alive)] += alive @ amounts[ages]
    # An annuity is linear in the chance of survival, so one serves for all the lives.
    return float(annuity(in_payment[:, None], terms.discount, terms.timing, terms.increase)[0])


def equivalent_multiplier(standard: Mortality, pensions: Floats, wanted: float, terms: Terms) -> float | None:
    """In place of the standard's own multipliers. None where there is none from LOWEST to HIGHEST."""
    together = pensions.sum(axis=0, keepdims=True)

    def share(log_multiplier: float) -> float:
        return reserve([standard.at_multiplier(float(np.exp(log_multiplier)))], together, terms) / wanted

    if wanted <= 0:
        return None
    found = search(share, 1.0, np.log(LOWEST), np.log(HIGHEST), 0.0)
    return None if found.root is None or found.least == found.most else float(np.exp(found.root))
