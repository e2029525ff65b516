"""Writes a worksheet from top to bottom, a row at a time, and keeps count of its printed pages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from models.errors import InputError
from models.exports.draft import DRAFT
from models.exports.workbook.grid import BOTTOM_MARGIN, SIDE_MARGIN, TOP_MARGIN, Grid
from models.exports.workbook.styles import GREY, RED, ROW_HEIGHT, TYPEFACE, Style, Value
from models.exports.workbook.text import clean, footer_text

MOST_ROWS = 1_048_576
GAP = 12.0
_TALLEST_ROW = 409.0
_MOST_PAGE_BREAKS = 1000
_POINTS_PER_CHARACTER = 5.25
_POINTS_PER_INCH = 72
_A4 = 9
_SMALL_SPILL = 0.18


class Entry(NamedTuple):
    """A cell. One that `runs_on` is merged across the rest of its row; `link` names a sheet."""

    value: Value
    style: Style
    runs_on: bool = False
    link: str = ""


@dataclass(frozen=True)
class Row:
    entries: Sequence[Entry]
    height: float


class Sheet:
    def __init__(self, book: Workbook, name: str, grid: Grid, footer: str, *, is_draft: bool = False) -> None:
        self.name = name
        self.is_draft = is_draft
        self.grid = grid
        self.rows_written = 0
        self._rows_printed = 0
        # The stubs describe neither the layout settings nor the charts of a streamed worksheet.
        self.worksheet: Any = book.create_sheet(name)
        self._page_used = 0.0
        self._breaks_by_itself = False
        self._turned_between_blocks = False
        self._cells: dict[tuple[int, Style, bool, bool], Cell] = {}
        self._set_up(footer)

    def row(self, entries: Sequence[Entry], least_height: float = ROW_HEIGHT) -> Row:
        """`entries`, measured but not yet written."""
        height = least_height
        for column, entry in enumerate(entries):
            if isinstance(entry.value, str):
                width = sum(self.grid.widths[column:]) if entry.runs_on else self.grid.widths[column]
                height = max(height, entry.style.height_of(entry.value, width))
        return Row(entries, min(height, _TALLEST_ROW))

    def paragraph(self, text: str, style: Style, least_height: float = ROW_HEIGHT) -> list[Row]:
        """Text across the sheet: in one row, unless it is more than Excel's tallest row can show."""
        row = self.row([Entry(clean(text), style, runs_on=True)], least_height)
        if row.height < _TALLEST_ROW:
            return [row]
        middle = text.rfind(" ", len(text) // 4, len(text) // 2) + 1 or len(text) // 2
        return self.paragraph(text[:middle], style) + self.paragraph(text[middle:], style)

    def has_room(self, height: float) -> bool:
        return self._breaks_by_itself or self._page_used + height <= self.grid.page_height

    def start_block(self, height: float) -> None:
        """Leave a gap, and turn the page unless `height` still fits on it."""
        fits = self.has_room(GAP + height)
        self._append(Row((), GAP))
        if not fits:
            self._turned_between_blocks = True
            self.turn_page()

    def turn_page(self) -> None:
        self.worksheet.row_breaks.append(Break(id=self.rows_written))
        self._page_used = 0
        self._breaks_by_itself = len(self.worksheet.row_breaks) >= _MOST_PAGE_BREAKS

    def keep_to_one_page(self) -> None:
        self.worksheet.page_setup.fitToHeight = 1
        self._breaks_by_itself = True

    def end_printing(self) -> None:
        """Later rows are for the screen alone."""
        self._rows_printed, self._breaks_by_itself = self.rows_written, True

    def repeat_last_row(self) -> None:
        """Print the last row written at the top of every later page, and leave those pages' ends to Excel."""
        self.worksheet.print_title_rows = f"{self.rows_written}:{self.rows_written}"
        self._breaks_by_itself = True

    def write(self, rows: Iterable[Row]) -> None:
        for row in rows:
            if not self.has_room(row.height):
                self.turn_page()
            self._append(row)

    def reserve(self, height: float) -> TwoCellAnchor:
        """Empty rows across the sheet, for a chart."""
        top = self.rows_written
        for _ in range(int(height // ROW_HEIGHT)):
            self._append(Row((), ROW_HEIGHT))
        # A hair inside its rows, so that the chart doesn't spill over a page break.
        inside_last_row = AnchorMarker(col=len(self.grid.widths), row=self.rows_written - 1, rowOff=150_000)
        return TwoCellAnchor(_from=AnchorMarker(col=0, row=top, rowOff=25_000), to=inside_last_row)

    def finish(self) -> None:
        # Better a little smaller than a second page with a few lines on it.
        spills = len(self.worksheet.row_breaks) == 1 and self._page_used < _SMALL_SPILL * self.grid.page_height
        if spills and self._turned_between_blocks and not self._breaks_by_itself:
            self.worksheet.row_breaks.brk = ()
            self.keep_to_one_page()
        last = f"{get_column_letter(len(self.grid.widths))}{self._rows_printed or self.rows_written}"
        self.worksheet.print_area = f"A1:{last}"

    def discard(self) -> None:
        """End the stream of rows, if the workbook was given up."""
        if not self.worksheet.closed:
            self.worksheet.close()

    def _append(self, row: Row) -> None:
        if self.rows_written == MOST_ROWS:
            raise too_many_rows(self.name)
        self.rows_written += 1
        self._page_used += row.height
        if row.height != ROW_HEIGHT:
            self.worksheet.row_dimensions[self.rows_written].height = row.height
        cells = [self._cell(column, entry) for column, entry in enumerate(row.entries)]
        first, last = len(cells), len(self.grid.widths)
        if cells and row.entries[-1].runs_on and first < last:
            # Merged cells keep their own borders.
            cells += [self._cell(column, Entry(None, row.entries[-1].style)) for column in range(first, last)]
            self.worksheet.merged_cells.ranges.add(CellRange(None, first, self.rows_written, last, self.rows_written))
        self.worksheet.append(cells)

    def _cell(self, column: int, entry: Entry) -> Cell:
        text = entry.value if isinstance(entry.value, str) else ""
        looks_like_formula = text.startswith(("=", "+", "-", "@", "#"))
        # A streamed cell is free again as soon as its row is written.
        key = (column, entry.style, bool(text), looks_like_formula)
        cell = None if entry.link else self._cells.get(key)
        if cell is None:
            cell = WriteOnlyCell(self.worksheet)
            entry.style.apply(cell, is_text=bool(text))
            if looks_like_formula:
                # So that it is still text after someone edits the cell.
                cell.quotePrefix = True
            if entry.link:
                cell.hyperlink = Hyperlink(ref="", location=f"{quote_sheetname(entry.link)}!A1")
            else:
                self._cells[key] = cell
        cell.value = entry.value
        if text:
            cell.data_type = "s"
        return cell

    def _set_up(self, footer: str) -> None:
        sheet = self.worksheet
        for column, width in enumerate(self.grid.widths, start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width / _POINTS_PER_CHARACTER
        sheet.sheet_format.defaultRowHeight = ROW_HEIGHT
        sheet.sheet_format.customHeight = True
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize = _A4
        sheet.page_setup.orientation = "landscape" if self.grid.landscape else "portrait"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        margins = sheet.page_margins
        margins.left = margins.right = SIDE_MARGIN / _POINTS_PER_INCH
        margins.top, margins.bottom = TOP_MARGIN / _POINTS_PER_INCH, BOTTOM_MARGIN / _POINTS_PER_INCH
        margins.header = margins.footer = 0.35
        for part, words in (
            (sheet.oddFooter.left, footer_text(footer, 90)),
            (sheet.oddFooter.right, "&A, page &P of &N"),
        ):
            part.text, part.font, part.size, part.color = words, f"{TYPEFACE},Regular", 8, GREY
        if self.is_draft:
            mark_draft(sheet)


def fix_column_unit(book: Any) -> None:
    """Widths are counted in digits of the default font. Where Calibri is missing, its stand-in is a third wider."""
    font = Font(name=TYPEFACE, size=10)
    book._fonts = IndexedList([font])
    book._named_styles["Normal"].font = font


def mark_draft(worksheet: Any) -> None:
    """At the head of each printed page."""
    part = worksheet.oddHeader.center
    part.text, part.font, part.size, part.color = DRAFT, f"{TYPEFACE},Bold", 11, RED


def height_of(rows: Iterable[Row]) -> float:
    return sum(row.height for row in rows)


def too_many_rows(title: str) -> InputError:
    return InputError(
        f'"{title}" needs more than the {MOST_ROWS:,} rows that an Excel sheet can hold. '
        "Export the workbook without it, or export to JSON."
    )
