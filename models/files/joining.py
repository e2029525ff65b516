"""Joins a further file to the members by id. Each of its rows ends up used, joined or rejected."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from models import formats
from models.errors import InputError
from models.files.records import Traced, column_text, rejected_text, rejects_of, stacked
from models.result import Note, Shown
from models.scheme.ids import has_ids, places_among
from models.scheme.members import DEFERRED, FIELDS, FROM_SHEET, Members
from models.scheme.provenance import CONFLICT_COLUMNS, EXCLUDED, FILE_COLUMN, file_name

# A later file has the last word on these. On anything else the earlier file has.
ENDINGS = ("date_of_death", "exit_date")


@dataclass(frozen=True, eq=False)
class Join:
    """The later file's `records` were merged into the members at `places`."""

    whole: Traced
    records: Ints
    places: Ints
    conflicts: pd.DataFrame


def joined(earlier: Traced, later: Traced) -> Join:
    first, second, name = earlier.members, later.members, file_name(later.members)
    for members in (first, second):
        if not has_ids(members):
            raise InputError(f"{file_name(members)} has no ids, so it can't be joined to another file. Give it some.")
    places = places_among(second.frame["id"], first.frame["id"])
    reasons = _refusals(first, second, places)
    merging, adding, refused = (reasons == "") & (places >= 0), (reasons == "") & (places < 0), reasons != ""
    # The earlier file's pension stands, and so must the date that it is at.
    kept = _made_up(second) + ["deferred_amounts"] * (
        second.has("deferred_amounts") and "pension" not in _made_up(second)
    )
    frame, conflicts = _merged(first.frame, second.frame[merging].drop(columns=kept), places[merging])
    frame = stacked([_labelled(frame, FILE_COLUMN, first), _labelled(second.frame[adding], FILE_COLUMN, second)])

    left_out = second.frame[refused]
    fresh, cells = rejects_of(left_out, "id", left_out["id"].to_numpy(), reasons[refused])
    rejects = [_labelled(first.rejects, "file", first), *(each.assign(file=name) for each in (second.rejects, fresh))]
    loosely = int((first.frame["id"].to_numpy()[places[merging]] != second.frame["id"].to_numpy()[merging]).sum())
    # A file's name may be a member's.
    notes = [
        Note(f"{name}: {note.text}", note.warning, note.shown & Shown.TO_ACTUARY) for note in _notes(second, adding)
    ]
    notes += _other_dates(first, second, places, merging, adding)
    if loosely:
        notes.append(Note(f"{formats.counted(loosely, 'id')} matched only apart from leading zeros or capitals.", True))
    members = replace(
        first,
        frame=frame,
        rejects=stacked(rejects).reset_index(drop=True),
        rejected_cells=stacked([rejected_text(first), rejected_text(second), cells]).reset_index(drop=True),
        notes=(*first.notes, *notes),
        account=tuple(dict.fromkeys((*first.account, *second.account))),
    )
    rejected = np.concatenate([earlier.rejected, later.rejected, later.used[refused]])
    whole = Traced(members, np.append(earlier.used, later.used[adding]), rejected)
    return Join(whole, later.used[merging], places[merging], conflicts.assign(file=name)[list(CONFLICT_COLUMNS)])


def _other_dates(first: Members, second: Members, places: Ints, merging: Flags, adding: Flags) -> list[Note]:
    """Where one file's deferred amounts are at leaving and the other's are not."""
    if "pension" in _made_up(second):
        return []
    deferred, name, notes = second.status == DEFERRED, file_name(second), []
    differ = merging & deferred & (first.status[places] == DEFERRED) & (second.at_leaving != first.at_leaving[places])
    if count := int(differ.sum()):
        text = f"For {formats.counted(count, 'deferred member')}, one file's amounts are at leaving and"
        notes.append(f"{text} the other's are current. Any taken from this file are treated as the earlier file's are.")
    if first.at_leaving.any() and not second.has("deferred_amounts") and (adding & deferred).any():
        notes.append("Its deferred amounts were taken as current, though an earlier file's are at leaving.")
    return [Note(f"{name}: {text}", True, Shown.TO_ACTUARY) for text in notes]


def _labelled(frame: pd.DataFrame, column: str, members: Members) -> pd.DataFrame:
    return frame if column in frame else frame.assign(**{column: file_name(members)})


def _made_up(members: Members) -> list[str]:
    """The fields that the reader filled in for want of a column."""
    return [field for field in ("pension", "status") if any(_is_default(note, field) for note in members.notes)]


def _is_default(note: Note, field: str) -> bool:
    return f"no {field} column" in note.text


def _notes(members: Members, adding: Flags) -> list[Note]:
    """A default that no member ends up with is not worth a word."""
    unused = () if adding.any() else ("pension", "status")
    return [note for note in members.notes if not any(_is_default(note, field) for field in unused)]


def _refusals(first: Members, second: Members, places: Ints) -> np.ndarray:
    """Why each row of the later file can be neither joined nor added, or a blank."""
    found = places >= 0
    lacks_pension = "pension" in _made_up(second) and "pension" not in _made_up(first)
    excluded = first.rejects["id"][first.rejects["reason"].astype("str").str.startswith(EXCLUDED)].astype("str")
    refusals = {
        "This id is on several rows of an earlier file, so we can't tell whose record this is.": (
            found & first.frame["id"].duplicated(keep=False).to_numpy()[places]
        ),
        "This id is on an earlier row of the same file, which was joined.": (
            found & pd.Series(places).duplicated().to_numpy()
        ),
        "This member's row in an earlier file was excluded.": (
            ~found & (places_among(second.frame["id"], excluded) >= 0)
        ),
        "This id is in no earlier file, and this file gives no pension.": ~found & lacks_pension,
        "With the earlier file's dates, the death or exit would come before the birth or start.": (
            found & _out_of_order(first, second, places)
        ),
    }
    return np.select(list(refusals.values()), list(refusals), "")


def _out_of_order(first: Members, second: Members, places: Ints) -> Flags:
    def merged(field: str) -> np.ndarray:
        one, other = first.dates(field)[places], second.dates(field)
        preferred, fallback = (other, one) if field in ENDINGS else (one, other)
        return np.where(np.isnat(preferred), fallback, preferred)

    return np.fmin(*map(merged, ENDINGS)) < np.fmax(merged("date_of_birth"), merged("start_date"))


def _merged(frame: pd.DataFrame, later: pd.DataFrame, places: Ints) -> tuple[pd.DataFrame, pd.DataFrame]:
    frame, conflicts = frame.copy(deep=False), [pd.DataFrame(columns=CONFLICT_COLUMNS)]
    for field in later.columns.drop(["id", FROM_SHEET, FILE_COLUMN], errors="ignore"):
        new = later[field]
        if field not in frame:
            frame[field] = pd.Series("" if new.dtype == "str" else None, frame.index, new.dtype)
        old = frame[field].iloc[places]
        given, held = _filled(new), _filled(old)
        clash = given & held & (old.to_numpy() != new.to_numpy())
        taken = given if field in ENDINGS else given & ~held
        if clash.any():
            kept, aside = (new, old) if field in ENDINGS else (old, new)
            said = {"kept": column_text(field, kept[clash]), "set_aside": column_text(field, aside[clash])}
            ids = frame["id"].to_numpy()[places[clash]]
            conflicts.append(pd.DataFrame({"id": ids, "field": field, **said, "row": later.index[clash]}))
        if taken.any():
            values = frame[field].array.copy()
            values[places[taken]] = new.array[taken]
            frame[field] = values
    in_order = [*(field for field in FIELDS if field in frame), *(name for name in frame if name not in FIELDS)]
    return frame[in_order], stacked(conflicts)


def _filled(column: pd.Series) -> Flags:
    return (column.notna() & (column != "") if column.dtype == "str" else column.notna()).to_numpy()
