"""Members sorted into parts that can each be valued on one set of terms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.valuation import pensions
from calc.valuation.accrual import Accrual
from calc.valuation.benefits import Entitlement, Shape, Stage
from calc.valuation.entitlements import (
    People,
    TrancheRules,
    annuity_fund_lives,
    cash_balance_lives,
    pension_lives,
    starting_ages,
)
from calc.valuation.lives import Lives, Terms
from models.engine.members.ages import ages_on
from models.engine.members.ill_health import presumed_ill_health
from models.engine.members.marrying import Marrying, spouse_chances
from models.scheme.benefits import FUNDED_DESIGNS, WHOLE_PENSION, Benefits, Design, Tranche
from models.scheme.entitlements import (
    accruing_places,
    design_places,
    fixed_gmps,
    has_pay_and_service,
    keeps_supplied,
    main_places,
    service_years,
    supplied_amounts,
    unsplit_places,
)
from models.scheme.groups import NO_GROUP, Group, groups_on
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, DEPENDANT, PENSIONER, STATUSES, Members
from models.scheme.spouses import Married, chance_married, spouse_fractions

_STAGES = {PENSIONER: Stage.RETIRED, DEPENDANT: Stage.DEPENDANT}


@dataclass(frozen=True)
class BenefitRules:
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
    past_commutation: float = 0.0
    marrying: Marrying | None = None
    compensation: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """One tranche of the members who share a group, status and design, and `sex` where that matters.

    Each tranche's part has them all, and just one `counts` them. A cash balance or fund is a part
    of its own, which `is_fund`. So is a GMP's rise at GMP age, which `is_step_up` and has only the members who may get
    it. `payments` remembers its last few answers. Members not yet retired start the tranche at their `starting_ages`.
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
    starting_ages: Floats | None = None
    is_step_up: bool = False
    # The share of a tranche of PPF compensation that has no increases, where the rest has.
    is_level: bool = False

    def holding(self, lives: Lives) -> "Part":
        return replace(self, lives=lives, payments=_remembered(lives))

    @property
    def is_pension_today(self) -> bool:
        return not (self.is_fund or self.is_step_up)

    @property
    def has_spouses(self) -> bool:
        return self.lives.has(Shape.SPOUSES_PENSION)


@cached(16)
def parts_of(members: Members, rules: BenefitRules) -> tuple[Part, ...]:
    benefits = rules.benefits
    tranches, designs = benefits.tranches or (WHOLE_PENSION,), design_places(members, benefits.designs)
    statuses = members.as_at(rules.on).status
    sexes = members.sex * (rules.by_sex & (statuses < PENSIONER))
    sizes = (len(rules.groups), len(STATUSES), 2, len(benefits.designs) + 1)
    kinds = np.ravel_multi_index((groups_on(members, rules.groups, rules.on), statuses, sexes, designs + 1), sizes)
    valued = members.in_scheme(rules.on) & ((statuses == ACTIVE) & (designs != NO_GROUP) | (not rules.next_year))
    everyone = _people(members, rules)
    supplied_by_all = supplied_amounts(members, benefits.tranches, rules.on)
    if benefits.designs and (supplied_by_all.sum(axis=0) == 1).all():  # the £1 that stands in for a missing column
        supplied_by_all = supplied_by_all * ~(everyone.has_pay_and_service & (designs != NO_GROUP))
    main, parts = main_places(members, benefits.tranches), []
    for kind in np.flatnonzero(np.bincount(kinds[valued], minlength=1)):
        positions = np.flatnonzero(valued & (kinds == kind))
        group, status, sex, place = map(int, np.unravel_index(kind, sizes))
        design = benefits.designs[place - 1] if place else None
        about = (rules.groups[group], status, sex if rules.by_sex and status < PENSIONER else None, design)
        people, supplied = everyone[positions], supplied_by_all[:, positions]
        accrued = _accrued(members, positions, people, supplied, design, rules)
        for number, (tranche, amounts) in enumerate(zip(tranches, accrued, strict=True)):
            entitlement = entitlement_to(benefits, number, status, partial(_supplied, members, positions))
            entitlement = replace(entitlement, is_main=main[positions] == number)
            if rules.next_year:  # another year's service adds nothing to a sum in pounds
                entitlement = replace(entitlement, is_first=False, is_main=False)
            if not (number == 0 or np.any(entitlement.is_main) or amounts.any()):
                continue
            own_rules = _tranche_rules(tranche, rules)
            lives = pension_lives(people, amounts, own_rules, entitlement)
            if number == 0 or amounts.any() or lives.amounts:
                starts = starting_ages(people, own_rules) if status < PENSIONER else None
                parts.append(Part(*about, tranche, number == 0, False, positions, lives, _remembered(lives), starts))
        if design is not None and design.design in FUNDED_DESIGNS:
            held = amounts_in(members, design.column)[positions] if design.column else None
            lives = _fund(people, held, status, design, rules)
            parts.append(Part(*about, Tranche(name=design.name), False, True, positions, lives, _remembered(lives)))
    return tuple(parts)


def parts_holding(
    members: Members, rules: BenefitRules, like: Part, places: list[int], amounts: Floats
) -> Iterator[Part]:
    """The members of a part with other `amounts`, by tranche and member, in the tranches at those `places`.

    Nothing is commuted, and there are no sums in pounds.
    """
    people, benefits = _people(members, rules)[like.positions], rules.benefits
    for place in places:
        tranche, held = benefits.tranches[place], amounts[place, like.positions]
        own_rules = replace(_tranche_rules(tranche, rules), commuted=0.0)
        entitlement = entitlement_to(benefits, place, like.status, partial(_supplied, members, like.positions))
        lives = pension_lives(people, held, own_rules, replace(entitlement, is_first=False, is_main=False))
        starts = starting_ages(people, own_rules) if like.status < PENSIONER else None
        yield replace(like, tranche=tranche, counts=False, starting_ages=starts).holding(lives)


def entitlement_to(benefits: Benefits, place: int, status: int, supplied: Callable[[str], Floats]) -> Entitlement:
    """To the tranche in that `place`. The main one takes the rest of everyone's pension, or else the first."""
    tranches = benefits.tranches or (WHOLE_PENSION,)
    main = next((number for number, each in enumerate(tranches) if each.takes_the_rest and not each.where), 0)
    stage, for_life = _STAGES.get(status, Stage.NOT_RETIRED), tranches[place].ends_at_age is None
    return Entitlement(stage, dict(benefits), supplied, for_life, is_first=place == 0, is_main=place == main)


def _people(members: Members, rules: BenefitRules) -> People:
    ages, own_spouse = ages_on(members, rules.on), ages_on(members, rules.on, "spouse_date_of_birth")
    assumed_spouse = ages + np.array([-rules.spouse_age_gap, rules.spouse_age_gap])[members.sex]
    benefits, since, unused = rules.benefits, members.retired_since(rules.on), np.zeros(len(members))
    married, months = chance_married(members, rules.married, ages, benefits.married_column), unused.astype(np.int64)
    if rules.marrying:
        married, months = spouse_chances(members, rules.marrying)
    fractions = spouse_fractions(members, benefits.tranches, rules.spouse_fraction, rules.past_commutation)
    if rules.compensation:  # one fraction for all, but still none where a member's own is nil
        fractions = np.where(fractions > 0, rules.spouse_fraction, 0.0)
    return People(
        ages,
        members.retirement_ages(rules.retirement_age),
        np.where(since, members.ages_at("start_date") if since.any() else unused, np.nan),
        np.where(np.isnan(own_spouse), assumed_spouse, own_spouse),
        np.where(members.status == DEPENDANT, 0.0, fractions * married),
        ages_on(members, rules.on, "start_date") if benefits.guarantee_years else unused,
        presumed_ill_health(members) & ~since if benefits.share_under_pension_age < 1 else unused.astype(bool),
        np.nan_to_num(members.numbers("salary")),
        np.nan_to_num(service_years(members, rules.on)),
        has_pay_and_service(members),
        months,
        members.sex.astype(np.int64),
    )


def _supplied(members: Members, positions: Ints, field: str) -> Floats:
    return np.nan_to_num(members.numbers(field)[positions])


def _remembered(lives: Lives) -> Callable[[Terms], dict[str, Floats]]:
    return partial(cached(32)(pensions.expected_payments), lives)


def _accrual(design: Design, rules: BenefitRules) -> Accrual:
    growths = rules.past_growth[0], rules.past_growth[1 + rules.benefits.designs.index(design)]
    averaging = design.averaging_years if design.design == "final-salary" else None
    return Accrual(design.accrual_rate, *growths, averaging, design.use_supplied_pension)


def _accrued(
    members: Members, positions: Ints, people: People, supplied: Floats, design: Design | None, rules: BenefitRules
) -> Floats:
    """By tranche and member."""
    if design is None or design.design in FUNDED_DESIGNS:
        return supplied * (not rules.next_year)
    accrual, tranches = _accrual(design, rules), rules.benefits.tranches
    bridges = np.array([each.ends_at_age is not None for each in tranches or (WHOLE_PENSION,)])
    places = (accruing_places if rules.next_year else unsplit_places)(members, tranches)[positions]
    newest = (np.arange(len(bridges))[:, None] == places).astype(float)
    if rules.next_year:
        return newest * accrual.next_year(people.pay, people.years_to_work(rules.retire_at))
    from_pay = accrual.to_date(people.pay, people.service)
    kept = fixed_gmps(members, tranches)[:, positions], keeps_supplied(members, tranches)[positions]
    return accrual.by_tranche(supplied, bridges, from_pay, people.has_pay_and_service, newest, *kept)


def _tranche_rules(tranche: Tranche, rules: BenefitRules) -> TrancheRules:
    benefits = rules.benefits
    return TrancheRules(
        benefits.commutation_factors.between,
        retirement_age=tranche.retirement_age,
        ends_at_age=tranche.ends_at_age,
        retire_at=rules.retire_at,
        guarantee_years=benefits.guarantee_years,
        children_until=benefits.children_until or 0,
        share_under_pension_age=benefits.share_under_pension_age,
        early_reduction=benefits.early_reduction,
        late_increase=benefits.late_increase,
        commuted=benefits.commuted * tranche.commutable,
    )


def _fund(people: People, held: Floats | None, status: int, design: Design, rules: BenefitRules) -> Lives:
    accrual, years = _accrual(design, rules), people.years_to_work(rules.retire_at)
    pay = people.pay * (status == ACTIVE)
    if rules.next_year:
        held = accrual.next_year(pay, years)
    elif held is None:
        held = accrual.to_date(pay, people.service)
    if design.annuity_factor is None or design.design == "cash-balance":
        return cash_balance_lives(people, held, years, rules.benefits.share_under_pension_age)
    counted = design.future_contributions and not (rules.next_year or rules.actives_leave)
    return annuity_fund_lives(people.age, held, accrual.each_year(pay * counted), years, accrual, design.annuity_factor)
