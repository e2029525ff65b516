"""What a column seems to hold, judged from a sample of it."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date

import numpy as np

from calc.arrays import Flags, Floats, Ints
from models.files.members.column import RawColumn, is_none
from models.files.members.date_spellings import BARE_NUMBERS, NO_DAY, Spelling, is_stand_in, read_date
from models.files.members.words import REJECT
from models.files.sheets import Cell, cell_text
from models.files.sheets.sheet import ORIGIN_1900

_SAMPLE = 60
_CENTURY = 36_525


def sample(column: RawColumn, size: int = _SAMPLE) -> list[Cell]:
    """Its first distinct values, apart from the ways of saying none."""
    present = np.flatnonzero(column.counts)[: size + 10].tolist()
    return [column.values[each] for each in present if not is_none(column.texts[each])][:size]


def looks_like_date(cell: Cell, *, serials: bool = False) -> bool:
    day_first, month_first, spelling = read_date(cell, ORIGIN_1900)
    return max(day_first, month_first) != NO_DAY and (serials or spelling not in BARE_NUMBERS)


def holds_dates(column: RawColumn, *, serials: bool = False) -> bool:
    cells = sample(column)
    return 2 * sum(looks_like_date(cell, serials=serials) for cell in cells) > len(cells)


def could_hold_dates(column: RawColumn) -> bool:
    """Generous, since a column of dates may be empty, or have more remarks than dates."""
    cells = [cell for cell in sample(column) if not is_stand_in(cell) and not cell_text(cell).startswith("#")]
    pence = sum(bool(re.fullmatch(r"£.*|\d+\.\d\d?", cell_text(cell))) for cell in cells)
    dated = any(
        looks_like_date(cell, serials=True) or re.search(r"\d[-/]\w|^\d{4,8}$", cell_text(cell)) for cell in cells
    )
    return not cells or (dated and 2 * pence <= len(cells))


def could_hold_numbers(column: RawColumn) -> bool:
    cells = [cell for cell in sample(column) if not cell_text(cell).startswith("#")]
    written_dates = sum(looks_like_date(cell) and not re.fullmatch(r"[\d.]+", cell_text(cell)) for cell in cells)
    return not cells or (any(re.search(r"\d", cell_text(cell)) for cell in cells) and 2 * written_dates <= len(cells))


def meanings_in(column: RawColumn, meant: Callable[[str], str | None]) -> Counter[str | None]:
    """The rows with each meaning, among the commonest values that say something."""
    found: Counter[str | None] = Counter()
    if len(column.texts) > 500:
        return Counter({None: len(column.codes)})
    for each in np.argsort(-column.counts, kind="stable")[:_SAMPLE].tolist():
        text = column.texts[each]
        if column.counts[each] and not is_none(text) and (meaning := meant(text)) != REJECT:
            found[meaning] += int(column.counts[each])
    return found


def share_known(meanings: Counter[str | None]) -> float:
    return 1 - meanings[None] / meanings.total() if meanings else 0.0


def rows_meaning(column: RawColumn, meant: Callable[[str], str | None], *wanted: str) -> Flags:
    return np.array([meant(text) in wanted for text in column.texts.tolist()], dtype=bool)[column.codes]


def some_of(rows: Flags, most: int = 400) -> Ints:
    places = np.flatnonzero(rows)
    return places[:: len(places) // most + 1]


def rough_years(column: RawColumn | None, rows: Ints) -> Floats:
    """Those rows' dates in years, near enough to compare columns by. NaN where there is none."""
    if column is None:
        return np.full(len(rows), np.nan)
    return np.array([_rough_year(cell) for cell in column.values[column.codes[rows]].tolist()], dtype=float)


def _rough_year(cell: Cell) -> float:
    day_first, month_first, spelling = read_date(cell, ORIGIN_1900)
    day = day_first or month_first
    if spelling in (Spelling.SHORT_YEAR, Spelling.PACKED) and day > date.today().toordinal() + 2000:
        day -= _CENTURY
    year = 1 + day / 365.2425
    return year if 1904.1 < year < 2079 else np.nan


def middle(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if len(known) else np.nan
