"""Life expectancies as schemes report them, and the groups that they are reported for."""

from datetime import date

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.dates import calendar_time
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy, period_expectancy
from models.errors import InputError, suggest
from models.scheme.basis import Basis
from models.scheme.groups import Group, assign_groups
from models.scheme.job import assumption_of, place_of, same_name
from models.scheme.members import DEPENDANT, SEXES, Members
from models.scheme.scheme import Scheme
from models.scheme.table_names import sex_of_table

REPORTED_AGE = 65
YEARS_AHEAD = 20


@cached(512)
def now_and_later(mortality: Mortality, on: date) -> tuple[float, float]:
    """At 65, for someone who is 65 on that date and for someone who will be in twenty years."""
    times = calendar_time(on) + np.array([0.0, YEARS_AHEAD])
    now, later = cohort_expectancy(mortality, np.full(2, float(REPORTED_AGE)), times)
    return float(now), float(later)


def expectancy_at(mortality: Mortality, age: float, times: Floats, *, period: bool = False) -> Floats:
    """At one exact age, reached at each of the calendar `times`."""
    if period:
        return np.array([period_expectancy(mortality, np.array([float(age)]), time)[0] for time in times.tolist()])
    return cohort_expectancy(mortality, np.full(len(times), float(age)), times)


def largest_group(scheme: Scheme, basis: Basis) -> str:
    groups = scheme.job.groups_of(basis)
    return groups[int(_counts(scheme.members, groups).sum(axis=(1, 2)).argmax())].name


def sex_of_group(scheme: Scheme, basis: Basis, group: str) -> str | None:
    """That of most of its members, or with none that of its table."""
    groups = scheme.job.groups_of(basis)
    sexes = _counts(scheme.members, groups)[place_of(group, groups)].sum(axis=1)
    return SEXES[int(sexes.argmax())] if sexes.any() else sex_of_table(assumption_of(basis, group).table)


@cached(8)
def _counts(members: Members, groups: tuple[Group, ...]) -> Ints:
    """Of records: by group, by sex, and members in their own right before dependants."""
    kinds = assign_groups(members, groups).astype(np.int64) * 4 + members.sex * 2 + (members.status == DEPENDANT)
    return np.bincount(kinds, minlength=4 * len(groups)).reshape(-1, 2, 2)


def group_named(scheme: Scheme, basis: Basis, name: str) -> str:
    """The basis's own spelling of it."""
    names = [group.name for group in scheme.job.groups_of(basis)]
    if found := next((own for own in names if same_name(own, name)), None):
        return found
    raise InputError(f'The basis "{basis.name}" has no group named "{name}". {suggest(name, names)}')


def main_groups(scheme: Scheme, basis: Basis) -> dict[str, str]:
    """For each sex that the scheme has, the group with the most members. Dependants count only as a last resort."""
    groups, found = scheme.job.groups_of(basis), {}
    for sex, (own_right, dependants) in zip(SEXES, _counts(scheme.members, groups).transpose(1, 2, 0), strict=True):
        if (counts := own_right if own_right.any() else dependants).any():
            found[sex] = groups[int(counts.argmax())].name
    return found


def counterpart(scheme: Scheme, basis: Basis, group: str, other: Basis) -> str:
    """The group of the `other` basis with the same name, or else with most of the same members."""
    groups = scheme.job.groups_of(other)
    if any(same_name(candidate.name, group) for candidate in groups):
        return group
    own = scheme.group_places(basis) == place_of(group, scheme.job.groups_of(basis))
    return groups[int(np.bincount(scheme.group_places(other)[own], minlength=1).argmax())].name
