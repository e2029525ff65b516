"""A scheme's members valued on one basis."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.valuation import pensions
from calc.valuation.indices import Index
from calc.valuation.lives import Service, Terms
from calc.valuation.timing import TIMINGS
from calc.valuation.totals import Discounted, yearly_cashflows
from models.engine.valuation.parts import BenefitRules, Part, parts_of
from models.scheme.basis import Basis
from models.scheme.benefits import Design
from models.scheme.decrements import BySex, at_every_age
from models.scheme.economy import discount_of, path_of
from models.scheme.members import ACTIVE, PENSIONER, SEXES, STATUSES
from models.scheme.mortality.rates import mortality_for
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Valuation:
    """Some or all of the members, with the terms that each part of them is valued on. Only the `whole` has expenses."""

    basis: Basis
    parts: tuple[tuple[Part, Terms], ...]
    whole: bool = False

    def by_status(self) -> dict[str, "Valuation"]:
        """Each status that has any members."""
        found = self.split(lambda part: STATUSES[part.status])
        return {name: found[name] for name in STATUSES if name in found}

    def in_payment(self) -> "Valuation":
        return self.only(lambda part: part.status >= PENSIONER)

    def split(self, name_of: Callable[[Part], str]) -> dict[str, "Valuation"]:
        parts: dict[str, list[tuple[Part, Terms]]] = {}
        for part, terms in self.parts:
            parts.setdefault(name_of(part), []).append((part, terms))
        return {name: Valuation(self.basis, tuple(own)) for name, own in parts.items()}

    def only(self, chosen: Callable[[Part], bool]) -> "Valuation":
        return Valuation(self.basis, tuple((part, terms) for part, terms in self.parts if chosen(part)))

    @property
    def counted_parts(self) -> tuple[tuple[Part, Terms], ...]:
        """Each member is in just one of these."""
        return self.only(lambda part: part.counts).parts

    @property
    def lives(self) -> int:
        return sum(len(part.positions) for part, _ in self.counted_parts)

    @property
    def pension(self) -> float:
        return float(sum(part.lives.pension.sum() for part, _ in self.parts if not part.is_fund))

    @property
    def cashflows(self) -> Floats:
        """Benefits by year, up to the last in which anything is paid."""
        return yearly_cashflows(part.payments(terms) for part, terms in self.parts)

    @property
    def by_benefit(self) -> dict[str, float]:
        """By the keys of BENEFITS."""
        return self._discounted().values()

    @property
    def benefits(self) -> float:
        return sum(self.by_benefit.values(), 0.0)

    @property
    def expenses(self) -> float:
        basis = self.basis
        loading = basis.expenses and basis.expenses * self.benefits
        return loading + basis.fixed_expenses + basis.expenses_per_member * self.lives if self.whole else 0.0

    @property
    def liability(self) -> float:
        return self.benefits + self.expenses

    @property
    def duration(self) -> float | None:
        """Macaulay, of the benefits. None where nothing is paid."""
        return self._discounted().duration()

    def member_values(self, members: int, benefit: str | None = None) -> Floats:
        """Without expenses, by position among all the `members`: NaN for those who aren't valued."""
        values = np.full(members, np.nan)
        for part, terms in self.parts:
            found = pensions.member_values(part.lives, self.for_discounting(part, terms), discount_of(self.basis))
            total = sum(held for name, held in found.items() if benefit in (None, name))
            values[part.positions] = np.nan_to_num(values[part.positions]) + total
        return values

    def for_discounting(self, part: Part, terms: Terms) -> Terms:
        """Terms that allow for any separate rate before retirement."""
        if self.basis.pre_retirement_discount is None or part.status >= PENSIONER:
            return terms
        return terms.discounted_before_retirement(self.basis.pre_retirement_discount, discount_of(self.basis))

    def _discounted(self) -> Discounted:
        payments = (part.payments(self.for_discounting(part, terms)) for part, terms in self.parts)
        return Discounted.of(payments, discount_of(self.basis), TIMINGS[self.basis.timing])


def value(scheme: Scheme, basis: Basis, *, next_year: bool = False) -> Valuation:
    """Of the benefits accrued or, with `next_year`, of those that actives will earn in the coming year."""
    job, decrements = scheme.job, basis.decrements
    benefits = job.benefits_of(basis)
    growths = (float(_in_service_growth(design, basis).yearly(1)[0]) for design in benefits.designs)
    rules = BenefitRules(
        job.groups_of(basis),
        job.scheme.valuation_date,
        benefits,
        basis.retirement_age,
        basis.retire_at,
        basis.spouse_fraction,
        basis.married,
        basis.spouse_age_gap,
        by_sex=not decrements.mortality_before_retirement == decrements.ill_health_mortality == BySex(),
        past_growth=(basis.salary_growth, *growths) if benefits.designs else (),
        next_year=next_year,
        actives_leave=basis.actives_leave and any(design.future_contributions for design in benefits.designs),
    )
    parts = tuple((part, _terms(scheme, basis, part)) for part in parts_of(scheme.members, rules))
    return Valuation(basis, parts, whole=not next_year)


def funding_level(scheme: Scheme, liability: float) -> float | None:
    assets = scheme.job.scheme.assets
    return assets / liability if assets is not None and liability else None


def _terms(scheme: Scheme, basis: Basis, part: Part) -> Terms:
    spouses = part.group.spouse if part.has_spouses else None
    terms = Terms(
        scheme.mortality(basis, part.group.name),
        scheme.mortality(basis, spouses) if spouses else None,
        calendar_time(scheme.job.scheme.valuation_date),
        0.0,
        path_of(part.tranche.increase, basis, basis.increase),
        TIMINGS[basis.timing],
    )
    if part.status >= PENSIONER:
        return terms

    def mortality(by_sex: BySex) -> Mortality | None:
        assumption = None if part.sex is None else getattr(by_sex, SEXES[part.sex])
        return assumption and mortality_for(assumption, scheme.library)

    decrements, design = basis.decrements, part.design
    deferred = path_of(part.tranche.revaluation, basis, basis.revaluation)
    terms = replace(terms, growth=deferred, before_retirement=mortality(decrements.mortality_before_retirement))
    if part.is_fund and design:
        deferred = _in_service_growth(design, basis)  # a fund grows alike in service and out of it
        terms = replace(terms, growth=deferred)
    if part.status != ACTIVE or basis.actives_leave:
        return terms
    follows_pay = design is None or not (part.is_fund or design.design == "career-average")
    growth = Index.of(basis.salary_growth) if follows_pay or not design else _in_service_growth(design, basis)
    if not decrements.has_tables:
        return replace(terms, growth=growth)
    leaving, ill = at_every_age(decrements.withdrawal), at_every_age(decrements.ill_health)
    if part.is_fund and design and design.design == "money-purchase":  # its annuity factor is for retirement age
        leaving, ill = leaving + ill, 0 * ill
    service = Service(
        deferred,
        tuple(leaving),
        tuple(ill),
        tuple(at_every_age(decrements.death_in_service)) if decrements.death_in_service else (),
        tuple(at_every_age(decrements.salary_scale) * follows_pay),
        mortality(decrements.ill_health_mortality),
        ill_health_as_cash=part.is_fund,
    )
    return replace(terms, growth=growth, service=service)


def _in_service_growth(design: Design, basis: Basis) -> Index:
    """By default a money-purchase fund earns the discount rate, and the others are revalued as deferred pensions."""
    earned = discount_of(basis) if basis.pre_retirement_discount is None else basis.pre_retirement_discount
    return path_of(design.growth, basis, earned if design.design == "money-purchase" else basis.revaluation)
