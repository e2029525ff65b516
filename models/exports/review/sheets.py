"""A workbook whose cells can be written in any order, each giving back a reference for later formulas."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from io import BytesIO
from string import digits
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from openpyxl.utils import get_column_letter

from calc.progress import checkpoint
from models.exports.draft import DRAFT
from models.exports.review.formula import Formula, Term
from models.exports.workbook import styles
from models.exports.workbook.sheet import mark_draft
from models.exports.workbook.styles import Style
from models.exports.workbook.text import clean, footer_text
from models.files.memory_workbook import MemoryWorkbook

_POINTS_PER_CHARACTER, _TALLEST_ROW, _A4 = 5.25, 409, 9
_UNCALCULATED = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)<v ?(?:/>|></v>)')
WHOLE, FINE, PERCENT, MONEY, POUNDS = "0", "0.000000", "0.00%", "#,##0.00", "#,##0"
FIRST_ROW = 4
_WORKINGS = (
    "Cash",
    "Payments",
    "Life",
    "Member",
    "Revaluation",
    "Exposure",
    "Discounting",
    "Growth",
    "Rates",
    "Factors",
)


@cache
def _number_style(shown: str, given: bool) -> Style:
    """Blue for a figure that is given, as spreadsheet modellers expect, and black for a formula."""
    return replace(styles.BODY, right=True, number_format=shown, colour="1F4FBF" if given else styles.INK)


class Sheet:
    """Its name is ours, so that no formula holds a user's text. Columns past `widths` are all as wide as the last."""

    def __init__(self, book: "Book", name: str, title: str, about: str, widths: Sequence[float] = (14,) * 9) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.worksheet: Any = book.workbook.create_sheet(name)
        self.values: dict[str, Any] = {}
        self._prefix = f"'{name}'!"
        book.sheets.append(self)
        self.paragraph(1, title, replace(styles.TITLE, size=15))
        self.paragraph(
            2, *((f"{DRAFT}. {about}", styles.DRAFT_SUBTITLE) if book.is_draft else (about, styles.SUBTITLE))
        )

    def put(self, row: int, column: int, term: Term, shown: str = FINE, style: Style | None = None) -> Formula:
        cell, address = self.worksheet.cell(row, column), f"{get_column_letter(column)}{row}"
        value: Any
        if isinstance(term, Formula):
            cell.value, value = "=" + term.text.replace(self._prefix, ""), term.value
            self.values[address] = value
        elif isinstance(term, str):
            cell.value = value = clean(term)
            cell.data_type = "s"  # never a formula, whatever it starts with
            style = style or styles.BODY
        else:
            cell.value = value = float(term)
        self.book.dress(cell, style or _number_style(shown, not isinstance(term, Formula)), isinstance(term, str))
        return Formula(self._prefix + address, value)

    def label(self, row: int, column: int, text: str, style: Style = styles.BODY, across: int = 1) -> None:
        """Text that wraps, in a row made tall enough for it."""
        for place in reversed(range(column, column + across)):
            self.put(row, place, text if place == column else "", style=style)
        if across > 1:
            self.worksheet.merge_cells(None, row, column, row, column + across - 1)
        width = sum(map(self._width, range(column, column + across))) * _POINTS_PER_CHARACTER
        size = self.worksheet.row_dimensions[row]
        size.height = min(_TALLEST_ROW, max(size.height or 0, style.height_of(clean(text), width)))

    def paragraph(self, row: int, text: str, style: Style) -> None:
        self.label(row, 1, text, style, len(self.widths))

    def headings(self, row: int, texts: Iterable[str], first: int = 1, words: int = 0) -> None:
        """The first `words` of them head text, and the rest figures."""
        for place, text in enumerate(texts):
            self.label(row, first + place, text, replace(styles.HEADING, right=place >= words))

    def fact(self, row: int, label: str, term: Term, shown: str = FINE) -> Formula:
        self.label(row, 1, label, across=3)
        return self.put(row, 4, term, shown)

    def finish(self) -> None:
        sheet = self.worksheet
        for column in range(1, sheet.max_column + 1):
            sheet.column_dimensions[get_column_letter(column)].width = self._width(column)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.orientation, sheet.page_setup.paperSize = (
            "landscape" if sheet.max_column > 6 else "portrait",
            _A4,
        )
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1 + sheet.max_column // 28, 0
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = footer_text(self.book.title, 90), "&A, page &P of &N"
        if self.book.is_draft:
            mark_draft(sheet)

    def _width(self, column: int) -> float:
        return self.widths[min(column, len(self.widths)) - 1]


class Columns:
    """A table of workings that grows to the right, a column at a time, under headings in row `top`."""

    def __init__(self, sheet: Sheet, top: int, first: int = 1) -> None:
        self.sheet, self.top, self.next = sheet, top, first
        sheet.worksheet.print_title_rows = f"{top}:{top}"
        if top < FIRST_ROW + 3:
            sheet.worksheet.freeze_panes = f"A{top + 1}"

    def add(self, heading: str, terms: Iterable[Term], shown: str = FINE) -> list[Formula]:
        column = self._start(heading)
        return [self.sheet.put(row, column, term, shown) for row, term in enumerate(terms, self.top + 1)]

    def running(
        self, heading: str, first: Term, step: Callable[[Formula, int], Term], rows: int, shown: str = FINE
    ) -> list[Formula]:
        """Each row after the first is a `step` from the cell above it, given its own place."""
        column = self._start(heading)
        cells = [self.sheet.put(self.top + 1, column, first, shown)]
        for place in range(1, rows):
            cells.append(self.sheet.put(self.top + 1 + place, column, step(cells[-1], place), shown))
        return cells

    def _start(self, heading: str) -> int:
        self.sheet.headings(self.top, [heading], self.next)
        self.next += 1
        return self.next - 1


def span(cells: Sequence[Formula]) -> Formula:
    """The range of cells that are side by side, or one under another."""
    return Formula(f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}", np.array([cell.value for cell in cells]))


class Book:
    def __init__(self, title: str, *, is_draft: bool = False) -> None:
        self.title, self.is_draft, self.workbook = title, is_draft, MemoryWorkbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title, self.workbook.properties.creator = "Review workbook", "Lifebasis"
        self.sheets: list[Sheet] = []

    def numbered(self, stem: str) -> str:
        return f"{stem} {1 + sum(sheet.name.rstrip(digits) == stem + ' ' for sheet in self.sheets)}"

    def remove(self, sheet: Sheet) -> None:
        self.sheets.remove(sheet)
        self.workbook.remove(sheet.worksheet)

    def dress(self, cell: Any, style: Style, is_text: bool) -> None:
        style.apply(cell, is_text=is_text)
        if is_text and cell.value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it is still text after someone edits the cell

    def to_bytes(self, first: Sequence[Sheet]) -> bytes:
        """With those sheets `first`, and the rest by kind. openpyxl stores no formula's value, so we add them."""
        rest = [sheet for sheet in self.sheets if sheet not in first]
        order = [*first, *sorted(rest, key=lambda sheet: _WORKINGS.index(sheet.name.split()[0]))]
        for place, sheet in enumerate(order):
            sheet.finish()
            self.workbook.move_sheet(sheet.name, place - self.workbook.index(sheet.worksheet))
        values = {f"xl/worksheets/sheet{number}.xml": sheet.values for number, sheet in enumerate(order, 1)}
        plain, filled = BytesIO(self.workbook.content()), BytesIO()
        with ZipFile(plain) as source, ZipFile(filled, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                checkpoint()
                content = source.read(name)
                target.writestr(name, _with_values(content.decode(), values[name]) if name in values else content)
        return filled.getvalue()


def _with_values(xml: str, values: dict[str, Any]) -> str:
    def fill(found: re.Match[str]) -> str:
        value = values[found[1]]
        kind, text = (' t="str"', escape(value)) if isinstance(value, str) else ("", repr(float(value)))
        return f'<c r="{found[1]}"{found[2]}{kind}>{found[3]}<v>{text}</v>'

    return _UNCALCULATED.sub(fill, xml)
