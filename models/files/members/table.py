"""Finds the table of members among a file's sheets, and accounts for everything round it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Flags, Ints
from calc.progress import checkpoint
from models.errors import InputError
from models.files.members.column import RawColumn, private_note, quoted, rows_named
from models.files.members.vocabulary import field_named, field_suggested, plain
from models.files.sheets import Sheet, column_letter
from models.result import Note

_ROWS_SEARCHED = 100
_LINES_OF_A_COVER_SHEET = 20
_TOO_LONG = "The row has more cells than there are headings: look for a comma in a value that is not in quotes."
_CUT_SHORT = "The last row has fewer cells than the others: the file may have been cut short."


@dataclass(frozen=True, eq=False)
class MemberTable:
    """The rows under the headings, without the blank ones. `rows` are their spreadsheet numbers, `columns` are keyed
    by letter, and `misshapen` pairs rows whose cells can't be trusted to be under the right heading with the reason."""

    rows: Ints
    columns: Mapping[str, RawColumn]
    misshapen: tuple[tuple[Flags, str], ...]
    date_origin: date
    notes: tuple[Note, ...]


def find_table(sheets: Sequence[Sheet], chosen: Mapping[str, str]) -> MemberTable:
    headers = {sheet: row for sheet in sheets if (row := _header_row(sheet, chosen)) is not None}
    if not headers:
        raise InputError(
            'no row of headings was found. A member file needs columns headed "sex" and "date_of_birth". '
            "If yours are called something else, name them under [scheme.columns] in the job file."
        )
    filled = [sheet for sheet, row in headers.items() if not sheet.is_blank(row + 1)]
    if not filled:
        raise InputError("there are headings but no members under them. Check that this is the right file.")
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold member data: {quoted([sheet.name for sheet in filled])}. "
            "Put all the members on one sheet, with a status column, and remove the others."
        )
    (sheet,) = filled
    skipped = [_skipped(other, sheet) for other in sheets if other is not sheet and not other.is_blank()]
    return _table(sheet, headers[sheet], skipped)


def _header_row(sheet: Sheet, chosen: Mapping[str, str]) -> int | None:
    """The first row that names both needed fields; failing that, the row that names most fields, if two or more."""
    by_heading = {plain(heading): field for field, heading in chosen.items() if heading}
    best, most = None, 1
    for row in range(min(sheet.height, _ROWS_SEARCHED)):
        headings = [heading for heading in sheet.row_text(row) if heading]
        fields = {by_heading.get(plain(text)) or field_named(text) or field_suggested(text) for text in headings}
        if {"sex", "date_of_birth"} <= fields:
            return row
        if (count := len(fields - {None})) > most:
            best, most = row, count
    return best


def _skipped(sheet: Sheet, used: Sheet) -> Note:
    lines = int((sheet.cells != "").any(axis=1).sum())
    return private_note(
        f'The members were read from sheet "{used.name}". Sheet "{sheet.name}" ({lines:,} '
        f"{'row' if lines == 1 else 'rows'}) has no table of members under headings, and was skipped.",
        warning=lines > _LINES_OF_A_COVER_SHEET,
    )


def _table(sheet: Sheet, header: int, notes: list[Note]) -> MemberTable:
    columns = {}
    filled = np.zeros(sheet.height - header - 1, dtype=bool)
    for position, heading in enumerate(sheet.row_text(header)):
        checkpoint()
        column = RawColumn.of(heading, sheet.column(position)[header + 1 :])
        filled |= column.filled
        if heading or column.filled.any():
            columns[position] = column
    numbers = np.arange(header + 2, sheet.height + 1)
    rows = numbers[filled]
    columns = {position: column.only(filled) for position, column in columns.items()}

    if titles := [row + 1 for row in range(header) if any(sheet.row_text(row))]:
        text = f"The headings are on row {header + 1}. What is above them ({rows_named(np.array(titles))}) was skipped."
        notes.append(Note(text))
    if len(gaps := numbers[~filled & (numbers < rows[-1])]):
        notes.append(Note(f"Blank rows were skipped: {rows_named(gaps)}."))

    misshapen: tuple[tuple[Flags, str], ...] = ()
    if sheet.row_widths is not None:
        headings, widths = int(sheet.row_widths[header]), sheet.row_widths[rows - 1]
        spilt = [columns.pop(position) for position in list(columns) if position >= headings]
        last_heading = max(position for position, column in columns.items() if column.heading)
        too_long, cut_short = _too_long(widths, headings, spilt), _cut_short(widths, headings)
        misshapen = ((too_long, _TOO_LONG), (cut_short, _CUT_SHORT))
        if (short := (widths <= last_heading) & ~cut_short).any():
            text = f"There are fewer cells than headings on {rows_named(rows[short])}. The last were taken as blank."
            notes.append(Note(text, warning=True))
        if (~too_long & (widths > headings)).any():
            text = "Every row ends with a blank cell that has no heading. Check that the values are in their columns."
            notes.append(Note(text, warning=True))
    lettered = {column_letter(position): column for position, column in columns.items()}
    return MemberTable(rows, lettered, misshapen, sheet.date_origin, tuple(notes))


def _too_long(widths: Ints, headings: int, spilt: Sequence[RawColumn]) -> Flags:
    """Even a blank extra cell may have been pushed there, unless the file ends every row with a separator."""
    too_long = widths > max(headings, int(widths.min()))
    for column in spilt:
        too_long |= column.filled
    return too_long


def _cut_short(widths: Ints, headings: int) -> Flags:
    cut_short = np.zeros(len(widths), dtype=bool)
    cut_short[-1] = len(widths) > 1 and widths[-1] < headings <= widths[:-1].min()
    return cut_short
