"""The valuation's payments, in groups that rise alike, so that every later date can share them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints
from calc.dates import anniversaries, day_at_age, day_numbers, year_of
from calc.statutory.by_year import FIRST_YEAR, ByYear
from calc.statutory.gmp import gmp_ages
from calc.statutory.orders import FIRST_LEAVERS, HIGHER_CAP, order_factor
from calc.valuation.deferment import in_payment_after
from calc.valuation.indices import Index
from calc.valuation.lives import Terms
from calc.valuation.pensions import timing_of
from calc.valuation.rolling import NUDGE, Waits, years_between
from calc.valuation.timing import TIMINGS, Timing
from models.engine.roll_forward.outlook import YEARS, Driver, Outlook
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.engine.valuation.revaluation import Deferment
from models.engine.valuation.rises import Rises, rises_of
from models.engine.valuation.terms import in_service_growth
from models.scheme.basis import Basis
from models.scheme.benefits import Rule
from models.scheme.compensation import increase_of, revaluation_of
from models.scheme.members import ACTIVE, PENSIONER, STATUSES, Members
from models.scheme.scheme import Scheme

# By the timing of each kind of payment, and then by year and period.
Paid = dict[Timing, Floats]
_AS_THE_BASIS = Rule(index="basis")


@dataclass(frozen=True)
class Kind:
    """What a part's payments follow. With `orders`, the growth is September's, and is capped over the whole period."""

    rises: Rises
    in_payment: bool
    increase: Driver | None
    growth: Driver | None = None
    leavers: Driver | None = None
    orders: bool = False
    # A deferred GMP, which has its increases from GMP age even if it starts later.
    postponed: bool = False


@dataclass(frozen=True, eq=False)
class Flow:
    """`parts` each come with their loading for GMP equalisation."""

    kind: Kind
    parts: tuple[tuple[Part, Terms, float], ...]
    members: Members

    @cached_property
    def paid(self) -> Paid:
        return self._paid(lambda terms: terms)

    def tilted(self, tilt: Index) -> Paid:
        """With that much more growth until each benefit starts, which is how a second discount rate is allowed for."""
        if self.kind.in_payment:
            return self.paid
        return self._paid(lambda terms: terms.discounted_before_retirement(0.0, tilt))

    def factors(self, outlook: Outlook) -> Floats:
        """For each year's payments."""
        kind = self.kind
        rises, growth, leavers = map(outlook.change, (kind.increase, kind.growth, kind.leavers))
        if not (rises.any() or growth.any() or leavers.any()):
            return np.ones(YEARS)
        if kind.in_payment:
            assert kind.increase is not None
            rises[0] *= kind.rises.known_next is None
            # A year's payments have its own rise for as much of the year as follows that.
            return np.exp(rises.cumsum() - rises * kind.increase.first)
        grown = self._by_orders(growth) if kind.orders else _running(growth)
        if kind.postponed:
            grown = grown[:YEARS] + self._while_postponed(_running(rises))
        return self._waits.factors(grown, _running(leavers), _running(rises))

    def _paid(self, changed: Callable[[Terms], Terms]) -> Paid:
        found: Paid = {}
        for part, terms, loading in self.parts:
            for benefit, paid in part.payments(changed(terms)).items():
                total = found.setdefault(timing_of(benefit, terms.timing), np.zeros((YEARS, paid.shape[1])))
                total[: len(paid)] += loading * paid[:YEARS]
        return found

    @cached_property
    def _waits(self) -> Waits:
        faster, slower = (Index.of(float(np.expm1(force))) for force in (NUDGE, -NUDGE))

        def for_leavers(terms: Terms) -> Terms:
            if (service := terms.service) is None:
                return terms
            return replace(terms, service=replace(service, leaver_growth=Index.of(service.leaver_growth) * faster))

        leavers = self._paid(for_leavers) if self.kind.leavers else self.paid
        found = (self.paid, self.tilted(faster), self.tilted(slower), leavers)
        return Waits.of(*(sum((each.sum(axis=1) for each in paid.values()), np.zeros(YEARS)) for paid in found))

    @cached_property
    def _starts(self) -> tuple[Floats, Floats, Floats]:
        """Each member's years to retirement and to GMP age, and pension at retirement."""
        found = []
        for part, terms, _ in self.parts:
            lives, waits = part.lives, part.lives.wait_months / 12
            at_start = in_payment_after(lives, lives.wait_months, Index.of(terms.growth), Index.of(0.0))
            found.append((waits, gmp_ages(self.members.sex[part.positions]) - lives.age, at_start))
        waits, until_due, pensions = (np.concatenate(each) for each in zip(*found, strict=True))
        return waits, until_due, pensions

    @cached_property
    def _deferments(self) -> tuple[Ints, Ints]:
        """Each member's first September and years of revaluation."""
        found = []
        for part, _, _ in self.parts:
            assert part.starting_ages is not None
            own = Deferment(self.members, part.positions, self.kind.rises)
            retires = day_at_age(own.born, part.starting_ages)
            is_revalued = (own.left >= FIRST_LEAVERS) & (self.members.status[part.positions] != PENSIONER)
            years = anniversaries(own.left, retires) * is_revalued
            found.append((year_of(day_numbers(retires)) - years, years))
        first, years = (np.concatenate(each) for each in zip(*found, strict=True))
        return first, years

    def _by_orders(self, change: Floats) -> Floats:
        rises = self.kind.rises
        cap = HIGHER_CAP if rises.tranche.revaluation.cap is None else rises.tranche.revaluation.cap
        rates = np.array(rises.september.rates)
        later = rates[_next_september(rises.on).year - FIRST_YEAR :][:YEARS]
        later += (1 + later) * np.expm1(change[: len(later)])
        old, new = (
            order_factor(*self._deferments, each, cap) for each in (rises.september, ByYear(tuple(rates.tolist())))
        )
        return self._by_year_of_starting(new / old)

    def _while_postponed(self, increases: Floats) -> Floats:
        (waits, until_due, _), years = self._starts, np.arange(len(increases))
        start, end = (np.interp(each, years, increases) for each in (np.minimum(until_due, waits), waits))
        return self._by_year_of_starting(np.exp(end - start))

    def _by_year_of_starting(self, factors: Floats) -> Floats:
        """The change in the logarithm of the pensions at retirement, from a factor for each member's."""
        waits, _, pensions = self._starts
        old, new = (np.bincount(np.rint(waits).astype(np.int64), each) for each in (pensions, pensions * factors))
        held = np.flatnonzero(old > 0)
        return np.interp(np.arange(YEARS), held, np.log(new[held] / old[held])) if len(held) else np.zeros(YEARS)


def flows_of(scheme: Scheme, valuation: Valuation) -> list[Flow]:
    return _grouped(scheme, valuation.basis, valuation.parts, valuation.basis.loadings)


def accruing_in(scheme: Scheme, basis: Basis, year: int) -> list[Flow]:
    """What is earned in that year, counted from 0, by those of today's actives who are still in service."""
    valuation, parts = value(scheme, basis, next_year=True), []
    for part, terms in valuation.parts:
        design, lives = part.design, part.lives
        assert design is not None
        if part.is_fund and design.design == "money-purchase" and design.future_contributions:
            continue  # the valuation has these already
        waits = lives.wait_months / 12
        share = np.clip(waits - year, 0, 1) / np.clip(waits, 1 / 12, 1)
        if service := terms.service:
            ages = lives.age.astype(np.int64) + np.arange(year)[:, None]
            exits = sum(np.take(table, ages, mode="clip") for table in (service.withdrawal, service.ill_health))
            share = share * np.prod(1 - exits, axis=0)
        if design.design != "final-salary":
            share = share * (1 + basis.salary_growth) ** year / in_service_growth(design, basis).at(float(year))
        parts.append((part.holding(lives.times(share)), terms))
    return _grouped(scheme, valuation.basis, parts, {})


def _grouped(
    scheme: Scheme, basis: Basis, parts: Iterable[tuple[Part, Terms]], loadings: dict[str, float]
) -> list[Flow]:
    rises = {each.tranche: each for each in rises_of(scheme.job, basis)}
    found: dict[Kind, list[tuple[Part, Terms, float]]] = {}
    for part, terms in parts:
        kind = _kind(part, rises.get(part.tranche) or next(iter(rises.values())), basis)
        found.setdefault(kind, []).append((part, terms, 1 + loadings.get(STATUSES[part.status], 0.0)))
    return [Flow(kind, tuple(own), scheme.members) for kind, own in found.items()]


def _kind(part: Part, rises: Rises, basis: Basis) -> Kind:
    tranche, design = part.tranche, part.design
    if part.is_fund and design:
        fund = Driver(design.growth, "discount" if design.design == "money-purchase" else "revaluation")
        return Kind(rises, False, Driver(_AS_THE_BASIS, "increase", 1.0, 1), fund)
    rule = increase_of(tranche, basis) if rises.compensation else tranche.increase
    first = years_between(rises.on, rises.next_rise) if rises.month else 1.0
    increase = None if part.is_level else Driver(rule, "increase", first, 1)
    if part.is_step_up or part.status >= PENSIONER:
        return Kind(rises, not part.is_step_up, increase)
    deferred = Driver(revaluation_of(tranche) if rises.compensation else tranche.revaluation, "revaluation")
    if part.status == ACTIVE and not basis.actives_leave:
        growth = Driver(_AS_THE_BASIS, "salary_growth")
        if design and design.design == "career-average":
            growth = Driver(design.growth, "revaluation")
        return Kind(rises, False, increase, growth, deferred if basis.decrements.has_tables else None)
    if tranche.revaluation.index == "statutory" and not rises.compensation:
        september = Driver(Rule(index="cpi"), "revaluation", years_between(rises.on, _next_september(rises.on)), 1)
        return Kind(rises, False, increase, september, orders=True)
    return Kind(rises, False, increase, deferred, postponed=tranche.revaluation.is_gmp and not rises.compensation)


def method_b_flow(valuation: Valuation) -> Paid:
    """The extra pensions of GMP equalisation, which are rolled forward as the valuation projected them."""
    timing, total = TIMINGS[valuation.basis.timing], np.zeros((YEARS, TIMINGS[valuation.basis.timing].per_year))
    for paid in valuation.equalisation_payments[-len(valuation.twins) :] if valuation.twins else ():
        total[: len(paid["own"])] += paid["own"][:YEARS]
    return {timing: total}


def _next_september(on: date) -> date:
    """The day by which its rate is known."""
    return date(on.year + (on >= date(on.year, 10, 31)), 10, 31)


def _running(yearly: Floats) -> Floats:
    return np.append(0.0, yearly.cumsum())
