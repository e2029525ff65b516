"""The experience study's exposure and deaths."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Dates, Floats, Ints
from calc.caching import Remembers, cached
from calc.experience.exposure import Cells, Spells
from calc.experience.merging import merge_spells
from calc.experience.ratios import USUAL, Comparison, Method, compare, experience_multiplier
from calc.mortality.rates import Mortality
from models.engine.experience.restating import increase_factors, restated_pensions
from models.engine.members.duplicates import duplicates_in
from models.scheme.groups import Group, assign_groups
from models.scheme.members import PENSIONER, Members
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

_NOT_COUNTED = ("basis", "exposure", "age", "adjustment", "split_by", "then_by")


@dataclass(frozen=True, eq=False)
class GroupExperience(Remembers):
    """`rates` are the deaths expected a year in each cell. `method.rates` gives them on other mortality."""

    name: str
    cells: Cells
    mortality: Mortality
    rates: Floats
    comparison: Comparison
    multiplier: float | None
    method: Method


@cached(2)
def spells_in(members: Members, first: date, last: date) -> tuple[Ints, Spells]:
    """The positions of the pensioners and dependants, and each record's time in the study, with none merged."""
    return _spells(members, members.dates("date_of_death"), first, last)


def studied_spells(members: Members, study: Study) -> tuple[Ints, Spells, Floats]:
    """Positions, spells and pensions, as the study counts them. Merging can give a position several spells, or none."""
    amounts = restated_pensions(members, study.restate_to, study) if study.restate_to else members.numbers("pension")
    if not study.merge_duplicates:
        positions, spells = spells_in(members, study.start, study.end)
        return positions, spells, amounts[positions]
    found = duplicates_in(members)
    positions, spells = _spells(members, found.death, study.start, study.end)
    if study.restate_to:
        # One of a person's records may lack the death that the others have.
        ceased = np.fmin(found.death, members.dates("exit_date"))
        amounts = members.numbers("pension") * increase_factors(ceased, study.restate_to, study)
    amounts = np.where(found.sent_twice, 0, amounts)
    records, merged, pensions = merge_spells(spells, amounts[positions], found.person[positions])
    return positions[records], merged, pensions


def method_of(study: Study) -> Method:
    return Method(study.exposure == "initial", study.exposure != "central", study.age == "nearest")


def cells_by_group(
    members: Members, groups: tuple[Group, ...], study: Study, method: Method = USUAL
) -> tuple[Cells, ...]:
    """Central exposure by age last birthday, whatever the study's options, unless `method` says otherwise."""
    # What plays no part in the count is kept out of the cache's key.
    counting = {key: value for key, value in study if key not in _NOT_COUNTED}
    return _cells_by_group(members, groups, Study.read(counting), method)


@cached(8)
def _cells_by_group(members: Members, groups: tuple[Group, ...], study: Study, method: Method) -> tuple[Cells, ...]:
    positions, spells, pensions = studied_spells(members, study)
    cells = method.count(spells, pensions, assign_groups(members, groups)[positions])
    return tuple(cells.where(cells.label == place) for place in range(len(groups)))


def group_experience(scheme: Scheme) -> list[GroupExperience]:
    """For each group of the study's basis, under the study's options. Empty if there is no study."""
    if (study := scheme.job.study) is None:
        return []
    basis, method = scheme.job.basis(study.basis), method_of(study)
    groups = scheme.job.groups_of(basis)
    return [
        _experience(group.name, cells, scheme.mortality(basis, group.name), method)
        for group, cells in zip(groups, cells_by_group(scheme.members, groups, study, method), strict=True)
    ]


def whole_experience(scheme: Scheme) -> Comparison:
    return sum((group.comparison for group in group_experience(scheme)), Comparison())


@cached(64)
def _experience(name: str, cells: Cells, mortality: Mortality, method: Method) -> GroupExperience:
    rates = method.rates(cells, mortality)
    multiplier = experience_multiplier(cells, mortality, method)
    return GroupExperience(name, cells, mortality, rates, compare(cells, rates), multiplier, method)


def _spells(members: Members, death: Dates, first: date, last: date) -> tuple[Ints, Spells]:
    positions = np.flatnonzero(members.status >= PENSIONER)
    born, started, exited = (members.dates(field, positions) for field in ("date_of_birth", "start_date", "exit_date"))
    return positions, Spells.of(born, started, death[positions], exited, first, last)
