"""How a pension of 1 grows, by projection year (rows) and model point (columns).

None of it depends on mortality, so it lasts through an edit to that, and every scenario shares it.
"""

import numpy as np

from calc.arrays import Floats, running
from calc.caching import cached
from calc.valuation.indices import Index
from calc.valuation.model_points import Points

ByAge = tuple[float, ...]


def each_year(years: int) -> Floats:
    return np.arange(years, dtype=float)[:, None]


@cached(48)
def waiting(points: Points, years: int) -> Floats:
    """The part of each year that is before retirement."""
    return np.clip(points.wait_months / 12 - each_year(years), 0, 1)


def by_age(points: Points, years: int, table: ByAge) -> Floats:
    return np.array(table).take(np.floor(points.age).astype(np.int64) + np.arange(years)[:, None], mode="clip")


@cached(32)
def while_waiting(points: Points, years: int, table: ByAge) -> Floats:
    """The table's rates, for the part of each year that is before retirement."""
    return by_age(points, years, table) * waiting(points, years)


@cached(16)
def promotion(points: Points, years: int, pay_scale: ByAge) -> Floats:
    """The pay scale's effect by the start of each year, which stops at retirement."""
    if not any(pay_scale):
        return np.ones((years + 1, 1))
    return from_yearly((1 + by_age(points, years, pay_scale)) ** waiting(points, years))


@cached(64)
def increases_after_retirement(points: Points, years: int, increase: Index) -> Floats:
    year = each_year(years)
    if not points.years_waiting:
        return increase.at(year)
    wait, early = points.wait_months / 12, slice(points.years_waiting)
    increases = increase.at(year) * (1 / increase.at(wait))
    np.copyto(increases[early], 1.0, where=year[early] < wait)
    return increases


@cached(96)
def amounts(points: Points, years: int, growth: Index, increase: Index, pay_scale: ByAge = ()) -> Floats:
    """A(k), with `growth` and the `pay_scale` until retirement, and the `increase` after it."""
    increases = increases_after_retirement(points, years, increase)
    if not points.years_waiting:
        return increases
    wait, early = points.wait_months / 12, each_year(years)[: points.years_waiting]
    before, at_retirement = growth.at(early), growth.at(wait)
    if (own := points.own_growth) is not None:
        before, at_retirement = before * np.exp(early * np.log1p(own)), at_retirement * (1 + own) ** wait
    if any(pay_scale):
        promoted = promotion(points, years, pay_scale)
        before, at_retirement = before * promoted[: len(early)], at_retirement * promoted[-1]
    found = at_retirement * increases
    np.copyto(found[: len(early)], before, where=early + 1 <= wait)
    return found


@cached(32)
def at_exit(points: Points, years: int, growth: Index, pay_scale: ByAge = ()) -> Floats:
    """On leaving service in each year. Exits fall half way through the part of it that is worked."""
    year, promoted = np.arange(years)[:, None], promotion(points, years, pay_scale)
    by_months = growth.at(each_year(years)) * (1 + growth.yearly(years))[:, None] ** (np.arange(13) / 24)
    places = np.clip(points.wait_months + year, 13 * year, 13 * year + 12)
    return by_months.take(places, mode="clip") * np.sqrt(promoted[:-1] * promoted[1:])


def from_yearly(factors: Floats) -> Floats:
    """Their running product, from 1."""
    return running(np.multiply, np.vstack([np.ones(factors.shape[1]), factors]))
