"""Surveys an Excel 95 or 97 workbook, and takes out the records that would mislead calamine."""

import io
import struct
from collections.abc import Iterator

import olefile

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.decoding import DAMAGED, LABELLED, NOT_A_SPREADSHEET
from models.files.sheets.sheet import ORIGIN_1904
from models.files.sheets.survey import SURVEY_SHARE, SheetSurvey, Survey, error_text

_START, _END, _PASSWORD, _DATE_MODE, _SHEET, _DIMENSIONS = 0x809, 0x0A, 0x2F, 0x22, 0x85, 0x200
_FORMULA, _TRUTH_OR_ERROR, _RUN_OF_NUMBERS = 0x06, 0x205, 0xBD
_FILLED_CELLS = frozenset((_FORMULA, _TRUTH_OR_ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E))
_EXCEL_97 = 0x600
_PAIR = struct.Struct("<HH")


def is_encrypted(data: bytes) -> bool:
    """An encrypted xlsx or xlsb is kept in the same kind of container as an xls. Refuses what no password opens."""
    file = olefile.OleFileIO(io.BytesIO(data))
    # Rights management has parts of its own, such as DRMEncryptedTransform in an xlsx and DRMContent in an xls.
    if any(name.lstrip("\t").startswith("DRM") for names in file.listdir(storages=True) for name in names):
        raise InputError(LABELLED)
    if file.exists("EncryptedPackage"):
        return True
    return any(kind == _PASSWORD for kind, _, _ in _records(file.openstream(_stream_name(file)).read(), 0))


def survey(data: bytes) -> tuple[Survey, bytes]:
    """Also gives the workbook as calamine should see it."""
    file = olefile.OleFileIO(copy := io.BytesIO(data))
    stream = bytearray(file.openstream(_stream_name(file)).read())
    found = Survey()
    for kind, start, end in _records(stream, 0):
        if kind == _DATE_MODE and stream[start]:
            found.date_origin = ORIGIN_1904
        elif kind == _SHEET:
            found.sheets.append(
                sheet := SheetSurvey(_sheet_name(stream[start + 6 : end], _PAIR.unpack_from(stream, 4)[0]))
            )
            _survey_sheet(sheet, stream, struct.unpack_from("<I", stream, start)[0])
    file.write_stream(_stream_name(file), bytes(stream))
    return found, copy.getvalue()


def _stream_name(file: olefile.OleFileIO) -> str:
    for name in ("Workbook", "Book"):
        if file.exists(name):
            return name
    raise InputError(NOT_A_SPREADSHEET if file.listdir() else DAMAGED)


def _sheet_name(content: bytearray, version: int) -> str:
    if version < _EXCEL_97:
        return content[1:].decode("cp1252", "replace")
    return content[2:].decode("utf-16-le" if content[1] & 1 else "latin-1", "replace")


def _survey_sheet(sheet: SheetSurvey, stream: bytearray, position: int) -> None:
    for count, (kind, start, end) in enumerate(_records(stream, position)):
        if count % 20_000 == 0:
            checkpoint(SURVEY_SHARE * start / len(stream))
        if kind in _FILLED_CELLS:
            row, column = _PAIR.unpack_from(stream, start)
            sheet.include(row, column)
            if kind == _TRUTH_OR_ERROR and stream[start + 7]:
                sheet.faults[row, column] = error_text(stream[start + 6])
            elif kind == _FORMULA and stream[start + 6] == 2 and stream[start + 12 : start + 14] == b"\xff\xff":
                sheet.faults[row, column] = error_text(stream[start + 8])
        elif kind == _RUN_OF_NUMBERS:
            row, column = _PAIR.unpack_from(stream, start)
            numbers = (end - start - 6) // 6
            sheet.include(row, column + numbers - 1, numbers)
        elif kind == _DIMENSIONS:
            # Room is reserved for as many cells as this claims.
            stream[start:end] = bytes(end - start)
        elif kind == _START and count:
            # The cells are over. What follows is a chart, whose own figures are written as if they were cells.
            struct.pack_into("<H", stream, start - 4, _END)
            return


def _records(stream: bytes | bytearray, position: int) -> Iterator[tuple[int, int, int]]:
    """Each record's type, and where its content starts and ends, up to the end of this sheet or of the preamble."""
    while True:
        kind, length = _PAIR.unpack_from(stream, position)
        start, position = position + 4, position + 4 + length
        if kind == _END:
            return
        if position > len(stream):
            raise EOFError
        yield kind, start, position
