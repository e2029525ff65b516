"""The experience study's exposure and deaths."""

from datetime import date
from functools import lru_cache

import numpy as np

from calc.arrays import Ints
from calc.experience.exposure import Cells, Spells, count_cells
from models.scheme.groups import Group, assign_groups
from models.scheme.members import PENSIONER, Members


@lru_cache(maxsize=2)
def spells_in(members: Members, first: date, last: date) -> tuple[Ints, Spells]:
    """The positions of the pensioners and dependants, and their time in the study."""
    positions = np.flatnonzero(members.status >= PENSIONER)
    fields = ("date_of_birth", "start_date", "date_of_death", "exit_date")
    born, started, death, exited = (members.dates(field)[positions] for field in fields)
    return positions, Spells.of(born, started, death, exited, first, last)


@lru_cache(maxsize=8)
def cells_by_group(members: Members, groups: tuple[Group, ...], first: date, last: date) -> tuple[Cells, ...]:
    positions, spells = spells_in(members, first, last)
    cells = count_cells(spells, members.numbers("pension")[positions], assign_groups(members, groups)[positions])
    return tuple(cells.where(cells.label == place) for place in range(len(groups)))
