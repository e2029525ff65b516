"""The document."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from calc.arrays import Ints
from calc.caching import Cache, Remembers, cached, forget
from calc.mortality.rates import Mortality
from models.scheme.basis import Basis
from models.scheme.benefits import Benefits
from models.scheme.compensation import as_valued
from models.scheme.directory import Directory
from models.scheme.entitlements import check_benefits
from models.scheme.groups import Group, assign_groups
from models.scheme.job import Job, assumption_of
from models.scheme.library import NO_IMPORTS, Library, Missing
from models.scheme.members import Members
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.missing import in_one_message, missing_from
from models.scheme.mortality.rates import imports_used, mortality_for
from models.scheme.provenance import Provenance
from models.scheme.settings import SettingError, settings_in
from models.scheme.spouses import Married, spouse_shares


@dataclass(frozen=True)
class Scheme(Remembers):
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
        for place, entry in enumerate(self.job.curves):
            if entry.file:
                raise SettingError("This file has not been read. Open the job file, or give rates.", "curves", place)
        for path, assumption in settings_in(self.job, Assumption):
            try:
                mortality_for(assumption, self.library)
            except Missing as error:
                missing = missing_from((each for _, each in settings_in(self.job, Assumption)), self.library)
                raise SettingError(in_one_message(missing), *path, *error.path) from None
            except SettingError as error:
                raise SettingError(error.problem, *path, *error.path) from None
        for place, basis in enumerate(self.job.bases):
            self._check_benefits(basis, place)
            self._check_spouses(basis, place)
        if self.job.rating:
            self.job.rating.imports_used(self.library)
        if self.job.trend_risk:
            self.job.trend_risk.imports_used(self.library)

    @cached_property
    def cache(self) -> Cache:
        """An edit keeps the members, and with them whatever it leaves true."""
        return self.members.cache

    def close(self) -> None:
        """Let go of all that has been worked out. The scheme can still be used, and would work it out again."""
        forget(self.members, *self.supplied, *([] if self.previous is None else [self.previous]))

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
        used = used.plus(self.job.trend_risk.imports_used(self.library) if self.job.trend_risk else ())
        return used.plus(self.job.rating.imports_used(self.library) if self.job.rating else ())

    def _check_benefits(self, basis: Basis, place: int) -> None:
        try:
            check_benefits(self.members, self.job.benefits_of(basis), self.job.scheme.valuation_date)
        except SettingError as error:
            owner = ("bases", place) if basis.benefits else ()
            raise SettingError(error.problem, *owner, "benefits", *error.path) from None

    def _check_spouses(self, basis: Basis, place: int) -> None:
        basis = as_valued(self.job, basis)
        groups, benefits = self.job.groups_of(basis), self.job.benefits_of(basis)
        lacking = _group_lacking_spouses(self.members, groups, basis.spouse_fraction, basis.married, benefits)
        if lacking is not None:
            raise SettingError(
                f'Basis "{basis.name}" gives members of "{groups[lacking].name}" a spouse\'s pension, but the group'
                " doesn't say whose mortality their spouses have. Give it a spouses' group.",
                *(("bases", place) if basis.groups else ()),
                *("groups", lacking, "spouse"),
            )


@cached(64)
def _group_lacking_spouses(
    members: Members, groups: tuple[Group, ...], fraction: float, married: Married, benefits: Benefits
) -> int | None:
    shares = spouse_shares(members, fraction, married, None, benefits.married_column, benefits.tranches)
    with_spouses = np.flatnonzero(np.bincount(assign_groups(members, groups)[shares > 0]))
    return next((int(place) for place in with_spouses if groups[place].spouse is None), None)
