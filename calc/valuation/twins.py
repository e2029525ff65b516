"""The extra pension that method B of GMP equalisation pays, and what it is worth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.progress import checkpoint
from calc.valuation.benefits import Shape
from calc.valuation.chances import all_years, chances_of
from calc.valuation.discounting import discount_factors
from calc.valuation.equalisation import method_b
from calc.valuation.indices import Index
from calc.valuation.lives import Lives, Terms
from calc.valuation.model_points import POINTS_IN_BATCH, Points
from calc.valuation.streams import Stream


@dataclass(frozen=True, eq=False)
class Pension:
    """By member: it is `amount` a year when it starts, and is paid between two numbers of months from now."""

    amount: Floats
    start: Ints
    stop: Ints
    increase: Index

    @classmethod
    def of(cls, lives: Lives, terms: Terms, among: Ints, members: int) -> "Pension":
        """`among` has the places of these lives among so many `members`."""
        amount, start, stop = np.zeros(members), np.zeros(members, np.int64), np.zeros(members, np.int64)
        years = lives.wait_months / 12
        amount[among] = lives.total(Shape.PENSION) * Index.of(terms.growth).at(years) * (1 + lives.own_growth) ** years
        start[among], stop[among] = lives.wait_months, lives.stop_months
        return cls(amount, start, stop, Index.of(terms.increase))

    def by_year(self, years: int, chosen: slice) -> Floats:
        """What is paid in each year to someone who lives through it."""
        year, start, stop = np.arange(years, dtype=float)[:, None], self.start[chosen] / 12, self.stop[chosen] / 12
        risen = np.where(year < start, 1, self.increase.at(year) / self.increase.at(start))
        return self.amount[chosen] * risen * np.maximum(np.minimum(year + 1, stop) - np.maximum(year, start), 0)


@dataclass(frozen=True, eq=False)
class Extra:
    """`payments` are by year and period, and `values` by member."""

    payments: Floats
    values: Floats


def extra_by_method_b(
    lives: Lives, terms: Terms, own: Sequence[Pension], twin: Sequence[Pension], discount: Index
) -> Extra:
    """Each year's extra is spread over that year. A spouse has their share of it once the member has died."""
    everyone = Points.of(lives)
    payments, values = np.zeros((all_years(everyone, terms), terms.timing.per_year)), np.zeros(len(lives.age))
    for first in range(0, len(values), POINTS_IN_BATCH):
        checkpoint()
        batch = slice(first, first + POINTS_IN_BATCH)
        chances = chances_of(everyone[batch], terms)
        years, paid = chances.years, chances.alive
        if terms.spouse_mortality is not None:
            deaths = -np.diff(paid, axis=0) * (1 if chances.spouse_weights is None else chances.spouse_weights)
            dead = np.vstack([np.zeros(paid.shape[1]), deaths]).cumsum(axis=0)
            paid = paid + lives.spouse_share[batch] * dead * chances.spouse_alive
        ours, theirs = (np.sum([each.by_year(years, batch) for each in side], axis=0) for side in (own, twin))
        extra = method_b(ours, theirs)
        stream = Stream(extra * paid[:-1], extra * paid[1:], terms.timing)
        payments[:years] += stream.payments(np.ones(extra.shape[1]))
        values[batch] = stream.values(discount_factors(discount, years, terms.timing))
    return Extra(payments, values)
