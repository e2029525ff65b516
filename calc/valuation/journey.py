"""Assets followed through time, and the dates by which the funding code measures a scheme."""

from calendar import monthrange
from collections.abc import Iterable
from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.dates import day_at_age, exact_age
from calc.valuation.indices import Index


def assets_by_year(assets: float, earning: Index, net_values: Iterable[Floats], years: int) -> Floats:
    """At each anniversary. `net_values` are today's values, at `earning`, of what comes in during each year."""
    arrived = sum((np.pad(each, (1, years))[: years + 1] for each in net_values), np.zeros(years + 1))
    return (assets + arrived.cumsum()) * earning.at(np.arange(years + 1.0))


def spot_rates_later(index: Index, years: float, terms: Floats) -> Floats:
    """What the forward rates make the spot rates after so many `years`."""
    return (index.at(years + terms) / index.at(years)) ** (1 / terms) - 1


def date_after(start: date, years: float) -> date:
    return day_at_age(np.array([start], "datetime64[D]"), np.array([years]))[0].item()


def years_between(start: date, end: date) -> float:
    return float(exact_age(np.array([start], "datetime64[D]"), end)[0])


def end_of_year_holding(day: date, year_end: date) -> date:
    """Only the day and month of `year_end` count. One at the end of February stays there."""
    month = year_end.month
    last = 31 if year_end.day == monthrange(year_end.year, month)[1] else year_end.day
    ends = (date(year, month, min(last, monthrange(year, month)[1])) for year in (day.year, day.year + 1))
    return next(end for end in ends if end >= day)
