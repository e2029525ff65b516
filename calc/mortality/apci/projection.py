"""Carries a fitted surface forward, from today's improvements to a long-term rate."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.mortality.apci.surface import Surface
from calc.mortality.improvements import Grid

OLDEST_AGE = 150
YEARS_PROJECTED = 150

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Outlook:
    """The convergence periods are (age, years) points joined by lines.

    Fitted improvements run down from the oldest fitted age to nil at `extended_to`.
    """

    long_term_rate: float
    period_convergence: Points
    cohort_convergence: Points
    taper: tuple[float, float]
    initial_addition: float = 0.0
    addition_in_past: bool = True
    midpoint_share: float = 0.5
    extended_to: int = 110


@dataclass(frozen=True, eq=False)
class ProjectedRates:
    """ln m by age and year, past and future."""

    first_age: int
    first_year: int
    log_rates: Floats

    @property
    def q(self) -> Floats:
        return -np.expm1(-np.exp(self.log_rates))

    @cached_property
    def grid(self) -> Grid:
        q = self.q
        return Grid(self.first_age, self.first_year + 1, 1 - q[:, 1:] / q[:, :-1])


def project(surface: Surface, outlook: Outlook) -> ProjectedRates:
    at_nil, fall = _linear_parts(surface, replace(outlook, long_term_rate=0.0))
    return ProjectedRates(surface.first_age, int(surface.years[0]), at_nil - outlook.long_term_rate * fall)


@cached(8)
def _linear_parts(surface: Surface, outlook: Outlook) -> tuple[Floats, Floats]:
    """ln m with a long-term rate of nil, and its further fall for a rate of 1."""
    ages = np.arange(surface.first_age, OLDEST_AGE + 1)
    taper = np.interp(ages, outlook.taper, (1, 0))
    addition = outlook.initial_addition * taper
    fitted = surface.log_rates

    past = _extended(-np.diff(fitted), ages, outlook.extended_to) + outlook.addition_in_past * addition[:, None]
    period, cohort = initial_improvements(surface, outlook.extended_to)
    period_left, age_at_start, cohort_left = _converging(
        surface.first_age, outlook.period_convergence, outlook.cohort_convergence, outlook.midpoint_share
    )
    future = (period + addition)[:, None] * period_left + np.interp(age_at_start, ages, cohort, left=0) * cohort_left

    oldest, slope = fitted[-1, -1], fitted[-1, -1] - fitted[-2, -1]
    latest = np.append(fitted[:, -1], oldest + slope * np.arange(1, len(ages) - len(fitted) + 1))
    fallen = np.pad(np.hstack([past, future]).cumsum(axis=1), ((0, 0), (1, 0)))
    fall = np.pad((taper[:, None] * (1 - period_left)).cumsum(axis=1), ((0, 0), (past.shape[1] + 1, 0)))
    return (latest + fallen[:, past.shape[1]])[:, None] - fallen, fall


@cached(4)
def _converging(first_age: int, period: Points, cohort: Points, at_midpoint: float) -> tuple[Floats, Ints, Floats]:
    """By age and year ahead: the share left of the period part, the age at the start, and the cohort part's share."""
    ages, ahead = np.arange(first_age, OLDEST_AGE + 1)[:, None], np.arange(1, YEARS_PROJECTED + 1)
    at_start = ages - ahead
    return share_left(ahead, ages, period, at_midpoint), at_start, share_left(ahead, at_start, cohort, at_midpoint)


def initial_improvements(surface: Surface, extended_to: int) -> tuple[Floats, Floats]:
    """The age-period and cohort parts of the last year's improvement, at every age from the first fitted."""
    period = -surface.beta - (surface.kappa[-1] - surface.kappa[-2])
    cohort = -np.diff(surface.gamma)[::-1][: len(period)]
    both = _extended(np.column_stack([period, cohort]), np.arange(surface.first_age, OLDEST_AGE + 1), extended_to)
    return both[:, 0], both[:, 1]


def _extended(rates: Floats, ages: Ints, nil_at: int) -> Floats:
    last_fitted = ages[len(rates) - 1]
    shares = np.interp(ages[len(rates) :], (last_fitted, nil_at), (1, 0))
    return np.vstack([rates, np.outer(shares, rates[-1])])


def share_left(ahead: Ints, ages: Ints, periods: Points, at_midpoint: float) -> Floats:
    """A cubic from 1 to 0 over each age's period."""
    u = ahead / np.maximum(np.interp(ages, *np.transpose(periods)), ahead)
    return 1 - 3 * u**2 + 2 * u**3 + (8 * at_midpoint - 4) * u * (1 - u) ** 2
