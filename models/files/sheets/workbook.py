"""Reads xlsx, xlsm, xlsb, xls and ods workbooks. Each is surveyed first, since calamine allocates whatever it is
told to, and gives errors as blanks."""

import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets import ods, xls, xlsb, xlsx
from models.files.sheets.decoding import DAMAGED, NOT_A_SPREADSHEET
from models.files.sheets.package import Package
from models.files.sheets.sheet import Cell, Cells, Sheet, blank_cells, share_values
from models.files.sheets.survey import SURVEY_SHARE, SheetSurvey, Survey

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BLOCK_CELLS = 20_000
_LARGE_SHEET = 1_000_000
_SIGNS_OF_DAMAGE = (
    *(CalamineError, BadZipFile, ParseError, ExpatError, zlib.error, struct.error),
    *(ArithmeticError, EOFError, LookupError, OSError, RuntimeError, ValueError),
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def workbook_sheets(data: bytes) -> tuple[Sheet, ...]:
    with _plain_errors():
        if data.startswith(_COMPOUND_FILE) and xls.is_encrypted(data):
            from models.files.sheets.encryption import decrypted  # slow to import

            data = decrypted(data)
        survey, data = xls.survey(data) if data.startswith(_COMPOUND_FILE) else (_survey_package(data), data)
        survey.check()
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return tuple(_sheets(book, survey))


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE:
        raise InputError(DAMAGED) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that can't be imported.
        if type(error).__name__ == "PanicException":
            raise InputError(DAMAGED) from None
        raise


def _survey_package(data: bytes) -> Survey:
    with ZipFile(io.BytesIO(data)) as archive:
        package = Package(archive)
        if xlsx.WORKBOOK in package:
            return xlsx.survey(package)
        if xlsb.WORKBOOK in package:
            return xlsb.survey(package)
        if "META-INF/manifest.xml" in package:
            return ods.survey(package)
        if any(name.lower().endswith((".csv", ".xls", ".xlsx")) for name in archive.namelist()):
            raise InputError("this is a zip folder, not a workbook. Extract the file from it, and choose that.")
    raise InputError(NOT_A_SPREADSHEET)


def _sheets(book: CalamineWorkbook, survey: Survey) -> Iterator[Sheet]:
    done, share_per_cell = SURVEY_SHARE, (1 - SURVEY_SHARE) / max(sum(sheet.cells for sheet in survey.sheets), 1)
    for about, surveyed in zip(book.sheets_metadata, survey.sheets, strict=True):
        share = surveyed.cells * share_per_cell
        if about.typ == SheetTypeEnum.WorkSheet:
            checkpoint(done)
            # Calamine's part, which can't report progress, takes about two thirds of the time.
            sheet = book.get_sheet_by_name(about.name)
            cells = _cells(sheet, surveyed, done + share * 2 / 3, share / 3)
            merged = tuple((*first, *last) for first, last in sheet.merged_cell_ranges or ())
            del sheet  # before the next is loaded
            marks = tuple(surveyed.comments), tuple(surveyed.struck_rows)
            yield Sheet(about.name, cells, None, survey.date_origin, merged, *marks)
        done += share


def _cells(sheet: CalamineSheet, surveyed: SheetSurvey, done: float, share: float) -> Cells:
    last_row, last_column = sheet.end or (-1, -1)
    height = max(last_row, max((row for row, _ in surveyed.faults), default=-1)) + 1
    width = max(last_column, max((column for _, column in surveyed.faults), default=-1)) + 1
    cells = blank_cells(height, width)
    if sheet.end:
        # The rows start from the top of the sheet, but from its first filled column.
        rows, top = sheet.iter_rows(), 0
        seen: list[dict[Cell, Cell]] = []
        while block := list(islice(rows, _BLOCK_CELLS // width + 1)):
            checkpoint(done + share * top / height)
            values = _without_truths(np.fromiter(chain.from_iterable(block), dtype=object)).reshape(len(block), -1)
            if cells.size > _LARGE_SHEET:
                share_values(values, seen)
            cells[top : top + len(block), last_column + 1 - values.shape[1] : last_column + 1] = values
            top += len(block)
    for place, fault in surveyed.faults.items():
        cells[place] = fault
    return cells


def _without_truths(values: Cells) -> Cells:
    """Python takes True for the number 1."""
    if bool in set(map(type, values.tolist())):
        truths = np.equal(np.fromiter(map(type, values), dtype=object), np.array(bool, dtype=object))
        values[truths] = np.where(values[truths].astype(bool), "TRUE", "FALSE").astype(object)
    return values
