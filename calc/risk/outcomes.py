"""What pensions in payment cost for each year of death, by the valuation's own rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints, distinct_rows
from calc.mortality.survival import survival
from calc.valuation.benefits import Shape
from calc.valuation.discounting import discount_factors
from calc.valuation.indices import Index, Rate
from calc.valuation.lives import Lives, Terms
from calc.valuation.projection import horizon
from calc.valuation.streams import MID_YEAR
from calc.valuation.timing import TIMINGS, Timing


@dataclass(frozen=True, eq=False)
class Holding:
    """One tranche of some pensions in payment. `owners` numbers each life, the same in every tranche."""

    owners: Ints
    lives: Lives
    terms: Terms


@dataclass(frozen=True, eq=False)
class Pensioners:
    """`married` is each life's chance of having a spouse."""

    holdings: Sequence[Holding]
    married: Floats
    discount: Rate

    @cached_property
    def pensions(self) -> Floats:
        """As paid today."""
        paid = ((held.owners, held.lives.pension * (held.lives.wait_months == 0)) for held in self.holdings)
        found = (np.bincount(owners, pensions, len(self.married)) for owners, pensions in paid)
        return np.sum(list(found), axis=0, dtype=float)

    @cached_property
    def years(self) -> int:
        return max(
            horizon(held.lives.age, held.lives.spouse_age, int(np.max(held.lives.guarantee_months)), held.terms)
            for held in self.holdings
        )


@dataclass(frozen=True, eq=False)
class Payments:
    """Amounts by life that share one rate of increase. `paid_for` is the years paid, by life and year of death."""

    own: Floats
    spouse: Floats
    paid_for: Floats
    increase: Floats
    share_of_last_year: float


class Outcomes:
    """Tables by life (rows) and year. If a member dies in year K and their spouse in year J, the cost is

    own[K] + grant[K] + spouse[max(J, K)] - spouse[K].

    As in the valuation, deaths fall evenly through a year. Having no spouse is the same as J being nil. Where the
    proportion married applies at death, the chance that J is k or more is `spouse_alive[k]` × `spouse_weights[K]`.
    """

    def __init__(self, everyone: Pensioners, chosen: Ints, *, with_payments: bool = True) -> None:
        count, years = len(chosen), everyone.years
        self.alive, self.spouse_alive = np.zeros((2, count, years + 1))
        self.own, self.spouse = np.zeros((2, count, years))
        self.grants = np.zeros(count)
        self.spouse_weights: Floats | None = None
        self.payments: list[Payments] = []
        self._everyone, self._chosen, self._with_payments = everyone, chosen, with_payments
        row_of = np.full(len(everyone.married), -1)
        row_of[chosen] = np.arange(count)
        for held in everyone.holdings:
            if len(among := np.flatnonzero(row_of[held.owners] >= 0)):
                self._add(held, among, row_of[held.owners[among]])
        self.grant = np.outer(
            self.grants, discount_factors(everyone.discount, years, TIMINGS["monthly-advance"])[:, MID_YEAR]
        )

    def moments(self, *scales: Floats) -> list[tuple[float, float]]:
        """The mean and variance of the total cost, for each of the `scales` by life of all but the grants."""
        dying = -np.diff(self.alive[:, :-1], append=0)

        def to_follow(cost: Floats) -> Floats:
            """The mean of cost[max(J, K)] - cost[K], for each K."""
            later = np.zeros(cost.shape)
            later[:, :-1] = (np.diff(cost) * self.spouse_alive[:, 1:-1])[:, ::-1].cumsum(axis=1)[:, ::-1]
            return later if self.spouse_weights is None else later * self.spouse_weights

        spouse = to_follow(self.spouse)
        of_spouse = np.einsum("ij,ij->i", dying, to_follow(self.spouse**2) - (2 * self.spouse + spouse) * spouse)
        pensions, found = self.own + spouse, []
        for scale in scales:
            cost = scale[:, None] * pensions + self.grant
            mean = np.einsum("ij,ij->i", dying, cost)
            found.append(
                (mean.sum(), (np.einsum("ij,ij->i", dying, cost * cost) - mean**2 + scale**2 * of_spouse).sum())
            )
        return found

    def _add(self, held: Holding, among: Ints, rows: Ints) -> None:
        lives, terms, years = held.lives, held.terms, self._everyone.years
        own, spouse, grant = (
            lives.total(shape, among)
            for shape in (Shape.PENSION, Shape.SPOUSES_PENSION, Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT)
        )
        if not self.alive[rows, 0].all():
            self.alive[rows] = survival(terms.mortality, lives.age[among], terms.time, years).T
        married = self._everyone.married[self._chosen[rows]]
        spouse = np.divide(spouse, married, out=np.zeros(len(rows)), where=married > 0)
        if terms.spouse_mortality is None:
            spouse[:] = 0
        elif not self.spouse_alive[rows[spouse > 0], 0].all():
            alive = survival(terms.spouse_mortality, lives.spouse_age[among], terms.time, years).T
            self.spouse_alive[rows] = alive * married[:, None]
            if np.any(lives.married_months):
                sex, months = (
                    np.broadcast_to(each, lives.age.shape)[among] for each in (lives.sex, lives.married_months)
                )
                self.spouse_weights = np.ones(self.own.shape) if self.spouse_weights is None else self.spouse_weights
                self.spouse_weights[rows] = terms.marriage.by_year(lives.age[among], sex, months, alive.T).T

        timing, increase = terms.timing, Index.of(terms.increase).at(np.arange(years, dtype=float))
        stop, certain = (
            np.broadcast_to(each, lives.age.shape)[among] for each in (lives.stop_months, lives.guarantee_months)
        )
        self.grants[rows] += grant
        if (wait := lives.wait_months[among]).any():
            self._pay_after(wait, rows, own, spouse, stop, terms)
        else:
            self._pay(rows, own, spouse, increase, timing, (np.minimum(certain, stop), stop))

    def _pay_after(self, wait: Ints, rows: Ints, own: Floats, spouse: Floats, stop: Ints, terms: Terms) -> None:
        """A step-up: level from its start to the end of that year, and rising from there.

        The spouse's has its rises from the year of death, if that is sooner. What that adds is taken at its mean.
        """
        years, timing, path = np.arange(self._everyone.years, dtype=float), terms.timing, Index.of(terms.increase)
        increase, level, today = path.at(years), np.ones(len(years)), 1 / path.at(wait / 12)
        year_end, nil = -(-wait // 12) * 12, np.zeros(len(rows))
        for_life = self._pay(rows, own * today, spouse * today, increase, timing, (0 * wait, stop))
        for amounts, rises, until in ((-own * today, increase, year_end), (own, level, year_end), (-own, level, wait)):
            self._pay(rows, amounts, nil, rises, timing, (0 * wait, np.minimum(until, stop)))
        alive = self.spouse_alive[rows]
        dying = -np.diff(alive, axis=1) * for_life
        widowed = dying.sum(axis=1, keepdims=True) - dying.cumsum(axis=1) - alive[:, 1:] * for_life
        self.own[rows] += spouse[:, None] * (12 * years < wait[:, None]) * (1 / increase - today[:, None]) * widowed

    def _pay(
        self, rows: Ints, own: Floats, spouse: Floats, increase: Floats, timing: Timing, months: tuple[Ints, Ints]
    ) -> Floats:
        """`months` are those guaranteed, and until the end. Gives the cost of 1 for life, by year of death."""
        years, (certain, stop) = self._everyone.years, months
        worth = discount_factors(self._everyone.discount, years, timing) * increase[:, None]
        self.own[rows] += own[:, None] * _by_year_of_death(worth, timing, certain, stop)
        for_life = _by_year_of_death(worth, timing, np.array([0]), np.array([12 * years]))
        self.spouse[rows] += spouse[:, None] * for_life
        if not self._with_payments:
            return for_life

        paid = next((each for each in self.payments if self._can_join(each, increase, rows)), None)
        if paid is None:
            last = float(1 - timing.times.mean())
            paid = Payments(np.zeros(len(self.own)), np.zeros(len(self.own)), np.zeros(self.own.shape), increase, last)
            self.payments.append(paid)
        paid.own[rows], paid.spouse[rows] = own, spouse
        paid.paid_for[rows] = _by_year_of_death(np.ones(worth.shape), timing, certain, stop)
        return for_life

    @staticmethod
    def _can_join(paid: Payments, increase: Floats, rows: Ints) -> bool:
        return np.array_equal(paid.increase, increase) and not (paid.own[rows].any() or paid.spouse[rows].any())


def _by_year_of_death(worth: Floats, timing: Timing, certain: Ints, stop: Ints) -> Floats:
    """Of 1 a year, paid for `certain` months and then while alive until `stop`, given each period's `worth`."""
    years, (examples, kinds) = len(worth), distinct_rows(certain, stop)
    certain, stop = certain[examples], stop[examples]

    def until(months: Ints, weights: Floats) -> Floats:
        ends = np.minimum(months, 12 * years)
        last = np.minimum(ends // 12, years - 1)
        found = weights.sum(axis=1) * (np.arange(years) < last[:, None])
        found[np.arange(len(ends)), last] = (weights[last] * (1 - timing.share_after(ends - 12 * last).T)).sum(axis=1)
        return found / timing.per_year

    guaranteed = until(certain, worth)
    in_full = until(stop, worth) - guaranteed
    missed = until(stop, worth * timing.times) - until(certain, worth * timing.times)
    return (guaranteed.sum(axis=1, keepdims=True) + in_full.cumsum(axis=1) - missed)[kinds]
