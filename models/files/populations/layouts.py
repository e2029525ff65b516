"""Finds the figures on a sheet: a list with a row for each year and age, or a grid of ages by years."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from calc.arrays import Ints
from models.errors import InputError
from models.files.populations import words
from models.files.sheets import Sheet, cell_text

_MOST_TITLE_ROWS = 40
_WHOLE = re.compile(r"([0-9]{1,4})(?:[.,]0*)?")
_OPEN_AGE = re.compile(r"[0-9]+ ?(\+|(and|&) over)", re.IGNORECASE)
_HMD_TITLE = re.compile(r"(?P<area>.+?), *(?P<what>[^,(]+?) *\((?P<shape>[^)]*)\).*Last modified", re.IGNORECASE)
_HMD_MEASURES = {"deaths": words.DEATHS, "exposure to risk": words.EXPOSURES}
_LIMITS = {"age": (0, 130), "year": (1700, 2200)}
_SKIPPED = -1


def entries_on(sheet: Sheet, measure: str) -> Iterator[pd.DataFrame]:
    """Each figure's area, measure, sex, year and age, with its unread `cell` and where that is.

    `measure` is what the file was said to hold, if that was only one thing.
    """
    for row in range(min(sheet.height, _MOST_TITLE_ROWS)):
        headings = sheet.row_text(row)
        places = [words.place_named(heading) for heading in headings]
        if "age" in places and "year" in places:
            yield from _listed(sheet, row, places, measure)
            return
        if "age" in places and sum(bool(_WHOLE.fullmatch(heading)) for heading in headings) > 1:
            yield from _gridded(sheet, row, places.index("age"), measure)
            return


def _listed(sheet: Sheet, top: int, places: list[str], stated: str) -> Iterator[pd.DataFrame]:
    area, titled = _title(sheet, top, stated)
    sheet_sex, sheet_measure, _ = words.figures_named(sheet.name)
    named = {column: words.figures_named(heading) for column, heading in enumerate(sheet.row_text(top))}
    figures = {
        c: (sex, measure) for c, (sex, measure, rest) in named.items() if not rest and (measure or sex is not None)
    }
    if not figures:
        return
    if twice := [place for place in places if place and places.count(place) > 1]:
        raise InputError(f"Row {top + 1} has two columns for the {twice[0]}. Remove one.")
    at = {place: column for column, place in enumerate(places) if place}
    rows = _data_rows(sheet, top, at)
    ages, years = (_whole_numbers(sheet, rows, at[place], place) for place in ("age", "year"))
    areas = [words.area_named(text) for text in _texts(sheet, rows, at["area"])] if "area" in at else area
    sexes = _sexes(sheet, rows, at["sex"]) if "sex" in at else sheet_sex
    for column, (own_sex, own_measure) in figures.items():
        sex, measure = sexes if own_sex is None else own_sex, own_measure or titled or sheet_measure or stated
        if sex is None:
            raise InputError('Nothing says which sex the figures are for. Add a column "sex", holding M or F.')
        if not measure:
            raise InputError("Nothing says whether these are deaths or exposures. Give the two as separate files.")
        yield _entries(sheet, rows, column, area=areas, measure=measure, sex=sex, year=years, age=ages)


def _gridded(sheet: Sheet, top: int, age_column: int, stated: str) -> Iterator[pd.DataFrame]:
    sex, measure, area = words.figures_named(sheet.name)
    if sex is None or not (measure or stated):
        return
    rows = np.arange(top + 1, sheet.height)
    # Totals and workings follow the ages.
    rows = rows[[text[:1].isdigit() for text in _texts(sheet, rows, age_column)]]
    ages = _whole_numbers(sheet, rows, age_column, "age")
    for column, heading in enumerate(sheet.row_text(top)):
        if column > age_column and heading[:1].isdigit():
            year = _whole_numbers(sheet, np.array([top]), column, "year")[0]
            about = {"area": words.area_named(area), "measure": measure or stated, "sex": sex}
            yield _entries(sheet, rows, column, **about, year=year, age=ages)


def _entries(sheet: Sheet, rows: Ints, column: int, **about: object) -> pd.DataFrame:
    cells = pd.Series(sheet.cells[rows, column], dtype=object)
    frame = pd.DataFrame({**about, "cell": cells, "sheet": sheet.name, "row": rows, "column": column})
    return frame[(frame[["sex", "year", "age"]] != _SKIPPED).all(axis=1)]


def _title(sheet: Sheet, top: int, stated: str) -> tuple[str, str]:
    """The area and the measure in the title of a Human Mortality Database file."""
    found = _HMD_TITLE.search(", ".join(text for row in range(top) for text in sheet.row_text(row) if text))
    if found is None:
        return "", ""
    measure = _HMD_MEASURES.get(found["what"].lower(), "")
    if not measure or found["shape"].lower() not in ("period 1x1", "1x1"):
        raise InputError(
            f'It holds "{found["what"]} ({found["shape"]})". Use the period 1x1 files of deaths and exposure to risk.'
        )
    if stated and stated != measure:
        raise InputError(f"It was given as the {stated}, but its title says that it holds {measure}. Swap the files.")
    return words.area_named(found["area"].split(",")[0]), measure


def _data_rows(sheet: Sheet, top: int, at: dict[str, int]) -> Ints:
    """Without blank rows, footnotes and repeated headings."""
    rows = np.arange(top + 1, sheet.height)
    pairs = zip(_texts(sheet, rows, at["year"]), _texts(sheet, rows, at["age"]), strict=True)
    rows = rows[np.array([bool(_WHOLE.fullmatch(year) or _WHOLE.fullmatch(age)) for year, age in pairs], dtype=bool)]
    if sheet.row_widths is not None:
        spilt = (sheet.cells[rows, sheet.row_widths[top] :] != "").any(axis=1)
        if spilt.any():
            raise InputError(
                f"Row {rows[spilt][0] + 1} has more cells than there are headings. Remove any commas inside numbers."
            )
    return rows


def _texts(sheet: Sheet, rows: Ints, column: int) -> list[str]:
    return [cell_text(cell) for cell in sheet.cells[rows, column]]


def _whole_numbers(sheet: Sheet, rows: Ints, column: int, what: str) -> Ints:
    """Totals, and an open age such as 110+, are skipped."""
    texts, (low, high), read = _texts(sheet, rows, column), _LIMITS[what], {}
    for text in dict.fromkeys(texts):
        if (found := _WHOLE.fullmatch(text)) and low <= int(found[1]) <= high:
            read[text] = int(found[1])
        elif words.is_total(text) or (what == "age" and _OPEN_AGE.fullmatch(text)):
            read[text] = _SKIPPED
        else:
            cell = sheet.cell_name(rows[texts.index(text)], column)
            raise InputError(f'Cell {cell} holds "{text}", which is not a single {what}. Give each {what} on its own.')
    return np.array([read[text] for text in texts], dtype=np.int64)


def _sexes(sheet: Sheet, rows: Ints, column: int) -> Ints:
    texts = _texts(sheet, rows, column)
    read = {text: _SKIPPED if words.is_total(text) else words.sex_named(text) for text in dict.fromkeys(texts)}
    for text, sex in read.items():
        if sex is None:
            cell = sheet.cell_name(rows[texts.index(text)], column)
            raise InputError(f'Cell {cell} holds "{text}", which is not a sex. Use M or F.')
    return np.array([read[text] for text in texts], dtype=np.int64)
