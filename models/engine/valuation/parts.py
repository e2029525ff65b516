"""Members sorted into parts that can each be valued on one set of terms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from datetime import date
from functools import partial

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import cached
from calc.valuation import accrual, pensions
from calc.valuation.lives import FOR_LIFE, Lives, Terms, wait_in_months
from models.engine.members.ages import ages_on
from models.engine.members.ill_health import presumed_ill_health
from models.scheme.benefits import FUNDED_DESIGNS, WHOLE_PENSION, Benefits, Design, Tranche
from models.scheme.entitlements import design_places, has_pay_and_service, service_years, supplied_amounts
from models.scheme.groups import NO_GROUP, Group, groups_on
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, DEPENDANT, PENSIONER, STATUSES, Members
from models.scheme.spouses import Married, spouse_shares


@dataclass(frozen=True)
class Rules:
    """All that decides what members are owed, as against what that is worth.

    `past_growth` has general pay growth and each design's own. `next_year` takes one more year's accrual in place of
    what has accrued.
    """

    groups: tuple[Group, ...]
    on: date
    benefits: Benefits
    retirement_age: float
    retire_at: float | None
    spouse_fraction: float
    married: Married
    spouse_age_gap: float
    by_sex: bool
    past_growth: tuple[float, ...]
    next_year: bool
    actives_leave: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """One tranche of the members who share a group, status and design, and `sex` where that matters.

    Each tranche's part has them all, and just one `counts` them. A cash balance or fund is a part
    of its own, which `is_fund`. `payments` remembers its last few answers.
    """

    group: Group
    status: int
    sex: int | None
    design: Design | None
    tranche: Tranche
    counts: bool
    is_fund: bool
    positions: Ints
    lives: Lives
    payments: Callable[[Terms], dict[str, Floats]]

    @property
    def has_spouses(self) -> bool:
        return "spouse" in self.lives.amounts


@cached(16)
def parts_of(members: Members, rules: Rules) -> tuple[Part, ...]:
    benefits = rules.benefits
    tranches, designs = benefits.tranches or (WHOLE_PENSION,), design_places(members, benefits.designs)
    statuses = members.as_at(rules.on).status
    sexes = members.sex * (rules.by_sex & (statuses < PENSIONER))
    sizes = (len(rules.groups), len(STATUSES), 2, len(benefits.designs) + 1)
    kinds = np.ravel_multi_index((groups_on(members, rules.groups, rules.on), statuses, sexes, designs + 1), sizes)
    valued = members.in_scheme(rules.on) & ((statuses == ACTIVE) & (designs != NO_GROUP) | (not rules.next_year))
    everyone = _People.of(members, rules)
    supplied_by_all = supplied_amounts(members, benefits.tranches, rules.on)
    if benefits.designs and (supplied_by_all.sum(axis=0) == 1).all():  # the £1 that stands in for a missing column
        supplied_by_all = supplied_by_all * ~(everyone.has_pay_and_service & (designs != NO_GROUP))
    parts = []
    for kind in np.flatnonzero(np.bincount(kinds[valued], minlength=1)):
        positions = np.flatnonzero(valued & (kinds == kind))
        group, status, sex, place = map(int, np.unravel_index(kind, sizes))
        design = benefits.designs[place - 1] if place else None
        about = (rules.groups[group], status, sex if rules.by_sex and status < PENSIONER else None, design)
        people, supplied = everyone[positions], supplied_by_all[:, positions]
        for number, (tranche, amounts) in enumerate(
            zip(tranches, _accrued(people, supplied, design, rules), strict=True)
        ):
            if number == 0 or amounts.any():
                lives = _pension(people, amounts, status, tranche, rules, counts=number == 0)
                parts.append(Part(*about, tranche, number == 0, False, positions, lives, _remembered(lives)))
        if design is not None and design.design in FUNDED_DESIGNS:
            held = amounts_in(members, design.column)[positions] if design.column else None
            lives = _fund(people, held, status, design, rules)
            parts.append(Part(*about, Tranche(name=design.name), False, True, positions, lives, _remembered(lives)))
    return tuple(parts)


@dataclass(frozen=True, eq=False)
class _People:
    """`retired_at` is the age at which someone has retired since the valuation date, and otherwise NaN."""

    age: Floats
    retirement_age: Floats
    retired_at: Floats
    spouse_age: Floats
    spouse_share: Floats
    years_retired: Floats
    retired_ill: Flags
    pay: Floats
    service: Floats
    has_pay_and_service: Flags

    @classmethod
    def of(cls, members: Members, rules: Rules) -> "_People":
        ages, own_spouse = ages_on(members, rules.on), ages_on(members, rules.on, "spouse_date_of_birth")
        assumed_spouse = ages + np.array([-rules.spouse_age_gap, rules.spouse_age_gap])[members.sex]
        benefits, since, unused = rules.benefits, members.retired_since(rules.on), np.zeros(len(members))
        return cls(
            ages,
            members.retirement_ages(rules.retirement_age),
            np.where(since, members.ages_at("start_date") if since.any() else unused, np.nan),
            np.where(np.isnan(own_spouse), assumed_spouse, own_spouse),
            spouse_shares(
                members, rules.spouse_fraction, rules.married, ages, benefits.married_column, benefits.tranches
            ),
            ages_on(members, rules.on, "start_date") if benefits.guarantee_years else unused,
            presumed_ill_health(members) & ~since if benefits.share_under_pension_age < 1 else unused.astype(bool),
            np.nan_to_num(members.numbers("salary")),
            np.nan_to_num(service_years(members, rules.on)),
            has_pay_and_service(members),
        )

    def __getitem__(self, chosen: Ints | Flags) -> "_People":
        return _People(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def years_to_work(self, rules: Rules) -> Floats:
        return wait_in_months(self.age, rules.retire_at or self.retirement_age) / 12


def _remembered(lives: Lives) -> Callable[[Terms], dict[str, Floats]]:
    return partial(cached(32)(pensions.expected_payments), lives)


def _growths(design: Design, rules: Rules) -> tuple[float, float]:
    return rules.past_growth[0], rules.past_growth[1 + rules.benefits.designs.index(design)]


def _accrued(people: _People, supplied: Floats, design: Design | None, rules: Rules) -> Iterator[Floats]:
    """By tranche. A pension from pay is split as the supplied one for life is, or else goes to the last such tranche.

    A bridging pension is on top of it, as supplied.
    """
    if design is None or design.design in FUNDED_DESIGNS:
        return iter(supplied * (not rules.next_year))
    tranches = rules.benefits.tranches or (WHOLE_PENSION,)
    accruing = max((place for place, each in enumerate(tranches) if each.ends_at_age is None), default=0)
    newest = np.eye(len(tranches))[accruing][:, None]
    bridging = supplied * np.array([[each.ends_at_age is not None] for each in tranches]) * (1 - newest)
    (pay_growth, revaluation), total = _growths(design, rules), (supplied - bridging).sum(axis=0)
    each_year = design.accrual_rate * people.pay
    if design.design == "final-salary":
        each_year = each_year * accrual.averaging(pay_growth, design.averaging_years)
        uses_pay = people.has_pay_and_service & ~(design.use_supplied_pension & (total > 0))
        from_pay = each_year * people.service
    else:
        uses_pay, from_pay = total == 0, each_year * accrual.revalued_service(people.service, pay_growth, revaluation)
    if rules.next_year:
        return iter(newest * each_year * np.minimum(1, people.years_to_work(rules)))
    split = np.where(total > 0, (supplied - bridging) / np.where(total > 0, total, 1), newest)
    return iter(np.where(uses_pay, split * from_pay + bridging, supplied))


def _pension(people: _People, amounts: Floats, status: int, tranche: Tranche, rules: Rules, *, counts: bool) -> Lives:
    benefits, ages, for_life = rules.benefits, people.age, tranche.ends_at_age is None
    due = people.retirement_age if tranche.retirement_age is None else np.full(len(ages), tranche.retirement_age)
    stop = FOR_LIFE if tranche.ends_at_age is None else wait_in_months(ages, tranche.ends_at_age)
    if status == DEPENDANT:
        until = benefits.children_until or 0
        stop = np.minimum(stop, np.where(ages < until, wait_in_months(ages, until), FOR_LIFE))
        return Lives(ages, np.zeros(len(ages), np.int64), amounts, ages, people.spouse_share, stop_months=stop)
    in_full = (ages >= due) | people.retired_ill
    amounts = amounts * np.where(in_full, 1, benefits.share_under_pension_age)
    shares, grant = people.spouse_share * for_life, benefits.death_grant * (counts and not rules.next_year)
    if status == PENSIONER:
        left = wait_in_months(np.nan_to_num(people.years_retired, nan=np.inf).clip(max=99), benefits.guarantee_years)
        wait = np.zeros(len(ages), np.int64)
        return Lives(ages, wait, amounts, people.spouse_age, shares, 1.0, 0.0, 0.0, grant, left, stop)
    # The pension of someone who has retired since is already after any factor and any commutation.
    to_choose = np.isnan(people.retired_at)
    retires = np.where(to_choose, np.maximum(ages, rules.retire_at or due), people.retired_at)
    factor = accrual.retirement_factor((retires - due) * to_choose, benefits.early_reduction, benefits.late_increase)
    commuted = benefits.commuted * (for_life and tranche.commutable) * to_choose
    return Lives(
        ages,
        wait_in_months(ages, retires),
        amounts,
        people.spouse_age,
        shares,
        paid=factor * (1 - commuted),
        cash=factor * commuted * benefits.commutation_factors.between(retires) if commuted.any() else 0.0,
        death_lump=benefits.death_before_retirement * for_life,
        death_grant=grant,
        guarantee_months=round(12 * benefits.guarantee_years),
        stop_months=stop,
    )


def _fund(people: _People, held: Floats | None, status: int, design: Design, rules: Rules) -> Lives:
    """On death before retirement the whole of it is paid."""
    (pay_growth, growth), years = _growths(design, rules), people.years_to_work(rules)
    each_year = design.accrual_rate * people.pay * (status == ACTIVE)
    if rules.next_year:
        held = each_year * np.minimum(1, years)
    elif held is None:
        held = each_year * accrual.revalued_service(people.service, pay_growth, growth)
    wait, nobody = np.rint(years * 12).astype(np.int64), np.zeros(len(years))
    if design.annuity_factor is None or design.design == "cash-balance":
        held = held * np.where(people.age >= people.retirement_age, 1, rules.benefits.share_under_pension_age)
        return Lives(people.age, wait, held, people.age, nobody, paid=0.0, cash=1.0, death_lump=1.0)
    counted = design.future_contributions and not (rules.next_year or rules.actives_leave)
    fund = held + counted * each_year * accrual.revalued_service(years, growth, pay_growth)
    on_death = design.annuity_factor * np.divide(held, fund, out=nobody.copy(), where=fund > 0)
    return Lives(people.age, wait, fund / design.annuity_factor, people.age, nobody, death_lump=on_death)
