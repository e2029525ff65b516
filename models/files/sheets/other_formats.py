"""Finds the date system of an xls, xlsb or ods workbook, and refuses one whose error cells would read as blanks."""

import re
from collections.abc import Iterator
from datetime import date
from zipfile import ZipFile

from models.errors import InputError
from models.files.sheets.sheet import ORIGIN_1900, ORIGIN_1904

XLSB_WORKBOOK = "xl/workbook.bin"
ODS_CONTENT = "content.xml"

_HAS_ERRORS = (
    "the workbook has cells with errors (such as #N/A) or uncalculated formulas, which in this format can't be told "
    "from blanks. Save it as .xlsx, where they can."
)

# Records start with a type and a length; a cell's goes on with its row, column and style.
_XLS_ERROR_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a\x2b]"
_XLS_ERROR_CELL = re.compile(rb"\x05\x02\x08\x00...\x00.[\x00-\x0f]" + _XLS_ERROR_CODE + rb"\x01", re.S)
_XLS_ERROR_RESULT = re.compile(
    rb"\x06\x00[^\x00][\x00-\x1f]...\x00.[\x00-\x0f]\x02\x00" + _XLS_ERROR_CODE + rb"...\xff\xff", re.S
)
_XLS_DATE_MODE = re.compile(rb"\x22\x00\x02\x00([\x00\x01])\x00")

_XLSB_ERROR_RECORDS = (3, 11)
_XLSB_PROPERTIES_RECORD = 153

_ODS_ERROR = re.compile(rb'value-type="error"|<text:p>(?:#N/A|#[A-Z/0]+[!?]|Err:\d+)</text:p>')
_ODS_FORMULA_CELL = re.compile(rb"<table:table-cell\s[^>]*table:formula=[^>]*>(?:\s*<text:p)?")
_ODS_ORIGIN = re.compile(rb'<table:null-date[^>]*date-value="(\d{4}-\d\d-\d\d)')


def inspect_xls(data: bytes) -> date:
    if _XLS_ERROR_CELL.search(data) or _XLS_ERROR_RESULT.search(data):
        raise InputError(_HAS_ERRORS)
    mode = _XLS_DATE_MODE.search(data)
    return ORIGIN_1904 if mode and mode[1] == b"\x01" else ORIGIN_1900


def inspect_xlsb(archive: ZipFile) -> date:
    sheets = (part for part in archive.namelist() if part.startswith("xl/worksheets/") and part.endswith(".bin"))
    if any(kind in _XLSB_ERROR_RECORDS for part in sheets for kind, _ in _xlsb_records(archive.read(part))):
        raise InputError(_HAS_ERRORS)
    book = archive.read(XLSB_WORKBOOK)
    is_1904 = any(kind == _XLSB_PROPERTIES_RECORD and book[start] & 1 for kind, start in _xlsb_records(book))
    return ORIGIN_1904 if is_1904 else ORIGIN_1900


def inspect_ods(archive: ZipFile) -> date:
    content = archive.read(ODS_CONTENT)
    formulas = _ODS_FORMULA_CELL.findall(content) if b"table:formula=" in content else []
    if _ODS_ERROR.search(content) or any(b"value-type=" not in cell and b"<text:p" not in cell for cell in formulas):
        raise InputError(_HAS_ERRORS)
    origin = _ODS_ORIGIN.search(content)
    return date.fromisoformat(origin[1].decode()) if origin else ORIGIN_1900


def _xlsb_records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each record's type, and where its content starts."""
    position = 0
    while position < len(data):
        kind, position = _seven_bit_number(data, position)
        length, position = _seven_bit_number(data, position)
        if position + length > len(data):
            raise EOFError
        yield kind, position
        position += length


def _seven_bit_number(data: bytes, position: int) -> tuple[int, int]:
    number = 0
    for count, byte in enumerate(data[position : position + 4]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, position + count + 1
    raise EOFError
