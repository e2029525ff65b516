"""Reads a file for the import dialog: doubts are described, not raised."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date

from models.errors import InputError
from models.files.members.assembly import NO_COLUMNS, members_from_sheets
from models.files.members.findings import ColumnFound, SheetFound, Survey
from models.files.members.table import _header_row
from models.files.members.vocabulary import field_named, field_suggested
from models.files.sheets import Sheet, column_letter
from models.scheme.reading import NO_CHOICES, Reading


def survey(
    sheets: Sequence[Sheet],
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
) -> Survey:
    found, seen = [], []
    for sheet in sheets:
        row = _header_row(sheet, columns)
        first = tuple(tuple(sheet.row_text(each)) for each in range(min(sheet.height, 30)))
        used = row is not None
        found.append(SheetFound(sheet.name, used, "" if used else "No table", None if row is None else row + 1, first))
        if row is not None and not seen:
            for place, text in enumerate(sheet.row_text(row)):
                samples = tuple(each[place] for each in first[row + 1 : row + 6])
                field = field_named(text) or field_suggested(text)
                seen.append(ColumnFound(column_letter(place), text, field, "", samples, key=text))
    settled = {each.field: each.key for each in seen if each.field} | dict(columns)
    key = hashlib.sha256("\n".join(each.heading for each in seen).encode()).hexdigest()[:16]
    try:
        members = members_from_sheets(sheets, columns=settled, reading=reading, valuation_date=valuation_date)
    except InputError as error:
        return Survey(tuple(found), tuple(seen), (), key, settled, reading, problem=str(error))
    return Survey(tuple(found), tuple(seen), (), key, settled, reading, members)
