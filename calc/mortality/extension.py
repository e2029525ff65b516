"""Completing a table: q from the force of mortality, and rates for the oldest ages."""

import numpy as np

from calc.arrays import Floats
from calc.mortality.tables import BaseTable

CLOSING_AGE = 120
FITTED_AGES, FEWEST_AGES = 20, 5


def q_from_force(force: Floats) -> Floats:
    """From μ at exact ages, by Simpson's rule over each year, with ln μ a cubic spline through them."""
    from scipy.interpolate import CubicSpline

    ages = np.arange(len(force))
    curve = CubicSpline(ages, np.log(force))
    return -np.expm1(-(force + 4 * np.exp(curve(ages + 0.5)) + np.exp(curve(ages + 1))) / 6)


def ends_with_survivors(table: BaseTable) -> bool:
    return table.last_age < CLOSING_AGE and bool(table.rates.max() < 1)


def can_be_extended(table: BaseTable) -> bool:
    return ends_with_survivors(table) and len(table.rates) >= FEWEST_AGES and bool(table.rates[-FITTED_AGES:].all())


def extended(table: BaseTable) -> BaseTable:
    """Kannisto's curve, in which logit μ is linear in age, fitted to the last ages. q never falls, and is 1 at 120."""
    force = np.minimum(-np.log1p(-table.rates[-FITTED_AGES:]), 0.95)
    slope, level = np.polyfit(np.arange(1 - len(force), 1), np.log(force / (1 - force)), 1)
    further = 1 / (1 + np.exp(-level - max(slope, 0) * np.arange(1, CLOSING_AGE - table.last_age)))
    added = np.maximum(-np.expm1(-further), table.rates[-1])
    return BaseTable(table.first_age, np.concatenate([table.rates, added, [1.0]]))
