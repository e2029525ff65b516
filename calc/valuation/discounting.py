"""Present values of expected payments."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Floats
from calc.valuation.timing import Timing


def discount_factors(rate: float, years: int, timing: Timing) -> Floats:
    """By projection year and period."""
    return (1 + rate) ** -timing.times_over(years)


def present_value(payments: Floats, rate: float, timing: Timing) -> float:
    return float((payments * discount_factors(rate, len(payments), timing)).sum())


def duration(payments: Floats, rate: float, timing: Timing) -> float | None:
    """Macaulay duration, or None where nothing is paid."""
    value = present_value(payments, rate, timing)
    return present_value(payments * timing.times_over(len(payments)), rate, timing) / value if value else None


def add_payments(parts: Sequence[Floats], timing: Timing) -> Floats:
    """The total of payments that run for different numbers of years."""
    total = np.zeros((max((len(part) for part in parts), default=0), timing.per_year))
    for part in parts:
        total[: len(part)] += part
    return total
