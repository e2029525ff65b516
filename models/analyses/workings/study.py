"""The experience study's exposure and deaths."""

from datetime import date
from functools import lru_cache

import numpy as np

from calc.arrays import Dates, Floats, Ints
from calc.experience.exposure import Cells, Spells, count_cells
from calc.experience.merging import merge_spells
from models.analyses.workings.duplicates import duplicates_in
from models.scheme.groups import Group, assign_groups
from models.scheme.members import PENSIONER, Members
from models.scheme.study import Study


@lru_cache(maxsize=2)
def spells_in(members: Members, first: date, last: date) -> tuple[Ints, Spells]:
    """The positions of the pensioners and dependants, and each record's time in the study, with none merged."""
    return _spells(members, members.dates("date_of_death"), first, last)


def studied_spells(members: Members, study: Study) -> tuple[Ints, Spells, Floats]:
    """Positions, spells and pensions, as the study counts them. Merging can give a position several spells, or none."""
    if not study.merge_duplicates:
        positions, spells = spells_in(members, study.start, study.end)
        return positions, spells, members.numbers("pension")[positions]
    found = duplicates_in(members)
    positions, spells = _spells(members, found.death, study.start, study.end)
    records, merged, pensions = merge_spells(spells, members.numbers("pension")[positions], found.person[positions])
    return positions[records], merged, pensions


def cells_by_group(members: Members, groups: tuple[Group, ...], study: Study) -> tuple[Cells, ...]:
    # The basis plays no part, so it is kept out of the cache's key.
    return _cells_by_group(members, groups, study.changed(basis=None))


@lru_cache(maxsize=8)
def _cells_by_group(members: Members, groups: tuple[Group, ...], study: Study) -> tuple[Cells, ...]:
    positions, spells, pensions = studied_spells(members, study)
    cells = count_cells(spells, pensions, assign_groups(members, groups)[positions])
    return tuple(cells.where(cells.label == place) for place in range(len(groups)))


def _spells(members: Members, death: Dates, first: date, last: date) -> tuple[Ints, Spells]:
    positions = np.flatnonzero(members.status >= PENSIONER)
    born, started, exited = (members.dates(field)[positions] for field in ("date_of_birth", "start_date", "exit_date"))
    return positions, Spells.of(born, started, death[positions], exited, first, last)
