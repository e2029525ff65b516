"""A scheme's members valued on one basis."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.valuation import pensions
from calc.valuation.lives import Terms
from calc.valuation.timing import TIMINGS
from calc.valuation.totals import Discounted, yearly_cashflows
from calc.valuation.twins import Extra
from models.engine.members.marrying import marrying_of
from models.engine.valuation.parts import BenefitRules, Part
from models.engine.valuation.revaluation import revalued_parts
from models.engine.valuation.rises import Rises, rises_of
from models.engine.valuation.terms import TermsOfBasis, in_service_growth
from models.engine.valuation.twins import Twins, extra_of, twins_of
from models.privacy import is_personal
from models.scheme.basis import Basis
from models.scheme.benefits import Design
from models.scheme.compensation import as_valued
from models.scheme.decrements import BySex
from models.scheme.economy import discount_of
from models.scheme.members import PENSIONER, STATUSES
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Valuation:
    """Some or all of the members, with the terms that each part of them is valued on.

    Only the `whole` has expenses and GMP equalisation. `twins` come with the terms of each of their parts.
    """

    basis: Basis
    parts: tuple[tuple[Part, Terms], ...]
    whole: bool = False
    twins: tuple[tuple[Twins, tuple[Terms, ...]], ...] = ()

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
        return float(sum(part.lives.pension.sum() for part, _ in self.parts if part.is_pension_today))

    @property
    def cashflows(self) -> Floats:
        """Benefits and equalisation by year, up to the last in which anything is paid."""
        return yearly_cashflows([*(part.payments(terms) for part, terms in self.parts), *self.equalisation_payments])

    @property
    def equalisation_payments(self) -> list[dict[str, Floats]]:
        """In the form of a part's payments."""
        loaded = [
            {key: loading * paid for key, paid in part.payments(terms).items()}
            for loading, own in self._loaded()
            for part, terms in own.parts
        ]
        return [*loaded, *({"own": extra.payments} for _, extra in self._extras())]

    @property
    def equalisation(self) -> dict[str, float]:
        """The "loading" and the extra by "method_b", where there is one."""
        loadings = [loading * own.benefits for loading, own in self._loaded()]
        found = {"loading": loadings, "method_b": [float(extra.values.sum()) for _, extra in self._extras()]}
        return {key: sum(amounts) for key, amounts in found.items() if amounts}

    @property
    def for_equalisation(self) -> float:
        return sum(self.equalisation.values(), 0.0)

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
        loading = basis.expenses and basis.expenses * (self.benefits + self.for_equalisation)
        return loading + basis.fixed_expenses + basis.expenses_per_member * self.lives if self.whole else 0.0

    @property
    def liability(self) -> float:
        return self.benefits + self.for_equalisation + self.expenses

    @property
    def duration(self) -> float | None:
        """Macaulay, of the benefits. None where nothing is paid."""
        return self._discounted().duration()

    def member_values(self, members: int, benefit: str | None = None) -> Floats:
        """Without expenses, by position among all the `members`: NaN for those who aren't valued.

        GMP equalisation is included, unless one `benefit` is asked for.
        """
        values, loadings = np.full(members, np.nan), self.basis.loadings if self.whole and not benefit else {}
        for part, terms in self.parts:
            found = pensions.member_values(part.lives, self.for_discounting(part, terms), discount_of(self.basis))
            total = sum(held for name, held in found.items() if benefit in (None, name))
            values[part.positions] = np.nan_to_num(values[part.positions]) + total * (
                1 + loadings.get(STATUSES[part.status], 0)
            )
        for positions, extra in () if benefit else self._extras():
            values[positions] += extra.values
        return values

    def is_personal(self, members: int) -> bool:
        """Whether its value is mostly that of one or two of the scheme's `members`."""
        values = self.member_values(members)
        return is_personal(values[~np.isnan(values)])

    def for_discounting(self, part: Part, terms: Terms) -> Terms:
        """Terms that allow for any separate rate before retirement."""
        if self.basis.pre_retirement_discount is None or part.status >= PENSIONER:
            return terms
        return terms.discounted_before_retirement(self.basis.pre_retirement_discount, discount_of(self.basis))

    def _loaded(self) -> list[tuple[float, "Valuation"]]:
        loadings = self.basis.loadings if self.whole else {}
        return [(loadings[name], own) for name, own in self.by_status().items() if name in loadings] if loadings else []

    def _extras(self) -> list[tuple[Ints, Extra]]:
        rates = discount_of(self.basis), self.basis.pre_retirement_discount
        return [(twins.own[0].positions, extra_of(twins, terms, *rates)) for twins, terms in self.twins]

    def _discounted(self) -> Discounted:
        payments = (part.payments(self.for_discounting(part, terms)) for part, terms in self.parts)
        return Discounted.of(payments, discount_of(self.basis), TIMINGS[self.basis.timing])


def value(
    scheme: Scheme,
    basis: Basis,
    *,
    next_year: bool = False,
    earned_on: Basis | None = None,
    rises: tuple[Rises, ...] = (),
) -> Valuation:
    """Of the benefits accrued or, with `next_year`, of those that actives will earn in the coming year.

    A benefit that is worked out from pay and service takes its past growth from `earned_on`, if that is given.
    `rises` take the place of the basis's own.
    """
    basis = as_valued(scheme.job, basis)
    job, decrements = scheme.job, basis.decrements
    benefits = job.benefits_of(basis)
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
        past_growth=_past_growth(benefits.designs, earned_on or basis),
        next_year=next_year,
        actives_leave=basis.actives_leave and any(design.future_contributions for design in benefits.designs),
        past_commutation=basis.past_commutation,
        marrying=marrying_of(scheme, basis),
        compensation=basis.compensation,
    )
    rises = rises or rises_of(job, basis)
    parts = revalued_parts(scheme.members, rules, rises, basis.actives_leave)
    terms = TermsOfBasis(scheme, basis, rises)
    twins = twins_of(scheme.members, rules, rises, basis.actives_leave)
    paired = tuple((each, tuple(map(terms.of, each.parts))) for each in twins)
    return Valuation(basis, tuple((part, terms.of(part)) for part in parts), not next_year, paired)


def _past_growth(designs: tuple[Design, ...], basis: Basis) -> tuple[float, ...]:
    """It is nil where it makes no difference, so that bases which differ in it share their parts."""
    if all(each.design == "final-salary" and each.averaging_years == 1 for each in designs):
        return (0.0,) * (1 + len(designs))
    return basis.salary_growth, *(float(in_service_growth(each, basis).yearly(1)[0]) for each in designs)


def funding_level(scheme: Scheme, liability: float) -> float | None:
    assets = scheme.job.scheme.assets
    return assets / liability if assets is not None and liability else None
