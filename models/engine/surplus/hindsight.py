"""The last valuation's rises, with what has become known since in place of what was assumed."""

from dataclasses import dataclass, replace
from functools import cached_property

from calc.arrays import Dates, Floats, Ints
from calc.surplus.period import Period
from calc.valuation.indices import Index
from models.engine.valuation.rises import Rises, rises_of
from models.scheme.basis import Basis
from models.scheme.compensation import increase_of
from models.scheme.job import Job


@dataclass(frozen=True)
class Hindsight(Rises):
    """`now` are the rises of the second valuation, which has the Orders made since.

    `given` has the rises of pensions in payment, from the next after the first valuation.
    """

    now: Rises
    given: Index
    leavers: Index

    def from_leaving(self, left: Dates, born: Dates, sexes: Ints, to: Dates) -> Floats:
        return self.now.from_leaving(left, born, sexes, to)

    @cached_property
    def in_payment(self) -> tuple[float, Index]:
        return self.from_next_rise(self.given)

    @cached_property
    def for_leavers(self) -> Index:
        return self.leavers


def with_hindsight(
    then: Job, now: tuple[Rises, ...], actual: Basis, given: frozenset[str], period: Period
) -> tuple[Hindsight, ...]:
    """`given` names the rates of `actual` that are known, to which floors and caps apply without volatility."""
    certain = actual.changed(inflation_volatility=0.0)
    found = list[Hindsight]()
    for assumed, later, unsure, sure in zip(
        rises_of(then, then.headline), now, rises_of(then, actual), rises_of(then, certain), strict=True
    ):
        tranche = assumed.tranche
        rule = increase_of(tranche, actual) if assumed.compensation else tranche.increase
        rose, grew = (sure if each.index in given else unsure for each in (rule, tranche.revaluation))
        is_given = rule.index in given or rose.increase != assumed.increase
        increase, in_payment = _increases(assumed, later, rose.increase, is_given, period)
        growth = assumed.growth if tranche.revaluation.is_statutory else grew.growth
        paths = vars(replace(assumed, growth=growth, increase=increase))
        found.append(Hindsight(**paths, now=later, given=in_payment, leavers=grew.for_leavers))
    return tuple(found)


def _increases(assumed: Rises, now: Rises, actual: Index, is_given: bool, period: Period) -> tuple[Index, Index]:
    """Over the period, and then as the second valuation assumes: without its known next rise, and with it."""
    first = assumed.next_rise.year
    years = period.years if assumed.month is None else now.next_rise.year - first
    known = [now.known_in(first + year) for year in range(years)]
    if not (assumed.month or assumed.tranche.revaluation.is_gmp) and {*known, now.known_next} == {None}:
        return actual, actual  # nothing then depends on the years that follow
    rates = zip(actual.yearly(years).tolist(), known, strict=True)
    past = [rate if is_given or entered is None else entered for rate, entered in rates]
    return Index((*past, *now.increase.rates)), Index((*past, *now.coming.rates))
