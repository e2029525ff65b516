"""Lays a Table out on a sheet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, islice

from openpyxl.utils import get_column_letter, quote_sheetname

from calc.progress import checkpoint
from models.exports.workbook import styles
from models.exports.workbook.grid import Need
from models.exports.workbook.sheet import Entry, Row, Sheet, height_of
from models.exports.workbook.styles import Style, Value, cell_value, is_right_aligned
from models.exports.workbook.text import clean
from models.formats import DATE
from models.result import Column, Shown, Table

_NARROWEST, _WIDEST_UNWRAPPED, _PROSE = 44.0, 150.0, 210.0
_ROWS_TO_START_WITH = 6
_ROWS_BETWEEN_CHECKPOINTS = 2000


@dataclass(frozen=True)
class Placed:
    """Where the rows of a table lie. A chart can refer to them unless repeated headings have `interrupted` them."""

    sheet: str
    first_row: int
    table: Table
    interrupted: bool

    def values(self, key: str) -> list[Value]:
        """Without the totals, which no chart draws."""
        kind = self.table.column(key).format
        return [cell_value(value, kind) for value in self.table.frame[key].iloc[: self._count]]

    def reference(self, key: str) -> str:
        keys = [column.key for column in self.table.columns_for(Shown.WORKBOOK)]
        letter = get_column_letter(keys.index(key) + 1)
        last_row = self.first_row + self._count - 1
        return f"{quote_sheetname(self.sheet)}!${letter}${self.first_row}:${letter}${last_row}"

    @property
    def _count(self) -> int:
        return len(self.table.frame) - self.table.total_rows


def table_needs(table: Table) -> list[Need]:
    columns = table.columns_for(Shown.WORKBOOK)
    needs = [_need(table, column, place) for place, column in enumerate(columns)]
    if _ends_in_prose(table):
        needs[-1] = Need(_PROSE, _PROSE, runs_on=True)
    return needs


def write_table(sheet: Sheet, table: Table, *, is_last: bool = False, unbroken: bool = False) -> Placed:
    """An `unbroken` table never has its headings written again among its rows."""
    runs_on = _ends_in_prose(table)
    title = sheet.paragraph(table.title, styles.SECTION, 22)
    heading = _heading(sheet, table, runs_on)
    note = sheet.paragraph(table.note, styles.NOTE) if table.note else []
    rows = _rows(sheet, table, runs_on)

    # One more row than a page can hold is enough to tell whether the table fits on one.
    opening = list(islice(rows, int(sheet.grid.page_height / styles.ROW_HEIGHT) + 1))
    whole = height_of([*title, heading, *opening, *note])
    is_long = whole > sheet.grid.page_height
    sheet.start_block(height_of([*title, heading, *opening[:_ROWS_TO_START_WITH]]) if is_long else whole)
    sheet.write([*title, heading])
    # Excel repeats one row on every later page, which would put these headings over any table that followed.
    if is_long and is_last:
        sheet.repeat_last_row()
    first_row, interrupted = sheet.rows_written + 1, False
    for row in chain(opening, rows):
        if not unbroken and not sheet.has_room(row.height):
            sheet.turn_page()
            sheet.write([heading])
            interrupted = True
        sheet.write([row])
    if not opening:
        sheet.write(sheet.paragraph("None.", styles.NOTE))
    sheet.write(note)
    return Placed(sheet.name, first_row, table, interrupted)


def _heading(sheet: Sheet, table: Table, runs_on: bool) -> Row:
    columns = table.columns_for(Shown.WORKBOOK)
    entries = [
        Entry(_heading_text(column), _styled(styles.HEADING, column, place), runs_on and column is columns[-1])
        for place, column in enumerate(columns)
    ]
    return sheet.row(entries)


def _heading_text(column: Column) -> str:
    """A unit such as "a year" stays on one line."""
    return clean(replace(column, unit=column.unit.replace(" ", "\N{NO-BREAK SPACE}")).heading)


def _rows(sheet: Sheet, table: Table, runs_on: bool) -> Iterator[Row]:
    columns = table.columns_for(Shown.WORKBOOK)
    body, total = (
        [_styled(base, column, place) for place, column in enumerate(columns)] for base in (styles.BODY, styles.TOTAL)
    )
    first_total = len(table.frame) - table.total_rows
    for number, values in enumerate(zip(*(table.frame[column.key] for column in columns), strict=True)):
        if number % _ROWS_BETWEEN_CHECKPOINTS == 0:
            checkpoint()
        entries = []
        for column, style, raw in zip(columns, body if number < first_total else total, values, strict=True):
            value = cell_value(raw, column.format)
            # A date in a column of text would otherwise show as its serial number.
            if isinstance(value, date) and column.format != DATE:
                style = replace(style, number_format=DATE.excel)
            entries.append(Entry(value, style, runs_on and column is columns[-1]))
        yield sheet.row(entries)


def _styled(base: Style, column: Column, place: int) -> Style:
    right = is_right_aligned(column.format)
    # The indent keeps text clear of figures in the column before.
    return replace(base, right=right, indent=place > 0 and not right, number_format=column.format.excel)


def _ends_in_prose(table: Table) -> bool:
    columns = table.columns_for(Shown.WORKBOOK)
    last = columns[-1]
    return not is_right_aligned(last.format) and _need(table, last, len(columns) - 1).ideal > _WIDEST_UNWRAPPED


def _need(table: Table, column: Column, place: int) -> Need:
    style = _styled(styles.TOTAL if table.total_rows else styles.BODY, column, place)
    values = [cell_value(value, column.format) for value in table.frame[column.key].drop_duplicates()]
    words = max((style.width_of(value) for value in values if isinstance(value, str)), default=0)
    numbers = [value for value in values if isinstance(value, int | float)]
    extremes: list[Value] = [min(numbers), max(numbers)] if numbers else []
    extremes += islice((value for value in values if isinstance(value, date)), 1)
    # A figure can't wrap, and shows as ### if it is at all short of room.
    figures = max((style.width_of(column.format.show(value)) + 6 for value in extremes), default=0)
    least = max(_NARROWEST, figures, min(words, _WIDEST_UNWRAPPED), _heading_width(column, place, lines=3))
    return Need(least, max(least, words, _heading_width(column, place, lines=2)))


def _heading_width(column: Column, place: int, lines: int) -> float:
    style = _styled(styles.HEADING, column, place)
    heading = _heading_text(column)
    width = max((style.width_of(word) for word in heading.split(" ")), default=0)
    tallest = style.height_of("\n" * (lines - 1), width)
    while width < _WIDEST_UNWRAPPED and style.height_of(heading, width) > tallest:
        width += 4
    return min(width, _WIDEST_UNWRAPPED)
