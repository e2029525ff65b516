"""The document."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.rates import Mortality
from models.scheme.assumption import Assumption
from models.scheme.basis import Basis, Married
from models.scheme.directory import Directory
from models.scheme.groups import Group, assign_groups
from models.scheme.job import Job, assumption_of
from models.scheme.library import NO_IMPORTS, Library
from models.scheme.members import DEPENDANT, Members
from models.scheme.provenance import Provenance
from models.scheme.rates import imports_used, mortality_for
from models.scheme.setting import SettingError, settings_in


@dataclass(frozen=True)
class Scheme:
    """Members and settings that can be valued together. It is a value: an edit makes a new one.

    `members` are corrected and joined, and `previous` is the extract at the last valuation. The job's sources and
    corrections are changed through models.files.member_data, which makes the members again.
    """

    job: Job
    members: Members
    library: Library = NO_IMPORTS
    previous: Members | None = None
    provenance: Provenance | None = None
    directory: Directory | None = None

    def __post_init__(self) -> None:
        for path, assumption in settings_in(self.job, Assumption):
            try:
                mortality_for(assumption, self.library)
            except SettingError as error:
                raise SettingError(error.problem, *path, *error.path) from None
        for place, basis in enumerate(self.job.bases):
            self._check_spouses(basis, place)
        if self.job.rating:
            self.job.rating.imports_used(self.library)

    @cached_property
    def trace(self) -> Provenance:
        return self.provenance or Provenance.of(self.members)

    @property
    def supplied(self) -> tuple[Members, ...]:
        """The main file and then any others, as they came."""
        return self.provenance.files if self.provenance else (self.members,)

    def changed(self, **sections: Any) -> "Scheme":
        return replace(self, job=self.job.changed(**sections))

    def group_places(self, basis: Basis) -> Ints:
        """Each member's place among the basis's groups."""
        return assign_groups(self.members, self.job.groups_of(basis))

    def mortality(self, basis: Basis, group: str) -> Mortality:
        return mortality_for(assumption_of(basis, group), self.library)

    def imports_used(self) -> Library:
        assumptions = (assumption for _, assumption in settings_in(self.job, Assumption))
        used = NO_IMPORTS.plus(item for assumption in assumptions for item in imports_used(assumption, self.library))
        return used.plus(self.job.rating.imports_used(self.library) if self.job.rating else ())

    def _check_spouses(self, basis: Basis, place: int) -> None:
        groups = self.job.groups_of(basis)
        lacking = _group_lacking_spouses(self.members, groups, basis.spouse_fraction, basis.married)
        if lacking is not None:
            raise SettingError(
                f'Basis "{basis.name}" gives members of "{groups[lacking].name}" a spouse\'s pension, but the group'
                " doesn't say whose mortality their spouses have. Give it a spouses' group.",
                *(("bases", place) if basis.groups else ()),
                *("groups", lacking, "spouse"),
            )


def spouse_shares(members: Members, fraction: float, married: Married) -> Floats:
    """The spouse's fraction, the member's own where known, times the chance that there is a spouse."""
    own = members.numbers("spouse_fraction")
    shares = np.where(np.isnan(own), fraction, own) * np.array([married.M, married.F])[members.sex]
    return np.where(members.status == DEPENDANT, 0.0, shares)


@lru_cache(maxsize=64)
def _group_lacking_spouses(
    members: Members, groups: tuple[Group, ...], fraction: float, married: Married
) -> int | None:
    with_spouses = np.unique(assign_groups(members, groups)[spouse_shares(members, fraction, married) > 0])
    return next((int(place) for place in with_spouses if groups[place].spouse is None), None)
