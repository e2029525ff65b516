"""Puts the steps together. Every row of the table ends up either used or rejected."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from calc.progress import checkpoint
from models import formats
from models.errors import InputError, at
from models.files.members import checks
from models.files.members.amounts import parse_amounts
from models.files.members.codes import parse_sexes, parse_statuses
from models.files.members.column import Parsed, RawColumn, rows_named
from models.files.members.dates import parse_dates
from models.files.members.headings import Matching, check_choices, match_headings
from models.files.members.table import MemberTable, find_table
from models.files.safe_read import read_file
from models.files.sheets import Cells, Sheet, sheets_from_bytes
from models.result import Note
from models.scheme.members import FIELDS, PENSIONER, REJECT_COLUMNS, SEXES, STATUSES, Members, Source
from models.scheme.reading import NO_CHOICES, Reading

NO_COLUMNS: Mapping[str, str] = MappingProxyType({})
_DATE_FIELDS = tuple(field for field, column in FIELDS.items() if column.format == formats.DATE)
_TEXT_FIELDS = ("id", "postcode")
_CATEGORIES = {"sex": SEXES, "status": STATUSES}
_WITH_DEFAULTS = ("id", "status", "pension")


def read_members(
    path: Path,
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
) -> Members:
    """`columns` gives the heading of any field that goes by another name, or "" for one that the file doesn't hold."""
    data = read_file(path)
    with at(path):
        check_choices(columns)
        source = Source(path, hashlib.sha256(data).hexdigest())
        table = find_table(sheets_from_bytes(data), columns)
        del data
        return replace(members_from_table(table, columns, valuation_date), source=source)


def members_from_sheets(
    sheets: Sequence[Sheet],
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
) -> Members:
    check_choices(columns)
    return members_from_table(find_table(sheets, columns), columns, valuation_date)


def members_from_text(text: pd.DataFrame, valuation_date: date | None = None) -> Members:
    """Parse and check rows like those of `Members.rejected_cells`. They keep their index, and all may be rejected."""
    columns = {name: RawColumn.of(name, text[name].fillna("").to_numpy(dtype=object)) for name in text.columns}
    table = MemberTable(text.index.to_numpy(), columns, (), date(1899, 12, 30), ())
    return members_from_table(table, {}, valuation_date, may_be_empty=True)


def members_from_table(
    table: MemberTable, chosen: Mapping[str, str], valuation_date: date | None, may_be_empty: bool = False
) -> Members:
    matching = _with_blank_columns(match_headings(table.columns, chosen), chosen, len(table.rows))
    fields = _parse(matching.fields, table.date_origin)
    ids, id_notes = _ids(matching.fields.get("id"), table.rows)
    checkpoint()
    misshapen = (checks.Fault(rows, "", reason) for rows, reason in table.misshapen)
    used, rejects = _sift(table, matching, ids, chain(misshapen, checks.faults(fields, valuation_date)))
    if not used.any() and not may_be_empty:
        first = rejects.iloc[0]
        value = f' ("{first["value"]}")' if first["value"] else ""
        raise InputError(f"no row can be used. Row {first['row']}{value}, for one, needs correcting. {first['reason']}")
    checkpoint()
    members = Members(_frame(table.rows, matching, fields, ids, used), rejects)
    notes = (
        *_defaults_taken(matching),
        *table.notes,
        *matching.notes,
        *id_notes,
        *(note for column in fields.values() for note in column.notes),
        *checks.doubts(members, valuation_date),
    )
    typed = {name: column.text[~used] for name, column in {**matching.fields, **matching.others}.items()}
    cells = pd.DataFrame(
        {"status": "pensioner", "pension": "1"} | typed | {"id": ids[~used]}, index=table.rows[~used], dtype="str"
    )
    return replace(members, notes=notes, rejected_cells=cells[members.frame.columns])


def _with_blank_columns(matching: Matching, chosen: Mapping[str, str], count: int) -> Matching:
    """A field said to be absent gets a blank column, so that the answer lasts when the members are written out."""
    absent = [field for field, heading in chosen.items() if not heading and field not in _WITH_DEFAULTS]
    blanks = {field: RawColumn.of(field, np.full(count, "", dtype=object)) for field in absent}
    return replace(matching, fields={**matching.fields, **blanks})


def _parse(columns: Mapping[str, RawColumn], date_origin: date) -> dict[str, Parsed]:
    fields = parse_dates({field: columns[field] for field in _DATE_FIELDS if field in columns}, date_origin)
    for field, column in columns.items():
        checkpoint()
        if field == "sex":
            fields[field] = parse_sexes(column)
        elif field == "status":
            fields[field] = parse_statuses(column)
        elif field not in _DATE_FIELDS + _TEXT_FIELDS:
            fields[field] = parse_amounts(column, percentages=field == "spouse_fraction")
    return {field: fields[field] for field in FIELDS if field in fields}


def _ids(column: RawColumn | None, rows: Ints) -> tuple[Cells, list[Note]]:
    if column is None:
        return np.fromiter(map(str, rows.tolist()), dtype=object), []
    ids, blank = column.text, ~column.filled
    if not blank.any():
        return ids, []
    # A bare number could be another member's id.
    ids[blank] = [f"row {row}" for row in rows[blank].tolist()]
    return ids, [Note(f"The id is blank on {rows_named(rows[blank])}. The row stands in for it.", warning=True)]


def _sift(
    table: MemberTable, matching: Matching, ids: Cells, faults: Iterable[checks.Fault]
) -> tuple[Flags, pd.DataFrame]:
    """Which rows are used, and the others, each with its first fault."""
    used = np.ones(len(ids), dtype=bool)
    field, value, reason = np.full((3, len(ids)), "", dtype=object)
    for fault in faults:
        rows = np.flatnonzero(fault.rows & used)
        used[rows] = False
        field[rows], reason[rows] = fault.field, fault.reason
        if column := matching.fields.get(fault.field):
            value[rows] = column.texts[column.codes[rows]]
    columns = (table.rows[~used], *(pd.array(text[~used], dtype="str") for text in (ids, field, value, reason)))
    return used, pd.DataFrame(dict(zip(REJECT_COLUMNS, columns, strict=True)))


def _frame(rows: Ints, matching: Matching, fields: Mapping[str, Parsed], ids: Cells, used: Flags) -> pd.DataFrame:
    count = int(used.sum())
    data: dict[str, Any] = {"status": np.full(count, PENSIONER, dtype=np.int8), "pension": np.ones(count)}
    data |= {field: column.values[used] for field, column in fields.items()}
    data |= {field: data[field].astype("datetime64[s]") for field in _DATE_FIELDS if field in data}
    data |= {field: pd.Categorical.from_codes(data[field], pd.Index(names)) for field, names in _CATEGORIES.items()}
    data["id"] = pd.array(ids[used], dtype="str")
    if postcodes := matching.fields.get("postcode"):
        data["postcode"] = pd.array(postcodes.text[used], dtype="str")
    in_order = {field: data[field] for field in FIELDS if field in data}
    others = {name: pd.array(column.text[used], dtype="str") for name, column in matching.others.items()}
    return pd.DataFrame(in_order | others, index=pd.Index(rows[used], name="row"), copy=False)


def _defaults_taken(matching: Matching) -> Iterable[Note]:
    if "pension" not in matching.fields:
        yield Note("The member file has no pension column, so every pension is taken as £1 a year.", warning=True)
    if "status" not in matching.fields:
        yield Note("The member file has no status column, so every member is taken as a pensioner.")
