"""From pay and service to a pension."""

import numpy as np

from calc.arrays import Floats


def averaging(pay_growth: float, years: int) -> float:
    """Pay averaged over the last so many years, as a share of the last year's."""
    return float(np.mean((1 + pay_growth) ** -np.arange(years, dtype=float)))


def revalued_service(years: Floats, pay_growth: float, revaluation: float) -> Floats:
    """The sum of so many years' pay, each revalued to today, as a multiple of today's pay."""
    ratio = (1 + revaluation) / (1 + pay_growth)
    return years if abs(ratio - 1) < 1e-9 else (1 - ratio**years) / (1 - ratio)


def retirement_factor(years_late: Floats, early_reduction: float, late_increase: float) -> Floats:
    """`years_late` is negative for an early retirement."""
    return np.where(years_late < 0, 1 - early_reduction, 1 + late_increase) ** np.abs(years_late)
