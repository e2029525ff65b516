"""Surveys an OpenDocument spreadsheet, in which one row or cell may stand for any number of like ones."""

import re
from datetime import date
from itertools import product
from xml.parsers import expat

from models.errors import InputError
from models.files.sheets.decoding import NOT_A_SPREADSHEET
from models.files.sheets.package import Package
from models.files.sheets.sheet import UNCALCULATED
from models.files.sheets.survey import SheetSurvey, Survey

CONTENT = "content.xml"

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]|Err:\d+")


def survey(package: Package) -> Survey:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise InputError("an ods file with a password can't be read. Save it as .xlsx, with or without one.")
    if CONTENT not in package or ("mimetype" in package and b"spreadsheet" not in package.read("mimetype")):
        raise InputError(NOT_A_SPREADSHEET)
    walker, parser = _Walker(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = walker.start, walker.end
    parser.CharacterDataHandler = walker.text.append
    for piece in package.pieces(CONTENT):
        parser.Parse(piece)
    parser.Parse(b"", True)
    return walker.found


class _Walker:
    def __init__(self) -> None:
        self.found = Survey()
        self.text: list[str] = []
        self._cell: dict[str, str] = {}
        self._row = self._column = self._rows = 0
        self._has_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._has_paragraph = attributes, False
            self.text.clear()
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "table:table-row":
            self._row += self._rows
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag == "table:table":
            self.found.sheets.append(SheetSurvey(attributes.get("table:name", "")))
            self._row = self._rows = 0
        elif tag == "table:null-date" and "table:date-value" in attributes:
            self.found.date_origin = date.fromisoformat(attributes["table:date-value"][:10])

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._has_paragraph = False
            self.text.clear()
        elif tag in _CELLS:
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            fault = _fault(self._cell, "".join(self.text).strip(), self._has_paragraph)
            if fault or "table:formula" in self._cell or any(key.startswith("office:") for key in self._cell):
                self._include(
                    range(self._row, self._row + self._rows), range(self._column, self._column + columns), fault
                )
            self._column += columns

    def _include(self, rows: range, columns: range, fault: str) -> None:
        sheet = self.found.sheets[-1]
        # Repeats count once, so that a small file can't ask for a large grid.
        sheet.include(rows[-1], columns[-1])
        if fault:
            if len(rows) > 1:
                self.found.check()
            sheet.faults.update(dict.fromkeys(product(rows, columns), fault))


def _fault(cell: dict[str, str], text: str, has_paragraph: bool) -> str:
    if _ERROR.fullmatch(text):
        return text if text.startswith("#") else f"#{text}"
    if "error" in (cell.get("calcext:value-type"), cell.get("office:value-type")):
        return text if text.startswith("#") else "#N/A"
    # A formula whose result is empty text has an empty paragraph.
    if "table:formula" in cell and "office:value-type" not in cell and not has_paragraph:
        return UNCALCULATED
    return ""
