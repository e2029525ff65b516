"""From members' details and the scheme's rules to the lives that are valued."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.valuation.accrual import Accrual, retirement_factor, revalued_service
from calc.valuation.benefits import Entitlement, Stage
from calc.valuation.lives import FOR_LIFE, Lives, wait_in_months


@dataclass(frozen=True, eq=False)
class People:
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
    married_months: Ints | None = None
    sex: Ints | None = None

    def __getitem__(self, chosen: Ints | Flags) -> "People":
        held = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{name: each[chosen] for name, each in held.items() if each is not None})

    def years_to_work(self, retire_at: float | None) -> Floats:
        return wait_in_months(self.age, retire_at or self.retirement_age) / 12


@dataclass(frozen=True)
class TrancheRules:
    """`commutation_factors` gives them by age. Without a `retirement_age`, each member's own applies."""

    commutation_factors: Callable[[Floats], Floats]
    retirement_age: float | None = None
    ends_at_age: float | None = None
    retire_at: float | None = None
    guarantee_years: float = 0.0
    children_until: float = 0.0
    share_under_pension_age: float = 1.0
    early_reduction: float = 0.0
    late_increase: float = 0.0
    commuted: float = 0.0


def _due(people: People, rules: TrancheRules) -> Floats:
    return people.retirement_age if rules.retirement_age is None else np.full(len(people.age), rules.retirement_age)


def starting_ages(people: People, rules: TrancheRules) -> Floats:
    """When a tranche starts, for those who are not yet retired."""
    chosen = np.maximum(people.age, rules.retire_at or _due(people, rules))
    return np.where(np.isnan(people.retired_at), chosen, people.retired_at)


def pension_lives(people: People, pensions: Floats, rules: TrancheRules, held: Entitlement) -> Lives:
    """The holders of one tranche, with every benefit that comes with it."""
    ages, no_wait = people.age, np.zeros(len(pensions), np.int64)
    stop = FOR_LIFE if rules.ends_at_age is None else wait_in_months(ages, rules.ends_at_age)
    if held.stage is Stage.DEPENDANT:
        until = rules.children_until
        stop = np.minimum(stop, np.where(ages < until, wait_in_months(ages, until), FOR_LIFE))
        return Lives(ages, no_wait, pensions, ages, people.spouse_share, stop_months=stop).sized(held.sizes())
    due = _due(people, rules)
    share = np.where((ages >= due) | people.retired_ill, 1.0, rules.share_under_pension_age)
    lives = Lives(ages, no_wait, pensions, people.spouse_age, people.spouse_share * held.for_life, stop_months=stop)
    if people.married_months is not None and people.sex is not None and people.married_months.any():
        lives = replace(lives, married_months=people.married_months, sex=people.sex)
    if held.stage is Stage.RETIRED:
        left = wait_in_months(np.nan_to_num(people.years_retired, nan=np.inf).clip(max=99), rules.guarantee_years)
        return replace(lives, guarantee_months=left).sized(held.sizes()).times(share)
    # The pension of someone who has retired since is already after any factor and any commutation.
    to_choose, retires = np.isnan(people.retired_at), starting_ages(people, rules)
    commuted = rules.commuted * held.for_life * to_choose
    held = replace(
        held,
        retirement_factor=retirement_factor((retires - due) * to_choose, rules.early_reduction, rules.late_increase),
        commuted=commuted,
        commutation_factor=rules.commutation_factors(retires) if commuted.any() else 0.0,
    )
    lives = replace(
        lives, wait_months=wait_in_months(ages, retires), guarantee_months=round(12 * rules.guarantee_years)
    )
    return lives.sized(held.sizes()).times(share)


def cash_balance_lives(people: People, balances: Floats, years: Floats, share_under_pension_age: float) -> Lives:
    """The whole balance is paid in so many `years`, or on death before then."""
    balances = balances * np.where(people.age >= people.retirement_age, 1, share_under_pension_age)
    return Lives(people.age, _months(years), balances, people.age, 0 * years, paid=0.0, cash=1.0, death_lump=1.0)


def annuity_fund_lives(
    ages: Floats, held: Floats, contributions: Floats, years: Floats, accrual: Accrual, annuity_factor: float
) -> Lives:
    """The fund, with yearly `contributions`, buys a pension in so many `years`. On earlier death, `held` is paid."""
    fund = held + contributions * revalued_service(years, accrual.revaluation, accrual.pay_growth)
    on_death = annuity_factor * np.divide(held, fund, out=np.zeros(len(years)), where=fund > 0)
    return Lives(ages, _months(years), fund / annuity_factor, ages, 0 * years, death_lump=on_death)


def _months(years: Floats) -> Ints:
    return np.rint(years * 12).astype(np.int64)
