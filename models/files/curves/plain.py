"""A plain table: a column of terms, and one or more of rates. It may be laid across instead."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from models.files.curves.found import Found, is_forward, measure_in, says
from models.files.sheets import Sheet, column_letter
from models.files.tables.numbers import NO_VALUE, has_own_scale, is_number, read_numbers
from models.formats import listed
from models.scheme.sections.curves import CurveImport
from models.scheme.settings import SettingError

_TERM = re.compile(
    r"'?((?:\d{1,4}(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d\d?)?)\s*(?:(y|yrs?|years?)|(m|mths?|months?))?", re.IGNORECASE
)
_TERM_HEADING = r"\b(terms?|maturity|maturities|tenor|duration|years?|months?)\b"
_LARGEST_TABLE = 200_000
# Figures up to the first can hardly be percentages, and those above the second can't be fractions.
_SURELY_FRACTIONS, _SURELY_PERCENT = 0.12, 0.3


@dataclass(frozen=True, eq=False)
class _Rates:
    """`above` is whatever is written over the table."""

    sheet: str
    heading: str
    letter: str
    above: str
    terms: list[float]
    texts: list[str]
    places: list[str]
    blanks: int

    @property
    def label(self) -> str:
        return self.heading or self.letter


def read_plain(sheets: Sequence[Sheet], entry: CurveImport) -> Found:
    column = _chosen([each for sheet in sheets for each in _rates_on(sheet)], entry)
    about = column.heading if says("spot|zero", column.heading) else f"{column.sheet} {column.above} {column.heading}"
    if is_forward(about) or says(r"\bfactors?\b", column.heading):
        held = "forward rates" if is_forward(about) else "discount factors"
        raise SettingError(
            f'"{" ".join(about.split())}" has {held}, and spot rates are needed. Choose those.', "column"
        )
    scale = entry.scale or _scale_of(column)
    rates = read_numbers(column.texts, column.places, 2 if scale == "percent" else 0)
    is_continuous = says("continuous", f"{column.above} {column.heading}")
    is_continuous = entry.compounding == "continuous" if entry.compounding else is_continuous
    where = f', sheet "{column.sheet}"' * bool(column.sheet) + f', column "{column.label}"'
    how = "converted from continuous to yearly rates" if is_continuous else "taken to be yearly spot rates"
    source = f"{where}, read as {'percentages' if scale == 'percent' else 'fractions'} and {how}."
    if column.blanks:
        source += f" Terms with no rate are passed over: it has {column.blanks:,}."
    yearly: Floats = np.expm1(rates) if is_continuous else rates
    return Found(np.array(column.terms), yearly, column.places, source, entry.date, measure_in(column.heading))


def _chosen(columns: list[_Rates], entry: CurveImport) -> _Rates:
    if not columns:
        raise SettingError("No curve was found. Give a column of terms in years, with spot rates beside it.", "file")
    wanted = (entry.column or entry.name).casefold()
    fitting = [each for each in columns if each.heading.casefold() == wanted]
    if entry.column:
        fitting = fitting or [each for each in columns if each.letter.casefold() == wanted]
    elif not fitting:
        fitting = [each for each in columns if entry.measure and measure_in(each.heading) == entry.measure]
        fitting = fitting or [each for each in columns if not is_forward(each.heading)] or columns
    if len(fitting) == 1:
        return fitting[0]
    if len(names := dict.fromkeys(f'"{each.sheet}"' for each in fitting)) > 1:
        raise SettingError(f"It has rates on the sheets {listed(names)}. Choose the sheet.", "sheet")
    labels = listed(f'"{each.label}"' for each in columns[:20])
    raise SettingError(f"Its columns of rates are {labels}. Choose one as the column.", "column")


def _scale_of(column: _Rates) -> str:
    bare = [(text, place) for text, place in zip(column.texts, column.places, strict=True) if not has_own_scale(text)]
    largest = np.abs(read_numbers([text for text, _ in bare], [place for _, place in bare])).max(initial=0)
    if not bare or largest > _SURELY_PERCENT:
        return "percent"
    # A spreadsheet holds a cell that shows 4.5% as 0.045, whatever its heading says.
    if largest > _SURELY_FRACTIONS or says("%|per ?cent", column.heading):
        raise SettingError(
            f'The rates, up to {largest:g}, could be percentages or fractions. Say which: "percent" or "fraction".',
            "scale",
        )
    return "fraction"


def _rates_on(sheet: Sheet) -> list[_Rates]:
    if sheet.height * sheet.width > _LARGEST_TABLE:
        return []
    rows = [[unicodedata.normalize("NFKC", text) for text in sheet.row_text(row)] for row in range(sheet.height)]
    is_across = sheet.width > sheet.height and any(
        says(_TERM_HEADING, row[0]) and all(map(_TERM.fullmatch, row[1:3])) for row in rows
    )
    return _rates_in([list(line) for line in zip(*rows, strict=True)] if is_across else rows, sheet, is_across)


def _rates_in(rows: list[list[str]], sheet: Sheet, is_across: bool) -> list[_Rates]:
    def cell(row: int, column: int) -> str:
        return f"{sheet.name} {sheet.cell_name(*((column, row) if is_across else (row, column)))}".strip()

    def has_figures(row: list[str]) -> bool:
        return sum(bool(is_number(text) or _TERM.fullmatch(text)) for text in row) > 1

    first = next((at for at, row in enumerate(rows) if has_figures(row)), None)
    if first is None:
        return []
    written = [at for at in range(first) if sum(map(bool, rows[at])) > 1 or any(map(is_number, rows[at]))]
    headed = [at for at in written if any(says(_TERM_HEADING, text) for text in rows[at])]
    # Otherwise a first row of rates with a faulty term would pass for headings.
    top = max(headed or [at for at in written if not any(map(is_number, rows[at]))], default=-1)
    headings = rows[top] if top >= 0 else [""] * len(rows[first])
    could_be = [at for at in range(len(headings)) if any(_TERM.fullmatch(row[at]) for row in rows[first:])]
    if not could_be:
        return []
    across = next((at for at in could_be if says(_TERM_HEADING, headings[at])), could_be[0])
    terms = {}
    for at, row in enumerate(rows[top + 1 :], top + 1):
        if term := _TERM.fullmatch(row[across]):
            in_months = term[3] or (not term[2] and says("month", headings[across]))
            terms[at] = float(term[1].replace(",", ".")) / (12 if in_months else 1)
        elif any(map(is_number, row)):
            raise SettingError(f'{cell(at, across)}: "{row[across][:40]}" is not a term. Give it in years.', "file")
    above, found = " ".join(text for at in range(first) if at != top for text in rows[at] if text), []
    for at, heading in enumerate(headings):
        filled = [row for row in terms if rows[row][at] not in NO_VALUE]
        if at != across and any(is_number(rows[row][at]) for row in filled):
            texts, places = [rows[row][at] for row in filled], [cell(row, at) for row in filled]
            letter = str(at + 1) if is_across else column_letter(at)
            given, blanks = [terms[row] for row in filled], len(terms) - len(filled)
            found.append(_Rates(sheet.name, heading[:100], letter, above, given, texts, places, blanks))
    return found
