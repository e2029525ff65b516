"""Makes the members in use from the files supplied: each is corrected, and then they are joined.

Each edit returns a new Scheme, or raises an InputError.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from models.errors import InputError
from models.files.correcting import corrected
from models.files.joining import joined
from models.files.records import Traced, rejected_text, rejects_of, stacked
from models.scheme.job import Job
from models.scheme.library import Library
from models.scheme.members import Members
from models.scheme.provenance import Provenance, file_name
from models.scheme.repeats import SENT_TWICE, sent_twice
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import Reading
from models.scheme.sections.sources import Correction, FurtherFile, Previous
from models.scheme.starter import STARTER_BENEFITS, starter_benefits


def assembled(job: Job, files: Sequence[Members], library: Library, previous: Members | None) -> Scheme:
    """`files` are the main file and then the job's sources, as they were supplied."""
    if len(files) == 1 and not job.corrections and not job.scheme.exclude_repeats:
        return Scheme(job, files[0], library, previous)
    trace = replace(Provenance.of(files[0]), files=tuple(files))
    parts = []
    misfits: dict[int, str] = {}
    for number, file in enumerate(files):
        own = {place: each for place, each in enumerate(job.corrections) if (each.source or 0) == number}
        part, reasons = corrected(file, list(own.values()), job.scheme.valuation_date)
        part = _without_repeats(part) if job.scheme.exclude_repeats else part
        parts.append(Traced(part.members, part.used + trace.starts[number], part.rejected + trace.starts[number]))
        misfits |= dict(zip(own, reasons, strict=True))
    whole = parts[0]
    if not len(whole.members):
        raise InputError("The corrections would leave no member in the main file. Take one back.")
    for part in parts[1:]:
        join = joined(whole, part)
        whole = join.whole
        trace = replace(
            trace,
            joined=np.append(trace.joined, join.records),
            joined_to=np.append(trace.joined_to, join.places),
            conflicts=stacked([trace.conflicts, join.conflicts]).reset_index(drop=True),
        )
    in_order = tuple(misfits[place] for place in sorted(misfits))
    trace = replace(trace, used=whole.used, rejected=whole.rejected, misfits=in_order)
    return Scheme(job, whole.members, library, previous, trace)


def _without_repeats(part: Traced) -> Traced:
    members, again = part.members, sent_twice(part.members)
    if not again.any():
        return part
    rejects, cells = rejects_of(members.frame[again], "", "", SENT_TWICE)
    kept = replace(
        members,
        frame=members.frame[~again],
        rejects=stacked([members.rejects, rejects]).reset_index(drop=True),
        rejected_cells=stacked([rejected_text(members), cells]).reset_index(drop=True),
    )
    return Traced(kept, part.used[~again], np.append(part.rejected, part.used[again]))


def _reassembled(scheme: Scheme, job: Job, files: Sequence[Members]) -> Scheme:
    return replace(assembled(job, files, scheme.library, scheme.previous), directory=scheme.directory)


def with_members(scheme: Scheme, members: Members, columns: Mapping[str, str], reading: Reading) -> Scheme:
    """Another main file, and the choices that it was read with. Corrections that no longer fit are warned of."""
    job = scheme.job.changed(scheme=scheme.job.scheme.changed(members=None, columns=columns, reading=reading))
    if members.at_leaving.any() and job.headline.starter and job.benefits in (None, STARTER_BENEFITS):
        job = job.changed(benefits=starter_benefits(members))  # nobody has chosen the benefits yet
    return _reassembled(scheme, job, (members, *scheme.supplied[1:]))


def with_source(scheme: Scheme, members: Members, columns: Mapping[str, str], reading: Reading) -> Scheme:
    if members.source and any(each.source == members.source for each in scheme.supplied):
        raise InputError(f"{file_name(members)} is already one of this scheme's files. Choose another.")
    added = FurtherFile.read({"file": file_name(members), "columns": columns, "reading": reading})
    job = scheme.job.changed(sources=[*scheme.job.sources, added])
    return _reassembled(scheme, job, (*scheme.supplied, members))


def without_source(scheme: Scheme, number: int) -> Scheme:
    """The sources are numbered from 1. Its corrections go with it."""
    job, files = scheme.job, scheme.supplied
    corrections = [
        each.changed(source=each.source - 1) if each.source and each.source > number else each
        for each in job.corrections
        if each.source != number
    ]
    job = job.changed(sources=[*job.sources[: number - 1], *job.sources[number:]], corrections=corrections)
    return _reassembled(scheme, job, (*files[:number], *files[number + 1 :]))


def with_corrections(scheme: Scheme, corrections: Sequence[Correction]) -> Scheme:
    if tuple(corrections) == scheme.job.corrections:
        return scheme
    return _reassembled(scheme, scheme.job.changed(corrections=corrections), scheme.supplied)


def with_repeats_excluded(scheme: Scheme, excluded: bool) -> Scheme:
    job = scheme.job.changed(scheme=scheme.job.scheme.changed(exclude_repeats=excluded))
    return _reassembled(scheme, job, scheme.supplied)


def with_previous(scheme: Scheme, on: date, members: Members, columns: Mapping[str, str], reading: Reading) -> Scheme:
    section = Previous.read({"date": on, "members": file_name(members), "columns": columns, "reading": reading})
    return replace(scheme, job=scheme.job.changed(previous=section), previous=members)


def without_previous(scheme: Scheme) -> Scheme:
    return replace(scheme, job=scheme.job.changed(previous=None), previous=None)
