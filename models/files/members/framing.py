"""Checks the parsed rows and makes Members of them. Every row ends up either used or rejected."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Flags
from models.files.members import checks
from models.files.members.column import Parsed, rows_named
from models.files.members.log import Log
from models.files.members.stack import Stack
from models.files.members.values import Values
from models.files.members.writing import column_texts
from models.files.sheets import Cells
from models.result import Note, Shown
from models.scheme.members import FIELDS, FROM_SHEET, PENSIONER, REJECT_COLUMNS, SEXES, STATUSES, Members

_CATEGORIES = {"sex": SEXES, "status": STATUSES}
# What stands in a rejected row for a date that is called for but not known, so that it isn't read back as a blank.
_WANTED = "date needed"


def members_of(stack: Stack, values: Values, valuation_date: date | None, log: Log) -> Members:
    ids = _ids(stack, log)
    misshapen = (checks.Fault(rows, "", reason) for reason, rows in stack.misshapen.items())
    faults = chain(misshapen, checks.faults(values.fields, valuation_date), values.faults)
    used, rejects = _sift(stack, ids, faults)
    cells = _as_text(stack, values, _frame(stack, values.fields, ids, ~used), ~used)
    return Members(_frame(stack, values.fields, ids, used), rejects, rejected_cells=cells)


def _ids(stack: Stack, log: Log) -> Cells:
    column, sheets = stack.fields.get("id"), stack.others.get(FROM_SHEET)
    if column is None and sheets is None:
        return np.fromiter(map(str, stack.rows.tolist()), dtype=object)
    ids = column.text if column else np.full(len(stack.rows), "", dtype=object)
    if (blank := ~column.filled if column else ids == "").any():
        # A bare number could be another member's id.
        places = sheets.text[blank] + " " if sheets else ""
        ids[blank] = places + np.array([f"row {row}" for row in stack.rows[blank].tolist()], dtype=object)
        if column:
            text = f"The id is blank on {rows_named(stack.rows[blank])}. The row stands in for it."
            log.notes.append(Note(text, warning=True, shown=Shown.TO_ACTUARY))
    return ids


def _sift(stack: Stack, ids: Cells, faults: Iterable[checks.Fault]) -> tuple[Flags, pd.DataFrame]:
    """Which rows are used, and the others, each with its first fault."""
    used = np.ones(len(ids), dtype=bool)
    found = []
    for fault in faults:
        found.append((fault, rows := np.flatnonzero(fault.rows & used)))
        used[rows] = False
    rejected = np.flatnonzero(~used)
    field, value, reason = np.full((3, len(rejected)), "", dtype=object)
    for fault, rows in found:
        places = np.searchsorted(rejected, rows)
        field[places], reason[places] = fault.field, fault.reason
        is_ending = fault.field in ("date_of_death", "exit_date")
        if column := stack.fields.get(fault.field) or (stack.fields.get("ceased_date") if is_ending else None):
            value[places] = column.texts[column.codes[rows]]
    texts = dict(zip(REJECT_COLUMNS[1:], (ids[rejected], field, value, reason), strict=True))
    if sheets := stack.others.get(FROM_SHEET):
        texts["sheet"] = sheets.texts[sheets.codes[rejected]]
    columns = {name: pd.array(text, dtype="str") for name, text in texts.items()}
    return used, pd.DataFrame({"row": stack.rows[rejected], **columns})


def _frame(stack: Stack, fields: Mapping[str, Parsed], ids: Cells, rows: Flags) -> pd.DataFrame:
    count = int(rows.sum())
    data: dict[str, Any] = {"status": np.full(count, PENSIONER, dtype=np.int8), "pension": np.ones(count)}
    which = slice(None) if count == len(rows) else rows
    data |= {field: column.values[which] for field, column in fields.items()}
    data |= {field: values.astype("datetime64[s]") for field, values in data.items() if values.dtype.kind == "M"}
    data["pension"] = np.nan_to_num(data["pension"])  # blank where salary and service give it
    data |= {field: pd.Categorical.from_codes(data[field], pd.Index(names)) for field, names in _CATEGORIES.items()}
    if "deferred_amounts" in data:
        data["deferred_amounts"] = pd.array(data["deferred_amounts"], dtype="str")
    data["id"] = pd.array(ids[which], dtype="str", copy=False)
    if postcodes := stack.fields.get("postcode"):
        data["postcode"] = pd.array(postcodes.text[rows], dtype="str")
    in_order = {field: data[field] for field in FIELDS if field in data}
    others = {name: pd.array(column.text[rows], dtype="str") for name, column in stack.others.items()}
    return pd.DataFrame(in_order | others, index=pd.Index(stack.rows[rows], name="row"), copy=False)


def _as_text(stack: Stack, values: Values, frame: pd.DataFrame, rows: Flags) -> pd.DataFrame:
    """Rejected rows, written so that they are rejected again until they are corrected."""
    texts = {name: np.array(column_texts(frame[name]), dtype=object) for name in frame.columns}
    for field, column in values.fields.items():
        for unread, _ in column.faults:
            texts[field][unread[rows]] = stack.fields[field].text[rows & unread]
    for fault in values.faults:
        field = fault.field if fault.field in texts else "date_of_death"
        texts[field][fault.rows[rows] & (texts[field] == "")] = _WANTED
    return pd.DataFrame(texts, index=frame.index, dtype="str")
