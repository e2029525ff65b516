"""Each member's chance of a spouse, where the proportion married applies at retirement or at death."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.valuation.lives import FOR_LIFE, wait_in_months
from calc.valuation.marriage import Marriage, survival_since
from models.engine.members.ages import ages_on
from models.scheme.basis import Basis
from models.scheme.groups import Group, assign_groups
from models.scheme.member_columns import married_in
from models.scheme.members import DEPENDANT, PENSIONER, Members
from models.scheme.scheme import Scheme
from models.scheme.spouses import Married, chance_married


@dataclass(frozen=True)
class Marrying:
    """`on` is the valuation date. `spouse_mortality` is by group, and is needed only for the years since retirement."""

    on: date
    married: Married
    at_death: bool
    column: str | None
    retirement_age: float
    retire_at: float | None
    spouse_age_gap: float
    groups: tuple[Group, ...]
    spouse_mortality: tuple[Mortality | None, ...]


def marrying_of(scheme: Scheme, basis: Basis) -> Marrying | None:
    """None where the proportion applies at the valuation date."""
    if basis.married_at == "valuation":
        return None
    job, at_death = scheme.job, basis.married_at == "death"
    groups = () if at_death else job.groups_of(basis)
    return Marrying(
        job.scheme.valuation_date,
        basis.married,
        at_death,
        job.benefits_of(basis).married_column,
        basis.retirement_age,
        basis.retire_at,
        basis.spouse_age_gap,
        groups,
        tuple(scheme.mortality(basis, group.spouse) if group.spouse else None for group in groups),
    )


def marriage_of(basis: Basis) -> Marriage:
    tables = (basis.married.M_by_age, basis.married.F_by_age) if basis.married_at != "valuation" else ()
    by_age = [tuple((age, share / (table.values.max() or 1)) for age, share in table.points) for table in tables]
    return Marriage(tuple(by_age)) if any(by_age) else Marriage()


@cached(8)
def spouse_chances(members: Members, rules: Marrying) -> tuple[Floats, Ints]:
    """The chance of a spouse, and the months until it applies. If that is to come, it is the highest at any age."""
    ages, known = ages_on(members, rules.on), known_status(members, rules.column)
    chances = chance_married(members, rules.married, ages)
    if rules.at_death:
        months = np.full(len(members), FOR_LIFE)
    else:
        months = wait_in_months(ages, _retirement_ages(members, rules))
        chances = np.where(members.status == PENSIONER, married_since_retiring(members, rules, rules.on), chances)
    months = months * (np.isnan(known) & (members.status != DEPENDANT))
    chances = np.where(months > 0, chance_married(members, rules.married, None), chances)
    return np.where(np.isnan(known), chances, known), months


def known_status(members: Members, column: str | None) -> Floats:
    """1 for married, 0 for single and NaN where the file doesn't say."""
    return married_in(members, column) if column else np.full(len(members), np.nan)


def married_since_retiring(members: Members, rules: Marrying, day: date) -> Floats:
    """For pensioners: the proportion married when they retired, times the spouse's survival from then to that day."""
    ages, retired = ages_on(members, day), _retirement_ages(members, rules)
    own = ages_on(members, day, "spouse_date_of_birth")
    spouse_ages = np.where(np.isnan(own), ages + np.array([-1, 1])[members.sex] * rules.spouse_age_gap, own)
    chances, places = chance_married(members, rules.married, retired), assign_groups(members, rules.groups)
    for place, mortality in enumerate(rules.spouse_mortality):
        if mortality and (chosen := (places == place) & (members.status == PENSIONER)).any():
            years = (ages - retired)[chosen]
            chances[chosen] *= survival_since(mortality, spouse_ages[chosen], calendar_time(day), years)
    return chances


def _retirement_ages(members: Members, rules: Marrying) -> Floats:
    """A pensioner with no start date retired at retirement age, or just now if they are younger."""
    due, started = members.retirement_ages(rules.retirement_age), members.ages_at("start_date")
    retired = np.where(np.isnan(started), np.minimum(due, ages_on(members, rules.on)), started)
    return np.where(members.status == PENSIONER, retired, rules.retire_at or due)
