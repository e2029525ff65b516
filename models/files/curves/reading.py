"""A curve from a file of either kind, checked as typed rates are."""

import io
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path, PurePosixPath

from models.errors import InputError, at, suggest
from models.files.archive import SIGNS_OF_A_BAD_ZIP, unzipped
from models.files.curves.bank import read_bank, terms_row
from models.files.curves.plain import read_plain
from models.files.safe_read import read_file
from models.files.sheets import Sheet, sheets_from_bytes
from models.scheme.schedule import NamedCurve
from models.scheme.sections.curves import CurveImport
from models.scheme.settings import SettingError

_LARGEST_ZIP = 200_000_000


def curve_sheets(path: Path) -> tuple[Sheet, ...]:
    """Those of a zip's workbooks are named after both."""
    content = read_file(path)
    with at(path):
        books = _workbooks_in(content)
        if not books:
            return sheets_from_bytes(content)
        return tuple(
            replace(sheet, name=f"{PurePosixPath(name).stem}: {sheet.name}")
            for name, book in books.items()
            for sheet in sheets_from_bytes(book)
        )


def read_curve(file_name: str, sheets: Sequence[Sheet], entry: CurveImport, valuation_date: date) -> NamedCurve:
    if entry.sheet:
        names = [sheet.name for sheet in sheets if sheet.name]
        sheets = [sheet for sheet in sheets if sheet.name.strip().casefold() == entry.sheet.casefold()]
        if not sheets:
            raise SettingError(f'It has no sheet named "{entry.sheet}". {suggest(entry.sheet, names)}', "sheet")
    banks = [sheet for sheet in sheets if terms_row(sheet) is not None]
    found = read_bank(banks, entry, valuation_date) if banks else read_plain(sheets, entry)
    term_setting, rate_setting = CurveImport.setting("rates").columns
    points: dict[float, float] = {}
    for term, rate, place in zip(found.terms.tolist(), found.rates.tolist(), found.places, strict=True):
        try:
            if points.setdefault(term := term_setting.read(round(term, 6)), rate) != rate:
                raise InputError(f"The term {term:g} is given twice, with different rates. Remove one.")
            rate_setting.read(f"{rate:.8%}")
        except InputError as error:
            raise SettingError(f"{place}: {error}", "file") from None
    if not points:
        raise SettingError("No rate has a term above it. Download the file again.", "file")
    source, measure = f"From {file_name}{found.source}", found.measure or entry.measure
    return NamedCurve(tuple(sorted(points.items())), entry.name, source, found.day, measure, found.caution)


def _workbooks_in(content: bytes) -> dict[str, bytes]:
    """None unless it is a zip folder. A workbook is a zip too, but has none at its top or in a folder of its own."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith((".xlsx", ".xls"))]
        names = [name for name in names if not name.startswith(("xl/", "__MACOSX/"))]
        parts = unzipped(content, _LARGEST_ZIP) if names else {}
    except SIGNS_OF_A_BAD_ZIP:
        return {}  # the reader of sheets says what is wrong with it
    return {name: parts[name] for name in names}
