"""Surveys an xlsx or xlsm workbook. What a sheet says of its own dimensions is ignored."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

import numpy as np

from models.files.sheets.package import Package
from models.files.sheets.sheet import ORIGIN_1900, ORIGIN_1904, UNCALCULATED
from models.files.sheets.survey import SheetSurvey, Survey
from models.files.sheets.xlsx_marks import comments_on, struck_styles, words_in_formats
from models.files.sheets.xlsx_places import CellFinder

WORKBOOK = "xl/workbook.xml"

_LONGEST_ROW = 1 << 25
_PREFIX = re.compile(rb"<(\w+:)(?:row|c)[\s>]")
_CELL = re.compile(rb"<c([^>]*)>(.*?)</c>", re.S)
_ERROR_TYPE = re.compile(rb"""t\s*=\s*["']e["']""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w+)""")
_RESULT = re.compile(rb"<v(?:\s[^>]*)?>([^<]*)")


def survey(package: Package) -> Survey:
    book = ElementTree.fromstring(package.read(WORKBOOK))
    links = package.links(WORKBOOK)
    package.verify("xl/sharedStrings.xml")
    # Programs that can't calculate save 0 as each formula's result, and ask Excel to work it out on opening.
    zero_is_no_result = _is_set(book, "calcPr", "fullCalcOnLoad")
    struck, in_formats = struck_styles(package), words_in_formats(package)
    found = Survey(date_origin=ORIGIN_1904 if _is_set(book, "workbookPr", "date1904") else ORIGIN_1900)
    for element in book.iterfind("{*}sheets/{*}sheet"):
        found.sheets.append(sheet := SheetSurvey(element.attrib["name"]))
        link = next((value for key, value in element.attrib.items() if key.endswith("}id")), "")
        if link in links:
            finder, sheet.comments = CellFinder(), comments_on(package, links[link]) + in_formats
            for xml in _whole_rows(package, links[link]):
                _survey_rows(sheet, finder, xml, zero_is_no_result, struck)
    return found


def _is_set(book: ElementTree.Element, tag: str, option: str) -> bool:
    return any(element.get(option) in ("1", "true") for element in book.iterfind("{*}" + tag))


def _whole_rows(package: Package, part: str) -> Iterator[bytes]:
    """A sheet's XML a piece at a time, never cut inside a row, and with no prefix on its tags."""
    held = b""
    for more in package.pieces(part):
        xml = held + more
        if b":row" in xml and (prefix := _PREFIX.search(xml)):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        cut = max(xml.rfind(b"<row"), 0)
        yield xml[:cut]
        held = xml[cut:]
        if b"</sheetData>" in held:
            break
        if len(held) > _LONGEST_ROW:
            raise ValueError("a row has no end")
    yield held


def _survey_rows(
    sheet: SheetSurvey, finder: CellFinder, xml: bytes, zero_is_no_result: bool, struck: re.Pattern[bytes] | None
) -> None:
    starts, rows, columns, has_formula = finder.filled_cells(xml)
    if not len(starts):
        return
    lowest, rightmost = rows.argmax(), columns.argmax()
    sheet.include(int(rows[rightmost]), int(columns[rightmost]), 0)
    sheet.include(int(rows[lowest]), int(columns[lowest]), len(starts))
    if struck:
        sheet.struck_rows.update(rows[np.isin(starts, [found.start() for found in struck.finditer(xml)])].tolist())
    suspects = has_formula
    if b'"e"' in xml or b"'e'" in xml:
        errors = [found.start() for found in _ERROR_TYPE.finditer(xml)]
        suspects[np.searchsorted(starts, errors) - 1] = True
    for start, row, column in np.column_stack((starts, rows, columns))[suspects].tolist():
        if (cell := _CELL.match(xml, start)) and (fault := _fault(cell[1], cell[2], zero_is_no_result)):
            sheet.faults[row, column] = fault


def _fault(attributes: bytes, content: bytes, zero_is_no_result: bool) -> str:
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    result = found[1] if (found := _RESULT.search(content)) else None
    if kind == b"e":
        return (result or b"#N/A").decode()
    # A formula whose result is empty text has been calculated.
    no_result = (not result and kind not in (b"str", b"inlineStr")) or (zero_is_no_result and result == b"0")
    return UNCALCULATED if no_result and b"<f" in content else ""
