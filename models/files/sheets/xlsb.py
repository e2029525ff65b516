"""Surveys an xlsb workbook."""

import struct
from collections.abc import Iterator

from models.errors import InputError
from models.files.sheets.package import Package
from models.files.sheets.sheet import ORIGIN_1904
from models.files.sheets.survey import SheetSurvey, Survey, error_text

WORKBOOK = "xl/workbook.bin"

_ROW, _PROPERTIES, _SHEET = 0, 153, 156
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)
# Abbreviated and rich-text cells, which calamine would pass over.
_UNREAD_CELLS = frozenset((*range(13, 19), 62))
_NO_TEXT = 0xFFFFFFFF
_LONGEST_RECORD = 1 << 24


def survey(package: Package) -> Survey:
    found, links = Survey(), package.links(WORKBOOK)
    package.verify("xl/sharedStrings.bin")
    for kind, content in _records(package, WORKBOOK):
        if kind == _PROPERTIES and content[0] & 1:
            found.date_origin = ORIGIN_1904
        elif kind == _SHEET and _number(content, 8) != _NO_TEXT:
            link, end = _text(content, 8)
            found.sheets.append(sheet := SheetSurvey(_text(content, end)[0]))
            _survey_sheet(sheet, _records(package, links[link]))
    return found


def _survey_sheet(sheet: SheetSurvey, records: Iterator[tuple[int, bytes]]) -> None:
    row = 0
    for kind, content in records:
        if kind in _FILLED_CELLS:
            sheet.include(row, column := _number(content, 0))
            if kind in _ERROR_CELLS:
                sheet.faults[row, column] = error_text(content[8])
        elif kind == _ROW:
            row = _number(content, 0)
        elif kind in _UNREAD_CELLS:
            raise InputError(f'sheet "{sheet.name}" has cells of a kind that can\'t be read. Save it as .xlsx.')


def _number(content: bytes, start: int) -> int:
    return struct.unpack_from("<I", content, start)[0]


def _text(content: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * _number(content, start)
    return content[start + 4 : end].decode("utf-16-le"), end


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    """Each record's type and content."""
    data, position = b"", 0
    for piece in package.pieces(part):
        data, position = data[position:] + piece, 0
        while True:
            try:
                kind, start = _seven_bit_number(data, position)
                length, start = _seven_bit_number(data, start)
            except IndexError:
                break
            if length > _LONGEST_RECORD:
                raise ValueError("a record is too long")
            if start + length > len(data):
                break
            position = start + length
            yield kind, data[start:position]
    if position < len(data):
        raise EOFError


def _seven_bit_number(data: bytes, position: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        byte, position = data[position], position + 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            return number, position
    raise ValueError("a number has no end")
