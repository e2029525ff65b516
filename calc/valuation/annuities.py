"""Annuity factors: the value of 1 a year."""

import numpy as np

from calc.arrays import Floats
from calc.valuation.discounting import discount_factors
from calc.valuation.timing import Timing


def annuity(alive: Floats, rate: float, timing: Timing) -> Floats:
    """Paid while a status holds, whose probability `alive` is given by year and life and is linear in between."""
    discounts = discount_factors(rate, len(alive) - 1, timing)
    through = timing.times
    value = discounts @ (1 - through) @ alive[:-1] + discounts @ through @ alive[1:]
    return np.asarray(value / timing.per_year)
