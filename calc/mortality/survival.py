"""The survival engine. Life expectancy, annuities and liabilities all start from `survival`."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calc.arrays import Floats, Ints, running
from calc.mortality.improvements import Improvement, bends_of
from calc.mortality.rates import Mortality
from calc.progress import checkpoint

_WORTH_SHARING = 100  # lives


def years_to_run(mortality: Mortality, ages: Floats) -> int:
    """The number of years after which none of these lives is left."""
    return max(1, mortality.closing_age + 1 - math.floor(ages.min()))


def survival(
    mortality: Mortality, ages: Floats, time: Floats | float, years: int | None = None, factors: Floats | None = None
) -> Floats:
    """S(k) in row k, for k from 0 to `years`, with a column for each exact age at calendar `time`.

    l is built at whole ages along each life's own cohort, and is linear in between. `factors` are the lives'
    `cohort_factors`, for a caller who has kept them and a mortality that `follows_improvement`.
    """
    checkpoint()
    if years is None:
        years = years_to_run(mortality, ages)
    whole = np.floor(ages).astype(np.int64)
    part = ages - whole
    if factors is None:
        rates = _along_cohorts(mortality.q, mortality.bends, whole, time - part, years)
    else:
        rates = mortality.q_onwards(whole, factors)

    alive = np.empty_like(rates)
    alive[0] = 1 / (1 - part * rates[0])
    np.subtract(1, rates[:-1], out=alive[1:])
    running(np.multiply, alive)
    rates *= part
    alive *= np.subtract(1, rates, out=rates)
    alive[0] = 1
    return alive


def cohort_factors(improvement: Improvement, ages: Floats, time: float, years: int) -> Floats:
    """RF at each life's last birthday, and at so many more. No table or multiplier changes it."""
    whole = np.floor(ages).astype(np.int64)
    if onwards := getattr(improvement, "onwards", None):
        return onwards(whole, time - (ages - whole), years)

    def factor(ages: Ints, times: Floats) -> Floats:
        return improvement.factor(*np.broadcast_arrays(ages, times))

    return _along_cohorts(factor, bends_of(improvement), whole, time - (ages - whole), years)


def _along_cohorts(
    rate: Callable[[Ints, Floats], Floats], bends: tuple[float, ...] | None, ages: Ints, times: Floats, years: int
) -> Floats:
    """The `rate` at each whole age and time, and in each of so many more years.

    Among neighbours of one age with no bend between them, its logarithm is a straight line in time. So only the first
    and last of each such run are looked up, which is quick for lives in order of age.
    """
    steps = np.arange(years + 1)[:, None]
    if len(ages) < _WORTH_SHARING or bends is None:
        return rate(ages + steps, times + steps)
    is_new = np.diff(ages, prepend=-1) != 0
    for bend in bends:
        is_new[1:] |= np.diff(np.floor(times - bend)) != 0
    firsts = np.flatnonzero(is_new)
    if 3 * len(firsts) > len(ages):
        return rate(ages + steps, times + steps)
    run, earliest, latest = is_new.cumsum() - 1, np.minimum.reduceat(times, firsts), np.maximum.reduceat(times, firsts)
    # Rates that are held at one date or birth year take their shape from the ages alone.
    early, late = rate(np.stack([ages[firsts] + steps] * 2), np.stack([earliest, latest])[:, None] + steps)
    fall = np.log(np.divide(late, early, out=np.ones_like(late), where=(early > 0) & (late > 0)))
    rates = fall.take(run, axis=1, mode="clip")
    rates *= (times - earliest[run]) / np.where(latest > earliest, latest - earliest, 1)[run]
    np.exp(rates, out=rates)
    rates *= early.take(run, axis=1, mode="clip")
    if (is_capped := ((early == 1) != (late == 1)).any(axis=1)).any():  # where q reaches 1, that is a bend too
        rates[is_capped] = rate(ages + steps[is_capped], times + steps[is_capped])
    return rates


def cohort_expectancy(mortality: Mortality, ages: Floats, time: Floats | float) -> Floats:
    """Complete expectation of life, allowing for improvements after `time`."""
    return survival(mortality, ages, time).sum(axis=0) - 0.5


def period_expectancy(mortality: Mortality, ages: Floats, time: float) -> Floats:
    """Complete expectation of life on the rates of `time`."""
    is_fixed = mortality.frozen_at is not None or mortality.born_at is not None
    frozen = mortality if is_fixed else replace(mortality, frozen_at=time)
    return cohort_expectancy(frozen, ages, time)


def between_years(by_year: Floats, times: Floats | float) -> Floats:
    """Each column at its own time, in a line between the years and level after the last. One column serves all."""
    column, last = np.arange(by_year.shape[1]), len(by_year) - 1
    year = np.minimum(times, last - 1).astype(np.int64)
    through = np.minimum(times - year, 1)
    return by_year[year, column] * (1 - through) + by_year[year + 1, column] * through
