"""Edits to a scheme's member data. Each returns a new Scheme, or raises an InputError."""

from collections.abc import Mapping
from dataclasses import replace

from models.scheme.members import Members
from models.scheme.reading import Reading
from models.scheme.scheme import Scheme


def with_members(scheme: Scheme, members: Members, columns: Mapping[str, str], reading: Reading) -> Scheme:
    """Another main file, and the choices that it was read with."""
    details = scheme.job.scheme.changed(members=None, columns=columns, reading=reading)
    return replace(scheme, job=scheme.job.changed(scheme=details), members=members)
