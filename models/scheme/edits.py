"""Edits that touch more than one setting. Each returns a new Scheme, or raises an InputError."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd

from models.errors import InputError
from models.scheme.basis import Basis
from models.scheme.groups import Group
from models.scheme.job import Job, assumption_of, place_of, same_name
from models.scheme.mortality.assumption import Assumption
from models.scheme.placeholders import mortality_keys
from models.scheme.role_names import Role
from models.scheme.roles import has_funding_type, is_for_funding
from models.scheme.schedule import NamedCurve
from models.scheme.scheme import Scheme
from models.scheme.sections.study import Study

_YEARS_BETWEEN_VALUATIONS = 3


def unused_name(wanted: str, taken: Iterable[str]) -> str:
    used = {name.casefold() for name in taken}
    candidates = (wanted, *(f"{wanted} {number}" for number in range(2, len(used) + 2)))
    return next(name for name in candidates if name.casefold() not in used)


def change_details(scheme: Scheme, **changes: Any) -> Scheme:
    """The usual three-year study and a starter basis, which were dated by the valuation date, move with it."""
    entered = {"guessed_date": None} if "valuation_date" in changes else {}
    job, details = scheme.job, scheme.job.scheme.changed(**entered | changes)
    old, new = job.scheme.valuation_date, details.valuation_date
    if old == new or not (job.headline.starter or old == job.scheme.guessed_date):
        return scheme.changed(scheme=details)
    bases = [basis.changed(date=new) if basis.starter and basis.date == old else basis for basis in job.bases]
    study, usual, moved = job.study, Study.three_years_to(old), Study.three_years_to(new)
    if study and (study.start, study.end) == (usual.start, usual.end):
        study = study.changed(start=moved.start, end=moved.end)
    return scheme.changed(scheme=details, bases=bases, study=study)


def replace_basis(scheme: Scheme, name: str, basis: Basis) -> Scheme:
    """Whatever named the old basis follows a change of name."""
    bases = list(scheme.job.bases)
    bases[place_of(name, bases)] = basis
    return scheme.changed(bases=bases, **_renamed(scheme, name, basis.name))


def delete_unused_curve(scheme: Scheme, name: str) -> Scheme:
    return scheme.changed(curves=[entry for entry in scheme.job.curves if entry.name != name])


def give_curve(scheme: Scheme, name: str, key: str, curve: NamedCurve) -> Scheme:
    """`key` is the basis's setting for it. It takes the place of any unused curve of its name."""
    unused = [entry for entry in scheme.job.curves if not curve.is_called(entry.name)]
    return replace_basis(scheme.changed(curves=unused), name, scheme.job.basis(name).changed(**{key: curve}))


def add_basis(scheme: Scheme, basis: Basis) -> Scheme:
    """One for funding, or of the headline's type, becomes the headline, compared with the old headline.

    The study stays on the basis it had.
    """
    job = scheme.job
    basis = basis.changed(name=unused_name(basis.name, (other.name for other in job.bases)))
    if not is_for_funding(basis) and (basis.role or basis.kind != job.headline.kind):
        return scheme.changed(bases=[*job.bases, basis], scheme=job.scheme.changed(basis=job.headline.name))
    return scheme.changed(
        bases=[*job.bases, basis],
        scheme=job.scheme.changed(basis=basis.name, comparison=job.headline.name),
        study=job.study and job.study.changed(basis=job.basis(job.study.basis).name),
    )


def new_basis_from_headline(scheme: Scheme) -> Scheme:
    """A copy dated at the valuation date becomes the headline, and the old headline its comparison."""
    day = scheme.job.scheme.valuation_date
    return add_basis(scheme, _dated_copy(scheme.job, day, f"{day.year} revised"))


def copy_basis(scheme: Scheme, name: str) -> Scheme:
    """As from the headline, for a funding basis. One with another purpose is copied beside the headline."""
    job, basis = scheme.job, scheme.job.basis(name)
    if is_for_funding(basis) or basis is job.headline:
        return new_basis_from_headline(change_details(scheme, basis=name))
    role = Role.ALTERNATIVE if has_funding_type(basis) else None
    copy = basis.changed(
        name=unused_name(f"{basis.name} revised", (each.name for each in job.bases)),
        date=job.scheme.valuation_date,
        role=role,
    )
    return scheme.changed(bases=[*job.bases, copy], scheme=job.scheme.changed(basis=job.headline.name))


def add_last_times_basis(scheme: Scheme) -> Scheme:
    """A copy of the headline becomes its comparison, dated at the last valuation or else three years earlier."""
    job = scheme.job
    latest = min(job.headline.date, job.scheme.valuation_date)
    day = (pd.Timestamp(latest) - pd.DateOffset(years=_YEARS_BETWEEN_VALUATIONS)).date()
    copy = _dated_copy(job, job.previous.date if job.previous and job.previous.date < latest else day, "Last time")
    if not has_funding_type(copy):  # its type would make it a rival for the headline's role
        copy = copy.changed(role=Role.LAST_TIME if is_for_funding(job.headline) else Role.HISTORY)
    bases = list(job.bases)
    bases.insert(place_of(job.headline.name, bases), copy)
    return scheme.changed(bases=bases, scheme=job.scheme.changed(comparison=copy.name))


def _dated_copy(job: Job, day: date, other_name: str) -> Basis:
    """It is named after its year, unless another basis is."""
    names = [basis.name for basis in job.bases]
    name = unused_name(other_name, names) if str(day.year) in names else str(day.year)
    return job.headline.changed(name=name, date=day, role=None)


def delete_basis(scheme: Scheme, name: str) -> Scheme:
    kept = [basis for basis in scheme.job.bases if not same_name(basis.name, name)]
    if not kept:
        raise InputError("A scheme needs at least one basis. Add another before deleting this one.")
    left = scheme.changed(bases=kept, **_following_groups(scheme, kept, {}, _renamed(scheme, name, None)))
    funding = left.job.basis_for(Role.TECHNICAL_PROVISIONS)
    if same_name(name, scheme.job.headline.name) and funding and funding is not left.job.headline:
        return change_details(left, basis=funding.name)  # and not whichever is listed last
    return left


def set_assumption(scheme: Scheme, basis_name: str, group: str, assumption: Assumption) -> Scheme:
    return replace_basis(scheme, basis_name, with_assumption(scheme.job.basis(basis_name), group, assumption))


def with_assumption(basis: Basis, group: str, assumption: Assumption) -> Basis:
    mortality = {name: assumption if same_name(name, group) else old for name, old in basis.mortality.items()}
    if mortality == basis.mortality:  # it was entered just as it stood
        basis = basis.having_entered(
            *(key for name in mortality if same_name(name, group) for key in mortality_keys(name))
        )
    return basis.changed(mortality=mortality)


def set_groups(
    scheme: Scheme, basis_name: str, groups: Sequence[Group], origins: Mapping[str, str], *, own: bool
) -> Scheme:
    """Give the basis its `own` groups, or else make these the groups that it shares with the other bases.

    `origins` names, for each new group, the existing group whose mortality it starts with.
    """
    job = scheme.job
    edited = job.basis(basis_name)

    if len(origins) < len(groups) or len({name.casefold() for name in origins}) < len(origins):
        raise InputError("Two groups have the same name. Rename one.")

    def regrouped(basis: Basis) -> Basis:
        if basis is not edited and (own or basis.groups):
            return basis
        mortality = {group.name: _inherited(basis, group.name, origins[group.name]) for group in groups}
        return basis.changed(mortality=mortality, groups=groups if own else ())

    bases = [regrouped(basis) for basis in job.bases]
    renamed = {old: new for new, old in origins.items() if not any(same_name(old, kept) for kept in origins)}
    sections = _following_groups(scheme, bases, renamed, {})
    return scheme.changed(groups=job.groups if own else groups, bases=bases, **sections)


def _inherited(basis: Basis, group: str, origin: str) -> Assumption:
    if not any(same_name(origin, name) for name in basis.mortality):
        raise InputError(f'Basis "{basis.name}" has no mortality for "{group}". Keep these groups to this basis.')
    return assumption_of(basis, origin)


def _following_groups(
    scheme: Scheme, bases: Sequence[Basis], renamed: Mapping[str, str], sections: dict[str, Any]
) -> dict[str, Any]:
    """`sections`, with any that name a group following its new name, or forgetting it if none of `bases` has it."""
    left = {name.casefold(): name for basis in bases for name in basis.mortality}
    now_named = left | {old.casefold(): new for old, new in renamed.items()}
    for section, key in {(section, key) for section, key, _ in scheme.job.groups_named()}:
        held = sections.get(section) or getattr(scheme.job, section)
        value = getattr(held, key)
        if isinstance(value, str):
            value = now_named.get(value.casefold())
        else:
            value = {now_named[name.casefold()]: each for name, each in value.items() if name.casefold() in now_named}
        sections = sections | {section: held.changed(**{key: value})}
    return sections


def _renamed(scheme: Scheme, old: str, new: str | None) -> dict[str, Any]:
    sections = {section: getattr(scheme.job, section) for section, _, _ in scheme.job.bases_named()}
    for section, key, name in scheme.job.bases_named():
        if same_name(name, old) and name != new:
            sections[section] = sections[section].changed(**{key: new})
    return sections
