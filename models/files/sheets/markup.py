"""Reads the web pages and Excel 2003 XML that administration systems often save under the name .xls."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.decoding import DAMAGED, NOT_A_SPREADSHEET
from models.files.sheets.limits import MOST_COLUMNS
from models.files.sheets.sheet import ORIGIN_1900, ORIGIN_1904, UNCALCULATED, Cell, Sheet, blank_cells
from models.files.sheets.survey import SheetSurvey, Survey

_MARKUP = re.compile(r"\s*<(?:[?!]|(?:(?:\w+:)?workbook|html|head|body|meta|style|table|div|h\d)\b)", re.I)
_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = "{" + _NAMESPACE + "}"
_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook\s")
_DATE_1904 = re.compile(r"<(?:\w+:)?Date1904\b")
_PIECE = 1 << 16


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text))


def markup_sheets(text: str) -> tuple[Sheet, ...]:
    opening = text[:_PIECE]
    try:
        grids = list(_xml_grids(text)) if _NAMESPACE in opening and _WORKBOOK.search(opening) else [_html_grid(text)]
    except InputError:
        raise
    except (ParseError, ValueError, AssertionError):
        raise InputError(DAMAGED) from None
    Survey([grid.survey for grid in grids]).check()
    return tuple(grid.sheet(ORIGIN_1904 if _DATE_1904.search(opening) else ORIGIN_1900) for grid in grids)


class _Grid:
    def __init__(self, name: str) -> None:
        self.survey = SheetSurvey(name)
        self._rows: list[int] = []
        self._columns: list[int] = []
        self._values: list[Cell] = []

    def put(self, row: int, column: int, value: Cell) -> None:
        if value != "":
            self.survey.include(row, column)
            self._rows.append(row)
            self._columns.append(column)
            self._values.append(value)

    def sheet(self, origin: date) -> Sheet:
        cells = blank_cells(self.survey.height, self.survey.width)
        for row, column, value in zip(self._rows, self._columns, self._values, strict=True):
            cells[row, column] = value
        return Sheet(self.survey.name, cells, date_origin=origin)


def _pieces(text: str) -> Iterator[str]:
    for start in range(0, len(text), _PIECE):
        checkpoint(start / len(text))
        yield text[start : start + _PIECE]


def _xml_elements(text: str) -> Iterator[Element]:
    """Each element, once it is complete."""
    parser: XMLPullParser[Element] = XMLPullParser()
    for piece in _pieces(text.lstrip()):
        parser.feed(piece)
        yield from (event[-1] for event in parser.read_events() if isinstance(event[-1], Element))
    parser.close()


def _xml_grids(text: str) -> Iterator[_Grid]:
    grid, row = _Grid(""), 0
    for element in _xml_elements(text):
        if element.tag == _SS + "Row":
            row, column = int(_attribute(element, "Index") or row + 1), 0
            for cell in element.iterfind(_SS + "Cell"):
                column = int(_attribute(cell, "Index") or column + 1)
                grid.put(row - 1, column - 1, _xml_value(cell))
                column += int(_attribute(cell, "MergeAcross") or 0)
            row += int(_attribute(element, "Span") or 0)
            element.clear()
        elif element.tag == _SS + "Worksheet":
            grid.survey.name = _attribute(element, "Name")
            yield grid
            grid, row = _Grid(""), 0


def _attribute(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _xml_value(cell: Element) -> Cell:
    data = cell.find(_SS + "Data")
    if data is None:
        return UNCALCULATED if _attribute(cell, "Formula") else ""
    kind, text = _attribute(data, "Type"), "".join(data.itertext())
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
            return moment.date() if moment.time() == time() else moment
    return {"0": "FALSE", "1": "TRUE"}.get(text, text) if kind == "Boolean" else text


def _html_grid(text: str) -> _Grid:
    tables = _Tables()
    for piece in _pieces(text):
        tables.feed(piece)
    tables.close()
    if tables.open_tables:
        raise InputError(DAMAGED)
    if not tables.grid.survey.filled:
        raise InputError(NOT_A_SPREADSHEET)
    return tables.grid


class _Tables(HTMLParser):
    """Puts a page's tables one below another, as Excel does. A merged cell's value goes in its first place."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = _Grid("")
        self.open_tables = 0
        self._row, self._column = -1, 0
        self._in_row = False
        self._merged_down_to: dict[int, int] = {}
        self._cell: dict[str, str | None] | None = None
        self._text: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table":
            self.open_tables += 1
            self._merged_down_to.clear()
        elif tag == "tr" or (tag in ("td", "th") and not self._in_row):
            self._row, self._column, self._in_row = self._row + 1, 0, True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        if tag in ("td", "th"):
            self._cell = dict(attrs)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
            self._in_row &= tag in ("td", "th")
        if tag == "table" and self.open_tables:
            self.open_tables -= 1

    def handle_data(self, data: str) -> None:
        if self._cell is not None and not self.cdata_elem:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._cell is None:
            return
        while self._merged_down_to.get(self._column, -1) >= self._row:
            self._column += 1
        # Excel keeps the unrounded figure beside the one that it shows.
        exact = self._cell.get("x:num")
        self.grid.put(self._row, self._column, float(exact) if exact else " ".join("".join(self._text).split()))
        across, down = (max(int(self._cell.get(span) or 1), 1) for span in ("colspan", "rowspan"))
        if down > 1:
            columns = range(self._column, min(self._column + across, MOST_COLUMNS))
            self._merged_down_to.update(dict.fromkeys(columns, self._row + down - 1))
        self._column += across
        self._cell, self._text = None, []
