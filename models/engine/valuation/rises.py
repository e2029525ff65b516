"""How each tranche rises on one basis: from leaving, until retirement, and in payment."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np

from calc.arrays import Dates, Floats, Ints
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR, anniversaries, calendar_time
from calc.statutory.by_year import ByYear
from calc.statutory.gmp import SIXTH_OF_APRIL, Gmp, tax_year
from calc.statutory.orders import HIGHER_CAP, statutory_factor
from calc.valuation.deferment import capped_overall
from calc.valuation.indices import Index
from calc.valuation.lives import wait_in_months
from models.scheme.basis import Basis
from models.scheme.benefits import WHOLE_PENSION, Benefits, Tranche
from models.scheme.compensation import FIRST_PRE_1997_INCREASE, increase_of, is_before_1997, revaluation_of
from models.scheme.economy import earnings_of, inflation_of, path_of
from models.scheme.job import Job
from models.scheme.statutory_tables import StatutoryTables, statutory_tables

_MID_SEPTEMBER, _APRIL = 8.5 / 12, SIXTH_OF_APRIL / 365


@dataclass(frozen=True)
class CompensationRises:
    """Revaluation follows `prices`, within a `cap`. The `scheme` revalues up to the valuation date."""

    scheme: "Rises"
    prices: Index
    cap: float
    share_rising: float


@dataclass(frozen=True)
class Rises:
    """`growth` and `increase` are as assumed. `future` is what stands in for statutory rates not yet published."""

    tranche: Tranche
    on: date
    tables: StatutoryTables
    growth: Index
    increase: Index
    future: Index | None
    month: int | None
    published: bool
    compensation: "CompensationRises | None" = field(default=None, kw_only=True)

    @cached_property
    def next_rise(self) -> date:
        """Of a pension that is in payment."""
        on = self.on
        if self.month is None:
            return on + (date(on.year + 1, on.month, 1) - date(on.year, on.month, 1))
        return date(on.year + (self.month <= on.month), self.month, 1)

    @cached_property
    def known_next(self) -> float | None:
        """The rate of that rise, if it has been entered or, where that is asked for, published."""
        return self.known_in(self.next_rise.year)

    def known_in(self, year: int) -> float | None:
        if self.compensation:
            return None
        return dict(self.tranche.known_increases.points).get(year, self._published_in(year))

    @property
    def published_next(self) -> float | None:
        return self._published_in(self.next_rise.year)

    def _published_in(self, year: int) -> float | None:
        """By the last September's rate that is out before the rise."""
        return self._published.get(year - (self.next_rise.month < 11))

    @property
    def coming(self) -> Index:
        """The rises of a pension in payment, from the next."""
        return self.increase if self.known_next is None else self.increase.starting_at(self.known_next)

    @cached_property
    def in_payment(self) -> tuple[float, Index]:
        """For pensioners and dependants: the first year's level against today's pension, and the rises from that."""
        return self.from_next_rise(self.coming)

    def from_next_rise(self, increase: Index) -> tuple[float, Index]:
        if self.month is None:
            return 1.0, increase
        return increase.rising_after(round((self.next_rise - self.on).days / DAYS_IN_YEAR * 12) / 12)

    @cached_property
    def for_leavers(self) -> Index:
        """The revaluation of those who leave service in future."""
        if self.compensation or self.tranche.revaluation.index != "gmp-fixed":
            return self.growth
        return Index.of(float(self.fixed_rates.rate(tax_year(np.array([self.on], "datetime64[D]")))[0]))

    def own_growth(self, left: Dates) -> Floats | float:
        is_fixed = self.tranche.revaluation.index == "gmp-fixed" and not self.compensation
        return self.fixed_rates.rate(tax_year(left)) if is_fixed else 0.0

    def from_leaving(self, left: Dates, born: Dates, sexes: Ints, to: Dates) -> Floats:
        """F(D), for a rule that covers the past."""
        rule, today = self.tranche.revaluation, np.datetime64(self.on)
        if paid := self.compensation:
            years = wait_in_months(np.zeros(len(to)), (to - today) / np.timedelta64(1, "D") / DAYS_IN_YEAR) / 12
            so_far = paid.scheme.from_leaving(left, born, sexes, np.minimum(to, today))
            return so_far * capped_overall(paid.prices, paid.cap, years)
        if rule.index == "statutory":
            return statutory_factor(left, to, self.september, HIGHER_CAP if rule.cap is None else rule.cap)
        if not rule.is_gmp:
            return self.growth.at(anniversaries(left, to).astype(float))
        gmp = Gmp.of(left, born, sexes)
        return self.to_gmp_age(gmp, to) * gmp.late(to, self.late_increases)

    def to_gmp_age(self, gmp: Gmp, to: Dates) -> Floats:
        """Or to any earlier day."""
        match self.tranche.revaluation.index:
            case "gmp-fixed":
                return gmp.fixed(to, self.fixed_rates)
            case "gmp-limited":
                return gmp.limited(to, self.orders)
        return gmp.section_148(to, self.orders)

    @cached_property
    def september(self) -> ByYear:
        assert self.future is not None
        return ByYear.of(self.tables.septembers_known(self.on), self.future, calendar_time(self.on), _MID_SEPTEMBER)

    @cached_property
    def orders(self) -> ByYear:
        assert self.future is not None
        return ByYear.of(self.tables.orders_known(self.on), self.future, calendar_time(self.on), _APRIL)

    @cached_property
    def fixed_rates(self) -> ByYear:
        rates = self.tables.gmp_fixed_rates
        return ByYear.of(rates, Index.of(rates[max(rates)]), calendar_time(self.on), _APRIL)

    @cached_property
    def late_increases(self) -> ByYear:
        """Each April's, for a GMP that is postponed."""
        entered = {int(year): rate for year, rate in self.tranche.known_increases.points if year <= self.next_rise.year}
        known = {year + 1: rate for year, rate in self._published.items()} | entered
        return ByYear.of(known, self.increase, calendar_time(self.on), _APRIL)

    @cached_property
    def _published(self) -> dict[int, float]:
        """The rise that follows from each September's rate."""
        rule = self.tranche.increase
        if not self.published or rule.index != "cpi":
            return {}
        known = self.tables.septembers_known(self.on)
        return dict(zip(known, Index(tuple(known.values())).limited(rule.floor, rule.cap).rates, strict=False))


def rises_of(job: Job, basis: Basis) -> tuple[Rises, ...]:
    """In the order of the tranches."""
    own = _rises(basis, job.benefits_of(basis), job.scheme.valuation_date, statutory_tables(job.statutory))
    return _compensating(basis, own) if basis.compensation else own


@cached(16)
def _compensating(basis: Basis, own: tuple[Rises, ...]) -> tuple[Rises, ...]:
    def instead(rises: Rises) -> Rises:
        tranche, on, revaluation = rises.tranche, rises.on, revaluation_of(rises.tranche)
        increase, share = path_of(increase_of(tranche, basis), basis, basis.increase), 1.0
        if is_before_1997(tranche) and basis.pre_1997_increases:
            increase = increase.after_level_years(max(0, FIRST_PRE_1997_INCREASE - on.year - 1))
            share = basis.pre_1997_share
        prices = inflation_of(basis, "cpi") or Index.of(basis.revaluation)
        paid = CompensationRises(rises, prices, revaluation.cap or HIGHER_CAP, share)
        growth = path_of(revaluation, basis, basis.revaluation)
        return _shared(tranche, on, rises.tables, growth, increase, rises.future, 1, False, compensation=paid)

    return tuple(map(instead, own))


@cached(64)
def _rises(basis: Basis, benefits: Benefits, on: date, tables: StatutoryTables) -> tuple[Rises, ...]:
    def future(tranche: Tranche) -> Index | None:
        if tranche.revaluation.index == "statutory":
            return inflation_of(basis, "cpi") or Index.of(basis.revaluation)
        return earnings_of(basis) if tranche.revaluation.index in ("gmp-section-148", "gmp-limited") else None

    return tuple(
        _shared(
            each,
            on,
            tables,
            path_of(each.revaluation, basis, basis.revaluation),
            path_of(each.increase, basis, basis.increase),
            future(each),
            benefits.increase_month,
            benefits.published_increases,
        )
        for each in benefits.tranches or (WHOLE_PENSION,)
    )


# A change of mortality or of discount rate then repeats none of their workings.
_shared = cached(256)(Rises)
