"""Reading the member files that a job names, and naming them in a job that is written out."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from models.errors import InputError, at
from models.files.completing import completed
from models.files.members import read_members
from models.files.members.pension_parts import as_sum
from models.files.patience import patiently
from models.result import Note
from models.scheme.groups import find_column
from models.scheme.job import Details, Job
from models.scheme.members import Members
from models.scheme.named_columns import named_columns
from models.scheme.sections.reading import NO_CHOICES


def read_main(details: Details, path: Path, named: Iterable[str] = ()) -> Members:
    on = details.valuation_date
    return read_members(path, columns=details.columns, reading=details.reading, valuation_date=on, named=named)


def read_with_tranches(job: Job, path: Path) -> tuple[Members, Details]:
    """Where every tranche has a column and the file has no total, the pension is their sum."""
    details, parts = job.scheme, [tranche.column or "" for tranche in job.benefits_of(job.headline).tranches]
    named = named_columns(job)
    if len(parts) < 2 or not all(parts) or "pension" in details.columns:
        return read_main(details, path, named), details
    stated = _read_if_possible(details, path, named)
    if stated is not None and stated.has_pensions:
        with suppress(InputError):  # unless one of the parts was taken for the whole
            if all(find_column(stated, part) for part in parts):
                return stated, details
    summed = details.changed(columns={**details.columns, "pension": as_sum(parts)})
    members = _read_if_possible(summed, path, named)
    return (read_main(details, path, named), details) if members is None else (members, summed)


def read_substitute(details: Details, path: Path, named: Iterable[str] = ()) -> tuple[Members, Details]:
    """A file other than the one that the choices of columns and reading were made for, and the choices used."""
    plain = details.changed(columns={}, reading=NO_CHOICES)
    if plain == details:
        return read_main(details, path, named), details
    try:
        chosen = read_main(details, path, named)
    except InputError as refusal:
        if (unaided := _read_if_possible(plain, path, named)) is None:
            raise refusal from None
        return _warned(unaided, "don't fit this member file, so it was read without them."), plain
    unaided = _read_if_possible(plain, path, named)
    if unaided is not None and unaided.frame.equals(chosen.frame):
        return chosen, details
    reading = details.reading
    choices = (reading.date_order, reading.number_dates, reading.pension_period, reading.salary_period)
    could_misread = any(choices) or reading.periods or reading.units or unaided is not None
    # A heading that was named, and found, is the only sign that the layout is the same.
    if could_misread and not any(details.columns.values()):
        raise InputError(
            f"{path}: The saved choices of columns and reading were made for another file, and may not suit this one."
            " If they do, name this file as members in the job file. If not, remove them, or choose the file in the"
            " window."
        )
    return _warned(
        chosen, "were made for another file, and have been used for this one. Check that they suit."
    ), details


def _read_if_possible(details: Details, path: Path, named: Iterable[str]) -> Members | None:
    try:
        return read_main(details, path, named)
    except InputError:
        return None


def _warned(members: Members, text: str) -> Members:
    return replace(members, notes=(Note(f"The saved choices of columns and reading {text}", True), *members.notes))


def read_sources(job: Job, find: Callable[[str], Path], main: Members) -> list[Members]:
    files, on, named = [], job.scheme.valuation_date, named_columns(job)
    for number, source in enumerate(job.sources, 1):
        with at(f"[[sources]] number {number}"):
            path, columns, reading = find(source.file), source.columns, source.reading
            prepare = partial(completed, known=main, columns=columns, reading=reading)
            files.append(
                read_members(path, columns=columns, reading=reading, valuation_date=on, prepare=prepare, named=named)
            )
    return files


def read_previous(job: Job, find: Callable[[str], Path]) -> Members | None:
    if (last := job.previous) is None:
        return None
    with at("[previous]"):
        path, named = find(last.members), named_columns(job)
        # One administrator's extracts are alike, and revaluing only the later would pass for experience.
        held = last.reading.deferred_amounts or job.scheme.reading.deferred_amounts
        reading = last.reading.changed(deferred_amounts=held)
        return read_members(path, columns=last.columns, reading=reading, valuation_date=last.date, named=named)


def without_folders(job: Job) -> Job:
    """An open scheme holds its members, and a project must not give away where they were kept."""

    def name(path: str) -> str:
        return path.replace("\\", "/").rpartition("/")[2]

    return job.changed(
        scheme=job.scheme.changed(members=None),
        sources=[source.changed(file=name(source.file)) for source in job.sources],
        previous=job.previous and job.previous.changed(members=name(job.previous.members)),
    )


def unchanged_path(members: Members) -> Path | None:
    """Their file, if it is still as it was read."""
    return members.source.path if members.source and is_file_of(members, members.source.path) else None


def is_file_of(members: Members, path: Path) -> bool:
    try:
        if not path.is_file():  # a project may name a device, which would be read for ever
            return False
        with patiently(lambda: path.open("rb")) as file:
            fingerprint = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return False
    return members.source is not None and fingerprint == members.source.fingerprint
