"""The table under a sheet's headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Flags, Ints
from calc.progress import checkpoint
from models.files.members.column import RawColumn, rows_named
from models.files.members.header import Header
from models.files.members.log import Log, one_line
from models.files.members.outside import Line
from models.files.sheets import Sheet, column_letter

_NOTES_BESIDE = 12
_TOO_LONG = "The row has more cells than there are headings: look for a comma in a value that is not in quotes."
_CUT_SHORT = "The last row has fewer cells than the others: the file may have been cut short."


@dataclass(frozen=True, eq=False)
class MemberTable:
    """The rows under the headings, without the blank ones. `rows` are their spreadsheet numbers, and `columns` are
    keyed by letter. `spilt` marks rows of a text file with a value beyond the headings. `place` starts a note.
    `outside` has the words round the table."""

    sheet: Sheet
    header: Header
    rows: Ints
    columns: Mapping[str, RawColumn]
    spilt: Flags
    titles: tuple[str, ...]
    place: str
    outside: tuple[Line, ...] = ()

    def only(self, rows: Flags) -> "MemberTable":
        if rows.all():
            return self
        columns = {letter: column.only(rows) for letter, column in self.columns.items()}
        return replace(self, rows=self.rows[rows], columns=columns, spilt=self.spilt[rows])


def table_under(sheet: Sheet, header: Header, log: Log, *, one_of_several: bool, top: int = 0) -> MemberTable:
    """The rows above `top` belong to another table."""
    place = f'Sheet "{sheet.name}": ' if one_of_several else ""
    columns = {}
    filled, spilt = np.zeros((2, sheet.height - header.last - 1), dtype=bool)
    for position, heading in enumerate(header.headings):
        checkpoint()
        column = RawColumn.in_sheet(one_line(heading), sheet, position, header.last + 1)
        filled |= column.filled
        if position >= _headed_width(sheet, header):
            spilt |= column.filled
        elif heading or column.filled.any():
            columns[column_letter(position)] = column
    numbers = np.arange(header.last + 2, sheet.height + 1)
    titles = {row + 1: text for row in range(top, header.first) if (text := one_line(" ".join(sheet.row_text(row))))}
    if titles or header.first < header.last:
        where = rows_named(np.arange(header.first, header.last + 1) + 1)
        above = f" What is above them ({rows_named(np.array(list(titles)))}) holds no member." if titles else ""
        log.say(f"{place}The headings are on {where}.{above}")
    if len(gaps := numbers[~filled & (numbers < numbers[filled].max(initial=0))]):
        log.say(f"{place}Blank rows were skipped: {rows_named(gaps)}.")
    outside = (*map(Line, titles.values()), *[Line(sheet.name, "the sheet's name")] * bool(sheet.name))
    beside = (each for each in columns.values() if not each.heading and len(each.texts) <= _NOTES_BESIDE)
    outside += tuple(
        Line(one_line(text), "a note beside the table") for each in beside for text in each.texts if " " in text
    )
    outside += tuple(Line(one_line(text), "a cell's comment or format", near=False) for text in sheet.comments)
    return MemberTable(sheet, header, numbers, columns, spilt, tuple(titles.values()), place, outside).only(filled)


def misshapen(table: MemberTable, log: Log) -> Sequence[tuple[Flags, str]]:
    """Rows of a text file whose cells can't be trusted to be under the right heading, with the reason."""
    if table.sheet.row_widths is None or not len(table.rows):
        return ()
    headings, widths = _headed_width(table.sheet, table.header), table.sheet.row_widths[table.rows - 1]
    last_heading = max((place for place, heading in enumerate(table.header.headings) if heading), default=0)
    # Even a blank extra cell may have been pushed there, unless the file ends every row with a separator.
    too_long = table.spilt | (widths > max(headings, int(widths.min())))
    cut_short = np.zeros(len(widths), dtype=bool)
    cut_short[-1] = len(widths) > 1 and widths[-1] < headings <= widths[:-1].min()
    if (short := (widths <= last_heading) & ~cut_short).any():
        text = f"There are fewer cells than headings on {rows_named(table.rows[short])}. The last were taken as blank."
        log.say(text, warning=True)
    if (~too_long & (widths > headings)).any():
        text = "Every row ends with a blank cell that has no heading. Check that the values are in their columns."
        log.say(text, warning=True)
    return (too_long, _TOO_LONG), (cut_short, _CUT_SHORT)


def _headed_width(sheet: Sheet, header: Header) -> int:
    return sheet.width if sheet.row_widths is None else int(sheet.row_widths[header.first : header.last + 1].max())
