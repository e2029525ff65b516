"""The next valuation, made from this one and a new member file."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from models.errors import InputError
from models.formats import long_date
from models.scheme.basis import Basis
from models.scheme.edits import unused_name
from models.scheme.job import Job, same_name
from models.scheme.members import Members
from models.scheme.provenance import file_name
from models.scheme.role_names import Role
from models.scheme.roles import has_funding_type, is_for_funding
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import Reading

YEARS_BETWEEN = 3


def usual_next_date(job: Job) -> date:
    last = job.scheme.valuation_date
    return date(last.year + YEARS_BETWEEN, last.month, 28 if (last.month, last.day) == (2, 29) else last.day)


def check_next_date(job: Job, on: date) -> None:
    if on <= job.scheme.valuation_date:
        raise InputError(f"The next valuation must come after {long_date(job.scheme.valuation_date)}. Change the date.")


def next_valuation(scheme: Scheme, on: date, members: Members, columns: Mapping[str, str], reading: Reading) -> Scheme:
    """The headline is a copy of the technical provisions, so that editing it can't move last time's figures."""
    job = scheme.job
    last = job.basis_for(Role.TECHNICAL_PROVISIONS) or job.headline
    check_next_date(job, on)
    name = unused_name(f"{on.year} valuation", (each.name for each in job.bases))
    basis = last.changed(
        name=name, date=on, role=None if has_funding_type(last) and is_for_funding(last) else last.role
    )
    details = job.scheme.changed(
        valuation_date=on, members=None, assets=None, asset_classes=(), columns=columns, reading=reading
    )
    previous, section = _as_previous(scheme)
    sections = _settings_moved_on(job, last, on) | {
        "scheme": details.changed(basis=basis.name, comparison=last.name, exclude_repeats=False),
        "bases": [*(_role_moved_on(each, last) for each in job.bases), basis],
        "previous": section,
        "surplus": {"basis": last.name, "opening_assets": job.scheme.assets},
        "sources": (),
        "corrections": (),
        "settled": (),
        "roll_forward": (),
        "mortality_gain": None,
        "contributions": None,
        "signed": None,
    }
    return Scheme(job.changed(**sections), members, scheme.library, previous, directory=scheme.directory)


def _role_moved_on(basis: Basis, last: Basis) -> Basis:
    """Last time's is named outright, since its date alone can't tell it from an alternative of that date."""
    if basis is last:
        return basis.changed(role=Role.LAST_TIME if is_for_funding(last) else Role.HISTORY)
    is_over = basis.role in (Role.TECHNICAL_PROVISIONS, Role.LAST_TIME, Role.ALTERNATIVE)
    return basis.changed(role=Role.HISTORY) if is_over else basis


def _as_previous(scheme: Scheme) -> tuple[Members, dict[str, Any]]:
    job, details = scheme.job, scheme.job.scheme
    # Once corrected or joined, they are no longer what their file says, so a job file must not point back at it.
    as_filed = not (job.sources or job.corrections or details.exclude_repeats)
    members = scheme.members if as_filed else replace(scheme.members, source=None)
    choices = {"columns": details.columns, "reading": details.reading} if as_filed else {}
    return members, {"date": details.valuation_date, "members": file_name(members), **choices}


def _settings_moved_on(job: Job, last: Basis, on: date) -> dict[str, Any]:
    changes: dict[str, dict[str, Any]] = {
        "blend": {"postcode": {}, "overrides": {}, "typed_on": {}},
        "bridge": {"old": None, "new": None},
        "recovery": {"start": None},
        "solvency": {"assets_left_out": 0},
        "trends": {"last_year": None, "already_restated": False},
        "fast_track": {"gilt_yield": None, "provisions_share": None},
    }
    for section, key, name in job.bases_named():
        if same_name(name, last.name):
            changes.setdefault(section, {})[key] = None
    # Only the years between: the new file may not list earlier deaths, and their absence would lower A/E unseen.
    changes["study"] = {
        "start": job.scheme.valuation_date + timedelta(days=1),
        "end": on,
        "basis": last.name,
        "restate_to": on if job.study and job.study.restate_to else None,
    }
    return {name: getattr(job, name).changed(**keys) for name, keys in changes.items() if getattr(job, name)}
