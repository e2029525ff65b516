"""Present values of expected payments."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.valuation.indices import Index, Rate
from calc.valuation.timing import Timing


@cached(256)
def discount_factors(rate: Rate, years: int, timing: Timing) -> Floats:
    """By projection year and period."""
    return 1 / Index.of(rate).at(timing.times_over(years))


def present_value(payments: Floats, rate: Rate, timing: Timing) -> float:
    return float((payments * discount_factors(rate, len(payments), timing)).sum())


def time_weighted_value(payments: Floats, rate: Rate, timing: Timing) -> float:
    """The present value times the Macaulay duration."""
    return present_value(payments * timing.times_over(len(payments)), rate, timing)


def add_by_year(parts: Sequence[Floats]) -> Floats:
    """The total of amounts that run for different numbers of years."""
    total = np.zeros((max((len(part) for part in parts), default=0), *(parts[0].shape[1:] if parts else ())))
    for part in parts:
        total[: len(part)] += part
    return total
