"""Looks inside an xlsx file for its date system, and for the cells that hold an error or no result."""

import posixpath
import re
from collections.abc import Iterator
from datetime import date
from xml.etree import ElementTree
from zipfile import ZipFile

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.sheet import ORIGIN_1900, ORIGIN_1904, UNCALCULATED

WORKBOOK = "xl/workbook.xml"

_SIGNS_OF_A_FAULT = (b'"e"', b"'e'", b"<f", b":f>", b":f ")
_CELL_WITH_A_FORMULA_OR_ERROR = re.compile(
    rb"""<(?:\w+:)?c(?=[^>]*\st=["']e["']|(?:\s[^>]*)?>\s*<(?:\w+:)?f[\s>/])(\s[^>]*|)(?<!/)>(.*?)</(?:\w+:)?c>""", re.S
)
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_PLACE = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_RESULT = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]*)")


def inspect(archive: ZipFile) -> tuple[date, dict[str, dict[tuple[int, int], str]]]:
    """The day that serial numbers count from, and each sheet's faults by (row, column)."""
    book = ElementTree.fromstring(archive.read(WORKBOOK))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts = {part.lower(): part for part in archive.namelist()}
    # Programs that can't calculate save 0 as each formula's result, and ask Excel to work it out on opening.
    zero_is_no_result = _is_set(book, "calcPr", "fullCalcOnLoad")
    faults = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
        if link in targets:
            part = parts[posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/").lower()]
            faults[sheet.attrib["name"]] = dict(_faults(archive, part, zero_is_no_result))
    return ORIGIN_1904 if _is_set(book, "workbookPr", "date1904") else ORIGIN_1900, faults


def _is_set(book: ElementTree.Element, tag: str, option: str) -> bool:
    return any(element.get(option) in ("1", "true") for element in book.iterfind("{*}" + tag))


def _faults(archive: ZipFile, part: str, zero_is_no_result: bool) -> Iterator[tuple[tuple[int, int], str]]:
    for xml in _whole_rows(archive, part):
        if not any(sign in xml for sign in _SIGNS_OF_A_FAULT):
            continue
        for attributes, content in _CELL_WITH_A_FORMULA_OR_ERROR.findall(xml):
            kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
            result = found[1] if (found := _RESULT.search(content)) else None
            if kind == b"e":
                yield _place(attributes), (result or b"#N/A").decode()
            elif _has_no_result(kind, result) or (zero_is_no_result and result == b"0"):
                yield _place(attributes), UNCALCULATED


def _has_no_result(kind: bytes, result: bytes | None) -> bool:
    """A formula whose result is empty text has been calculated."""
    return not result and kind not in (b"str", b"inlineStr")


def _whole_rows(archive: ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML a piece at a time, never cut inside a cell."""
    with archive.open(part) as stream:
        held = b""
        while more := stream.read(1 << 22):
            checkpoint()
            rows, end, held = (held + more).rpartition(b"row>")
            yield rows + end
        yield held


def _place(attributes: bytes) -> tuple[int, int]:
    place = _PLACE.search(attributes)
    if place is None:
        raise InputError(
            "the workbook has errors or uncalculated formulas, and doesn't say where. Open it in Excel and save it."
        )
    column = 0
    for letter in place[1]:
        column = column * 26 + letter - ord("A") + 1
    return int(place[2]) - 1, column - 1
