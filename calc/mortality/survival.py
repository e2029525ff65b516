"""The survival engine. Life expectancy, annuities and liabilities all start from `survival`."""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats, running
from calc.mortality.rates import Mortality


def years_to_run(mortality: Mortality, ages: Floats) -> int:
    """The number of years after which none of these lives is left."""
    return max(1, mortality.closing_age + 1 - int(np.floor(ages.min())))


def survival(mortality: Mortality, ages: Floats, time: Floats | float, years: int | None = None) -> Floats:
    """S(k) in row k, for k from 0 to `years`, with a column for each exact age at calendar `time`.

    l is built at whole ages along each life's own cohort, and is linear in between.
    """
    if years is None:
        years = years_to_run(mortality, ages)
    whole = np.floor(ages).astype(np.int64)
    part = ages - whole
    steps = np.arange(years + 1)[:, None]
    rates = mortality.q(whole + steps, (time - part) + steps)

    alive = np.empty_like(rates)
    alive[0] = 1
    np.subtract(1, rates[:-1], out=alive[1:])
    running(np.multiply, alive)
    alive *= 1 - part * rates
    return alive / alive[0]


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
