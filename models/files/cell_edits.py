"""Turns what the user does in a table of members into corrections. Each returns a new Scheme, or raises an InputError.

A `place` is a position among the members in use or, with `rejected`, among the rejects.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from models.errors import InputError
from models.files.correcting import record_meant
from models.files.joining import ENDINGS
from models.files.member_data import with_corrections
from models.files.records import Record, cell_text, record_in
from models.scheme.provenance import EXCLUDED
from models.scheme.scheme import Scheme
from models.scheme.sections.sources import Correction, same_cell
from models.scheme.settings import SettingError

MOST_EXCLUDED_AT_ONCE = 2000


def correct_cell(scheme: Scheme, place: int, field: str, text: str, *, rejected: bool = False) -> Scheme:
    number = int(scheme.trace.rejected[place]) if rejected else _supplier(scheme, place, field)
    old = _record(scheme, number).cells.get(field, "")
    earlier = next(_corrections_of(scheme, number, field), None)
    kept = [each for each in scheme.job.corrections if each is not earlier]
    if same_cell(field, old, text):
        return with_corrections(scheme, kept)
    correction = _correction(scheme, number, field=field, old=old, new=text, reason=earlier and earlier.reason)
    if correction == earlier:
        return scheme
    changed = with_corrections(scheme, [*kept, correction])
    if misfit := changed.trace.misfits[-1]:
        raise InputError(misfit)
    for found in np.flatnonzero(changed.trace.rejected == number):
        reject = changed.members.rejects.iloc[found]
        # A rejected row may have other faults, which are mended one at a time.
        if not rejected or reject["field"] == field != "id":
            raise InputError(reject["reason"])
    return changed


def exclude_rows(scheme: Scheme, places: Sequence[int], reason: str = "", *, rejected: bool = False) -> Scheme:
    if len(places) > MOST_EXCLUDED_AT_ONCE:
        raise InputError(f"Exclude up to {MOST_EXCLUDED_AT_ONCE:,} rows at once. For more, ask for another extract.")
    if rejected:
        places = [place for place in places if not scheme.members.rejects["reason"].iloc[place].startswith(EXCLUDED)]
    numbers = (scheme.trace.rejected if rejected else scheme.trace.used)[list(places)].tolist()
    added = [_correction(scheme, number, exclude=True, reason=reason.strip() or None) for number in numbers]
    return with_corrections(scheme, [*scheme.job.corrections, *added])


def take_back(scheme: Scheme, places: Iterable[int]) -> Scheme:
    """Here `places` are among the job's corrections."""
    gone = set(places)
    return with_corrections(scheme, [each for place, each in enumerate(scheme.job.corrections) if place not in gone])


def give_reason(scheme: Scheme, place: int, reason: str) -> Scheme:
    corrections = list(scheme.job.corrections)
    corrections[place] = corrections[place].changed(reason=reason.strip() or None)
    return with_corrections(scheme, corrections)


def _record(scheme: Scheme, number: int) -> Record:
    file, within = scheme.trace.locate(number)
    return record_in(scheme.supplied[file], within)


def _correction(scheme: Scheme, number: int, **what: Any) -> Correction:
    record, source = _record(scheme, number), scheme.trace.locate(number)[0] or None
    where = {"id": record.id, "row": record.row, "sheet": record.sheet, "source": source}
    try:
        return Correction.read(where | {"born": record.cells.get("date_of_birth")} | what)
    except SettingError as error:
        raise InputError(error.problem) from None


def _corrections_of(scheme: Scheme, number: int, field: str) -> Iterator[Correction]:
    file, within = scheme.trace.locate(number)
    id = _record(scheme, number).id
    for each, misfit in zip(scheme.job.corrections, scheme.trace.misfits, strict=True):
        alike = not misfit and (each.source or 0, each.id, each.field) == (file, id, field)
        if alike and record_meant(scheme.supplied[file], each) == within:
            yield each


def _supplier(scheme: Scheme, place: int, field: str) -> int:
    """Of the records that were joined to make a member, the one whose value is shown."""
    trace, frame = scheme.trace, scheme.members.frame
    numbers = [int(trace.used[place]), *trace.joined[trace.joined_to == place].tolist()]
    shown = cell_text(field, frame[field].iloc[place]) if field in frame else ""
    for number in reversed(numbers) if field in ENDINGS and shown else numbers:
        earlier = next(_corrections_of(scheme, number, field), None)
        if earlier.new if earlier else _record(scheme, number).cells.get(field):
            return number
    return numbers[0]
