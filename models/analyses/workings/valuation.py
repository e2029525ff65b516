"""A scheme's members valued on one basis."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial

import numpy as np

from calc.arrays import Floats, Ints
from calc.dates import calendar_time, exact_age
from calc.valuation import discounting, pensions
from calc.valuation.pensions import Lives, Terms
from calc.valuation.timing import TIMINGS, Timing
from models.scheme.basis import Basis, Married
from models.scheme.groups import Group, assign_groups
from models.scheme.members import ACTIVE, PENSIONER, STATUSES, Members
from models.scheme.scheme import Scheme, spouse_shares


@dataclass(frozen=True, eq=False)
class Part:
    """The members of one group who have one status. `payments` remembers its last few answers."""

    group: Group
    status: int
    positions: Ints
    lives: Lives
    has_spouses: bool
    payments: Callable[[Terms], Floats]


@dataclass(frozen=True)
class Valuation:
    """Some or all of the members, with the terms that each part of them is valued on."""

    basis: Basis
    parts: tuple[tuple[Part, Terms], ...]

    def by_status(self) -> dict[str, "Valuation"]:
        """Each status that has any members."""
        found = {name: self._only(lambda part: STATUSES[part.status], name) for name in STATUSES}
        return {name: valuation for name, valuation in found.items() if valuation.parts}

    def of_group(self, name: str) -> "Valuation":
        return self._only(lambda part: part.group.name, name)

    @property
    def lives(self) -> int:
        return sum(len(part.positions) for part, _ in self.parts)

    @property
    def pension(self) -> float:
        return float(sum(part.lives.pension.sum() for part, _ in self.parts))

    @property
    def payments(self) -> Floats:
        return discounting.add_payments([part.payments(terms) for part, terms in self.parts], self._timing)

    @property
    def cashflows(self) -> Floats:
        """By year, up to the last in which anything is paid."""
        return np.trim_zeros(self.payments.sum(axis=1), "b")

    @property
    def liability(self) -> float:
        return discounting.present_value(self.payments, self.basis.discount, self._timing)

    @property
    def duration(self) -> float | None:
        return discounting.duration(self.payments, self.basis.discount, self._timing)

    def member_values(self, members: int) -> Floats:
        """By position among all the `members`: NaN for those who aren't valued."""
        values = np.full(members, np.nan)
        for part, terms in self.parts:
            years = pensions.years_of_payment(part.lives, terms)
            discounts = discounting.discount_factors(self.basis.discount, years, terms.timing)
            values[part.positions] = pensions.member_values(part.lives, terms, discounts)
        return values

    @property
    def _timing(self) -> Timing:
        return TIMINGS[self.basis.timing]

    def _only(self, name_of: Callable[[Part], str], name: str) -> "Valuation":
        return Valuation(self.basis, tuple((part, terms) for part, terms in self.parts if name_of(part) == name))


def value(scheme: Scheme, basis: Basis) -> Valuation:
    on = scheme.job.scheme.valuation_date
    parts = _parts(
        scheme.members,
        scheme.job.groups_of(basis),
        on,
        basis.retirement_age,
        basis.spouse_fraction,
        basis.married,
        basis.spouse_age_gap,
    )

    def terms(part: Part) -> Terms:
        spouses = part.group.spouse if part.has_spouses else None
        growth = basis.salary_growth if part.status == ACTIVE else basis.revaluation
        return Terms(
            scheme.mortality(basis, part.group.name),
            scheme.mortality(basis, spouses) if spouses else None,
            calendar_time(on),
            growth if part.status < PENSIONER else 0.0,
            basis.increase,
            TIMINGS[basis.timing],
        )

    return Valuation(basis, tuple((part, terms(part)) for part in parts))


def funding_level(scheme: Scheme, liability: float) -> float | None:
    assets = scheme.job.scheme.assets
    return assets / liability if assets is not None and liability else None


@lru_cache(maxsize=4)
def ages_on(members: Members, on: date, field: str = "date_of_birth") -> Floats:
    """Exact ages, and NaN where the date is blank."""
    born = members.dates(field)
    known = ~np.isnat(born)
    ages = np.full(len(born), np.nan)
    ages[known] = exact_age(born[known], on)
    return ages


@lru_cache(maxsize=16)
def _parts(
    members: Members,
    groups: tuple[Group, ...],
    on: date,
    retirement_age: float,
    spouse_fraction: float,
    married: Married,
    spouse_age_gap: float,
) -> tuple[Part, ...]:
    ages = ages_on(members, on)
    retirement = np.nan_to_num(members.numbers("retirement_age"), nan=retirement_age)
    wait = np.where(members.status >= PENSIONER, 0, pensions.wait_in_months(ages, retirement))
    shares = spouse_shares(members, spouse_fraction, married)
    own_spouse = ages_on(members, on, "spouse_date_of_birth")
    assumed_spouse = ages + np.array([-spouse_age_gap, spouse_age_gap])[members.sex]
    spouse_ages = np.where(np.isnan(own_spouse), assumed_spouse, own_spouse)
    amounts = members.numbers("pension")

    kinds = np.where(members.in_scheme(on), assign_groups(members, groups) * len(STATUSES) + members.status, -1)
    parts = []
    for kind in np.flatnonzero(np.bincount(kinds[kinds >= 0])):
        positions = np.flatnonzero(kinds == kind)
        lives = Lives(ages[positions], wait[positions], amounts[positions], spouse_ages[positions], shares[positions])
        place, status = divmod(int(kind), len(STATUSES))
        payments = lru_cache(maxsize=32)(partial(pensions.expected_payments, lives))
        parts.append(Part(groups[place], status, positions, lives, bool(lives.spouse_share.any()), payments))
    return tuple(parts)
