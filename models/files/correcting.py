"""Applies corrections to one file's members. A corrected row passes the same checks as any other."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from models.errors import InputError, suggest
from models.files.members import members_from_text
from models.files.records import Record, Traced, record_in, rejected_text, stacked
from models.scheme.members import FIELDS, FROM_SHEET, Members
from models.scheme.provenance import EXCLUDED, FILE_COLUMN
from models.scheme.sections.sources import Correction, same_cell


def corrected(file: Members, corrections: Sequence[Correction], valuation_date: date) -> tuple[Traced, list[str]]:
    """Also, for each correction, why it doesn't fit the file, or a blank."""
    changes: dict[int, dict[str, str]] = {}
    exclusions: dict[int, str] = {}
    misfits = []
    for correction in corrections:
        try:
            number = record_meant(file, correction)
            if correction.field is None:
                exclusions[number] = f"{EXCLUDED}: {correction.reason}" if correction.reason else f"{EXCLUDED}."
            elif correction.field in changes.setdefault(number, {}):
                raise InputError("An earlier correction changes the same cell.")
            else:
                changes[number][correction.field] = correction.new or ""
            misfits.append("")
        except InputError as error:
            misfits.append(str(error))
    if not changes and not exclusions:
        return Traced(file, np.arange(len(file)), len(file) + np.arange(len(file.rejects))), misfits
    records = {number: record_in(file, number) for number in sorted({*changes, *exclusions})}
    records = {number: replace(each, cells=each.cells | changes.get(number, {})) for number, each in records.items()}
    # An old project holds some columns as text that have since become fields.
    fields = {name for name in FIELDS if file.has(name) or name not in file.frame}
    kept = {number: each for number, each in records.items() if number not in exclusions}
    sound, faults = _read_again(kept, fields, valuation_date)
    faults |= {number: ("", "", reason) for number, reason in exclusions.items()}
    return _spliced(file, records, changes, sound, faults), misfits


def record_meant(file: Members, correction: Correction) -> int:
    """Only a record that is still just as the correction describes it."""
    key, wanted = ("id", correction.id) if correction.row is None else ("row", correction.row)
    used = file.frame["id"] if correction.row is None else file.frame.index
    numbers = np.flatnonzero(np.concatenate([used.to_numpy() == wanted, file.rejects[key].to_numpy() == wanted]))
    records = {number: record_in(file, number) for number in numbers[:100].tolist()}
    found = [n for n, each in records.items() if each.id == correction.id and correction.sheet in (None, each.sheet)]
    if not found:
        raise InputError("That id is not in the file." if correction.row is None else "That id is not on that row.")
    if len(found) > 1:
        raise InputError("That id is on several rows. Give the row, and the sheet if there are several.")
    cells, field = records[found[0]].cells, correction.field
    if field is not None:
        if len(cells.keys() - {"id", FROM_SHEET}) == 0:
            raise InputError("This project doesn't hold that row's cells. Read the member file again.")
        if field in (FROM_SHEET, FILE_COLUMN) or (field not in cells and field not in FIELDS):
            raise InputError(f'"{field}" is not a column that can be corrected. {suggest(field, cells)}')
        if not same_cell(field, cells.get(field, ""), correction.old or ""):
            raise InputError(f'The file now says "{cells.get(field, "")}".')
    if correction.born is not None and not same_cell("date_of_birth", cells.get("date_of_birth", ""), correction.born):
        raise InputError("The member on that row has another date of birth.")
    return found[0]


def _read_again(
    records: Mapping[int, Record], fields: set[str], on: date
) -> tuple[pd.DataFrame, dict[int, tuple[str, str, str]]]:
    """The sound rows, indexed by record, and the others' faults."""
    if not records:
        return pd.DataFrame(), {}
    rows = [
        {name: text for name, text in record.cells.items() if name in fields} | {"id": str(number)}
        for number, record in records.items()
    ]
    text = pd.DataFrame(rows, dtype="str").fillna("")
    read = members_from_text(text, on)
    sound = read.frame.set_axis(read.frame["id"].astype("int64").to_numpy())
    kept = [records[number].cells for number in sound.index]
    for name in dict.fromkeys(name for cells in kept for name in cells if name == "id" or name not in fields):
        sound[name] = pd.array([cells.get(name, "") for cells in kept], dtype="str")
    faults = read.rejects[["id", "field", "value", "reason"]].itertuples(index=False)
    return sound, {int(number): (field, value, reason) for number, field, value, reason in faults}


def _spliced(
    file: Members,
    records: Mapping[int, Record],
    changes: Mapping[int, Mapping[str, str]],
    sound: pd.DataFrame,
    faults: Mapping[int, tuple[str, str, str]],
) -> Traced:
    # Columns that no correction touches stay shared with the file, however many steps there are to undo.
    frame, used = file.frame.copy(deep=False), np.arange(len(file))
    edited, restored = sound[sound.index < len(file)], sound[sound.index >= len(file)]
    for field in dict.fromkeys(field for number in edited.index for field in changes[number]):
        numbers = [number for number in edited.index if field in changes[number]]
        blank = "" if edited[field].dtype == "str" else None
        held = frame[field] if field in frame else pd.Series(blank, frame.index, edited[field].dtype)
        values = held.array.copy()
        values[numbers] = edited.loc[numbers, field].array
        frame[field] = values
    if gone := [number for number in faults if number < len(file)]:
        used = np.delete(used, gone)
        frame = frame.iloc[used]
    if len(restored):
        rows = pd.Index([records[number].row for number in restored.index], name="row")
        wanted = [name for name in restored if name in frame or restored[name].replace("", None).notna().any()]
        frame, used = stacked([frame, restored[wanted].set_axis(rows)]), np.append(used, restored.index)
        order = _in_file_order(frame.index.to_numpy(), frame.get(FROM_SHEET))
        frame, used = frame.iloc[order], used[order]

    rejected = np.setdiff1d(len(file) + np.arange(len(file.rejects)), list(records))
    fresh = [
        {"row": records[n].row, "id": records[n].cells["id"], "field": field, "value": value, "reason": reason}
        | ({"sheet": records[n].sheet} if records[n].sheet else {})
        for n, (field, value, reason) in faults.items()
    ]
    rejects = stacked([file.rejects.iloc[rejected - len(file)], pd.DataFrame(fresh)])
    fresh_cells = pd.DataFrame([records[number].cells for number in faults], dtype="str").fillna("")
    cells = stacked([rejected_text(file).iloc[rejected - len(file)], fresh_cells])
    order = _in_file_order(rejects["row"].to_numpy(), rejects.get("sheet"))
    rejects, cells = (each.iloc[order].reset_index(drop=True) for each in (rejects, cells))
    members = replace(file, frame=frame, rejects=rejects, rejected_cells=cells)
    return Traced(members, used, np.append(rejected, np.array(list(faults), dtype=np.int64))[order])


def _in_file_order(rows: np.ndarray, sheets: "pd.Series[str] | None") -> np.ndarray:
    return np.lexsort((rows,) if sheets is None else (rows, pd.factorize(sheets)[0]))
