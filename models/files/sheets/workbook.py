"""Reads xlsx, xlsm, xlsb, xls and ods workbooks."""

import io
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from itertools import chain
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets import other_formats, xlsx_parts
from models.files.sheets.decoding import NOT_A_SPREADSHEET
from models.files.sheets.sheet import Cells, Sheet

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "the workbook is protected by a password. Open it in Excel and save a copy without one."
_DAMAGED = "the file is damaged, cut short or not a workbook. Save it again from Excel, or ask for another copy."

_Faults = Mapping[tuple[int, int], str]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def workbook_sheets(data: bytes) -> tuple[Sheet, ...]:
    with _plain_errors():
        if data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data:
            from models.files.sheets.encryption import decrypted  # slow to import

            data = decrypted(data)
        origin, faults = _what_calamine_hides(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            return tuple(
                Sheet(name, _cells(book.get_sheet_by_name(name), faults.get(name, {})), date_origin=origin)
                for name in names
            )


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise InputError(_ENCRYPTED) from None
    except (CalamineError, BadZipFile, ParseError, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError):
        raise InputError(_DAMAGED) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that can't be imported.
        if type(error).__name__ == "PanicException":
            raise InputError(_DAMAGED) from None
        raise


def _what_calamine_hides(data: bytes) -> tuple[date, Mapping[str, _Faults]]:
    """The date system, and by sheet the errors and uncalculated formulas, which it gives as blanks."""
    if data.startswith(_COMPOUND_FILE):
        return other_formats.inspect_xls(data), {}
    with ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        if xlsx_parts.WORKBOOK in parts:
            return xlsx_parts.inspect(archive)
        if other_formats.XLSB_WORKBOOK in parts:
            return other_formats.inspect_xlsb(archive), {}
        if other_formats.ODS_CONTENT in parts:
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise InputError(_ENCRYPTED)
            return other_formats.inspect_ods(archive), {}
    raise InputError(NOT_A_SPREADSHEET)


def _cells(sheet: CalamineSheet, faults: _Faults) -> Cells:
    checkpoint()
    rows = sheet.to_python(skip_empty_area=False)
    height, width = len(rows), len(rows[0]) if rows else 0
    values = np.fromiter(chain.from_iterable(rows), dtype=object, count=height * width)
    del rows
    # Python takes True for the number 1.
    truths = np.equal(np.fromiter(map(type, values), dtype=object), np.array(bool, dtype=object))
    values[truths] = np.where(values[truths].astype(bool), "TRUE", "FALSE").astype(object)
    last_row, last_column = np.max([(height - 1, width - 1), *faults], axis=0)
    cells = np.full((last_row + 1, last_column + 1), "", dtype=object, order="F")
    cells[:height, :width] = values.reshape(height, width)
    for place, fault in faults.items():
        cells[place] = fault
    return cells
