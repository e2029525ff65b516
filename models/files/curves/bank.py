"""The Bank of England's layout: terms along a row that starts "years:", and a row of rates for each date."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from models.errors import InputError
from models.files.curves.found import Found, is_forward, measure_in, says
from models.files.sheets import Sheet, cell_text
from models.files.tables.numbers import is_number, read_numbers
from models.formats import listed, long_date, plain_number
from models.scheme.sections.curves import MEASURES, CurveImport
from models.scheme.setting import read_date
from models.scheme.settings import SettingError

# A month-end file has a row within this many days before any date that it covers.
LONGEST_GAP = 31
_HEAD_ROWS = 12


def terms_row(sheet: Sheet) -> int | None:
    """None for a sheet that is laid out in some other way."""
    rows = range(min(sheet.height, _HEAD_ROWS) if sheet.width > 2 else 0)
    return next((row for row in rows if cell_text(sheet.cells[row, 0]).casefold() == "years:"), None)


def read_bank(sheets: Sequence[Sheet], entry: CurveImport, valuation_date: date) -> Found:
    for key, own in (("column", None), ("scale", "percent"), ("compounding", "continuous")):
        if getattr(entry, key) not in (None, own):
            raise SettingError("This is for plain tables, and the file is in the Bank's layout. Remove it.", key)
    sheet, asked = _spot_sheet(sheets, entry.measure), entry.date or valuation_date
    head = sheet.row_text(top := terms_row(sheet) or 0)
    day, row = _row_for(sheet, top, asked, is_default=entry.date is None)
    texts, offered = sheet.row_text(row), [column for column, text in enumerate(head) if is_number(text)]
    columns = [column for column in offered if texts[column]]
    places = [f"{sheet.name} {sheet.cell_name(row, column)}".strip() for column in columns]
    terms = read_numbers([head[column] for column in columns], places).round(4)
    rates = np.expm1(read_numbers([texts[column] for column in columns], places, 2))
    gaps = [head[column] for column in offered if columns and columns[0] < column < columns[-1] and not texts[column]]
    source = [
        f" ({_title(sheet) or 'in the layout of the Bank of England'}), converted from continuous to yearly rates.",
        "No date was given, so the valuation date was sought." * (entry.date is None),
        f"It has no rate at {listed(gaps)} years, so a line is drawn across." * bool(gaps),
    ]
    cautions = [
        f"The file has no rates for {long_date(asked)}, so the last before it are used, those of {long_date(day)}."
        * (day != asked),
        f"This is only the short end, to {plain_number(terms.max(initial=0))} years." * _is_short(sheet),
    ]
    words, caution = (" ".join(filter(None, each)) for each in (source, cautions))
    return Found(terms, rates, places, words, day, measure_in(_title(sheet)), caution)


def _title(sheet: Sheet) -> str:
    texts = (text for row in range(terms_row(sheet) or 0) for text in sheet.row_text(row)[:2])
    return next((text[:100] for text in texts if says("curve|rates", text)), "")


def _is_short(sheet: Sheet) -> bool:
    return says("short end", f"{sheet.name} {_title(sheet)}")


def _spot_sheet(sheets: Sequence[Sheet], measure: str | None) -> Sheet:
    spot = [sheet for sheet in sheets if not is_forward(f"{sheet.name} {_title(sheet)}")]
    if not spot:
        raise SettingError(
            f'"{sheets[0].name or _title(sheets[0])}" has forward rates, and spot rates are needed.'
            ' Use the Bank\'s sheet "4. spot curve".',
            "sheet",
        )
    spot = [sheet for sheet in spot if not _is_short(sheet)] or spot
    fitting = [sheet for sheet in spot if measure is None or measure_in(_title(sheet)) in (measure, None)]
    if not fitting:
        raise SettingError(f"It has no curve of {MEASURES[measure or ''].lower()}. Choose another file.", "measure")
    if len(fitting) > 1:
        names = listed(f'"{sheet.name}"' for sheet in fitting)
        raise SettingError(f"It has several spot curves: {names}. Choose the sheet, or the measure.", "sheet")
    return fitting[0]


def _row_for(sheet: Sheet, top: int, asked: date, *, is_default: bool) -> tuple[date, int]:
    """A holiday has a date but no rates, and the row under the terms has figures but no date."""
    rows: dict[date, int] = {}
    for row in range(top + 1, sheet.height):
        if sheet.cells[row, 0] != "" and any(is_number(cell_text(cell)) for cell in sheet.cells[row, :0:-1]):
            with suppress(InputError):
                rows[read_date(sheet.cells[row, 0])] = row
    if not rows:
        raise SettingError("No row has both a date and rates. Download the file again.", "file")
    day = max((each for each in rows if each <= asked), default=None)
    if day is None or (asked - day).days > LONGEST_GAP:
        raise SettingError(
            f"It has no rates for {long_date(asked)}{', the valuation date,' * is_default} or the month before. Its"
            f" dates run from {long_date(min(rows))} to {long_date(max(rows))}. Give one, or use another file.",
            "date",
        )
    return day, rows[day]
