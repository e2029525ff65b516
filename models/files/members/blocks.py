"""Parts a sheet whose blocks of rows each have their own headings. Each is then read as a sheet, named by its label."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from models.files.members.header import Header, find_header
from models.files.members.log import Log
from models.files.members.outside import Line
from models.files.members.table import MemberTable, table_under
from models.files.members.vocabulary import field_meant, plain
from models.files.members.words import is_label
from models.files.sheets import Sheet, column_letter

_BIRTH = re.compile(r"birth|born|d\W?o\W?b", re.I)
_MOST_BLOCKS, _LINES_ABOVE = 200, 6


def tables_in(
    sheet: Sheet, header: Header, chosen: Mapping[str, str], log: Log, *, one_of_several: bool
) -> list[MemberTable]:
    trial = Log()
    whole = table_under(sheet, header, trial, one_of_several=one_of_several)
    headers = [header, *_later_headers(whole, chosen)]
    if len({_layout(each) for each in headers}) == 1:
        log.notes += trial.notes
        return [whole]
    tops = [0, *(_top(sheet, each.first) for each in headers[1:])]
    tables = []
    for header, top, end in zip(headers, tops, [*tops[1:], sheet.height], strict=True):
        above = (" ".join(filter(None, sheet.row_text(row))) for row in range(header.first - 1, top - 1, -1))
        name = next(filter(is_label, above), f"{sheet.name or 'Block'} from row {header.first + 1}")
        widths = None if sheet.row_widths is None else sheet.row_widths[:end]
        block = replace(sheet, name=name, cells=sheet.cells[:end], row_widths=widths)
        tables.append(table_under(block, header, log, one_of_several=True, top=top))
    log.say(f"{whole.place}There are {len(tables)} blocks of rows with their own headings. Each was read as a sheet.")
    shared = [Line(line.text, line.place, near=False) for line in whole.outside]
    foot = range(_top(sheet, sheet.height), sheet.height)
    shared += [
        Line(text, f"row {row + 1}", near=False) for row in foot if (text := " ".join(sheet.row_text(row)).strip())
    ]
    return [replace(table, outside=(*table.outside, *shared)) for table in tables]


def _layout(header: Header) -> str:
    return "|".join(map(plain, header.headings)).rstrip("|")


def _later_headers(table: MemberTable, chosen: Mapping[str, str]) -> list[Header]:
    """Only rows with no date of birth are looked at."""
    fields = [field_meant(text)[0] or text for text in table.header.headings]
    place = next((n for n, each in enumerate(fields) if each in ("date_of_birth", chosen.get("date_of_birth"))), None)
    if place is None or (born := table.columns.get(column_letter(place))) is None:
        return []
    undated = np.flatnonzero(np.array([not text[:1].isdigit() for text in born.texts.tolist()], dtype=bool)[born.codes])
    found = np.zeros(len(undated), dtype=bool)
    for column in table.columns.values() if len(undated) else ():
        held = np.unique(column.codes[undated])
        found |= np.isin(column.codes[undated], held[[bool(_BIRTH.search(text)) for text in column.texts[held]]])
    headers: list[Header] = []
    for row in table.rows[undated[found]][:_MOST_BLOCKS].tolist():
        header = find_header(table.sheet, chosen, row)
        if header and "date_of_birth" in header.fields and len(header.fields) > 1:
            is_repeat = table.sheet.row_text(row - 1) in map(
                table.sheet.row_text, range(table.header.first, table.header.last + 1)
            )
            headers.append(replace(header, headings=table.header.headings) if is_repeat else header)
    return headers


def _top(sheet: Sheet, end: int) -> int:
    """Where the lines of words above that row start: after the last row that has several cells."""
    top = end
    while end - top < _LINES_ABOVE and sum(map(bool, sheet.row_text(top - 1))) < 2:
        top -= 1
    return top
