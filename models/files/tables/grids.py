"""From a block of figures by age and year to a grid of yearly improvements."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calc.arrays import Floats
from calc.mortality.improvements import Grid
from models.errors import InputError
from models.files.tables.blocks import Block
from models.files.tables.candidates import Candidate
from models.files.tables.numbers import NO_VALUE, has_own_scale, read_numbers, year_in
from models.files.tables.wording import GRID_CORNER
from models.formats import plain_percent
from models.scheme.imported import check_name
from models.scheme.library import ImportedGrid
from models.scheme.sections.imports import POWERS, GridImport
from models.scheme.setting import EARLIEST
from models.scheme.settings import SettingError
from models.scheme.table_names import rate_in

# No year's improvement is as large as the first, and no typical year's as large as the second.
_LARGEST_RATE, _LARGEST_USUAL_RATE = 0.9, 0.08


@dataclass(frozen=True)
class _Layout:
    """The row and column of each figure, by age and then year."""

    first_age: int
    first_year: int
    cells: list[list[tuple[int, int]]]


def read_grid(found: Candidate, wanted: GridImport) -> ImportedGrid:
    """A SettingError is a question, which that key of `wanted` answers."""
    grid, how = grid_rates(found, wanted)
    check_name(ImportedGrid, wanted.name)
    named = rate_in(wanted.name)
    if named is not None and wanted.long_term_rate not in (None, named):
        problem = f"The name says {plain_percent(named)}. This is the rate that the grid was made with: correct one."
        raise SettingError(problem, "long_term_rate")
    return ImportedGrid(wanted.name, found.source + how, grid, wanted.long_term_rate, wanted.last_data_year)


def grid_rates(found: Candidate, wanted: GridImport) -> tuple[Grid, str]:
    """The rates, and any words to add to their source about how they were read."""
    block, layout = found.block, _layout(found)
    cells, shape = [cell for row in layout.cells for cell in row], (len(layout.cells), -1)
    texts, places = [block.text[cell] for cell in cells], [block.place(*cell) for cell in cells]
    plain = read_numbers(texts, places).reshape(shape)
    scale = wanted.scale or ("fraction" if all(map(has_own_scale, texts)) else _scale(found, plain, wanted.holds))
    values = read_numbers(texts, places, POWERS[scale]).reshape(shape)
    holds = wanted.holds or _holds(found, values)

    if holds != "rates" and (values <= 0).any():
        raise InputError(f"{places[int((values <= 0).argmax())]}: These figures must all be above 0. Correct it.")
    lost = int(holds in ("reduction factors", "q"))  # the first year is only a starting point
    if lost and values.shape[1] < 2:
        raise SettingError(f"At least two years of {holds} are needed. Add them, or say what these are.", "holds")
    rates = 1 - values[:, 1:] / values[:, :-1] if lost else values if holds == "rates" else 1 - values
    if len(outside := np.argwhere(np.abs(rates) >= _LARGEST_RATE)):
        place = outside[0][0] * values.shape[1] + outside[0][1] + lost
        raise InputError(
            f"{places[place]}: {texts[place]} would change mortality by {abs(rates[*outside[0]]):.0%} in a year."
            " Correct it, or check what the figures are and their scale."
        )
    how = ("" if scale == "fraction" else f", {scale}") + ("" if holds == "rates" else f", converted from {holds}")
    return Grid(layout.first_age, layout.first_year + lost, rates), how


def _scale(found: Candidate, values: Floats, holds: str | None) -> str:
    stated, usual = found.stated_scale, float(np.median(np.abs(values[values != 0]))) if values.any() else 0
    if holds is None:
        holds = "rates" if _said(found) == {"rates"} else None
    too_large = usual > (_LARGEST_USUAL_RATE if holds == "rates" else 5)
    if stated and stated != "fraction":
        # Cells that are only shown as percentages hold fractions: small ones, or factors that start from 1.
        like_rates = usual > _LARGEST_USUAL_RATE and not (holds or _said(found) or (values[:, 0] > 0.9).all())
        if too_large or like_rates:
            return stated
    elif not too_large:
        return "fraction"
    raise SettingError("It isn't clear whether 1 here means 1% or 100%. Say how the figures are written.", "scale")


def _holds(found: Candidate, values: Floats) -> str:
    said, usual = _said(found), np.median(np.abs(values))
    rises_like_q = (values > 0).all() and values[-1].mean() > 4 * values[0].mean() and _mostly_rises(values)
    if GRID_CORNER in found.words or (usual <= _LARGEST_USUAL_RATE and not rises_like_q and said <= {"rates"}):
        return "rates"
    # Only cumulative factors are 1 at every age in a base year, and far from 1 long after it.
    has_base_year, drifts = (values == 1).all(axis=0), np.median(values[:, -1]) < 0.8
    if (values > 0).all() and "yearly" not in said:
        if "factors" in said and (has_base_year.any() or (drifts and np.median(values[:, 0]) > 0.9)):
            return "reduction factors"
        if has_base_year[0] and drifts and np.abs(np.diff(values)).max() < 0.1:
            return "reduction factors"
    raise SettingError(
        "It isn't clear whether these are yearly rates of improvement (perhaps percentages), reduction factors or"
        " projected rates of mortality. Say which.",
        "holds",
    )


def _mostly_rises(values: Floats) -> bool:
    return bool(np.mean(np.diff(values, axis=0) >= 0) > 0.8)


def _said(found: Candidate) -> set[str]:
    words = " ".join(found.words).lower()
    if re.search(r"reduction|cumulative|\brfs?\b", words):
        is_yearly = "cumulative" not in words and re.search(r"annual|yearly|year.on.year", words)
        return {"factors", "yearly"} if is_yearly else {"factors"}
    if re.search(r"improvement|yearly rates", words):
        return {"rates"}
    return {"q"} if found.measure else set()


def _layout(found: Candidate) -> _Layout:
    block, column = found.block, found.column
    block.check_no_stray_rows(block.columns[-1] if column is None else column)
    block.check_is_whole()
    if any(re.search(r"(year|date) of birth|birth.year|\byob\b", text.lower()) for text in found.words):
        raise InputError("These figures seem to be by year of birth. Give them by age and calendar year.")
    if column is not None and block.year_column is not None:
        return _listed(block, block.year_column, column)
    rows = block.rows_by_age(list(block.rows))
    if column is None:
        first_year, columns = _year_columns(block)
    else:
        _check_not_years(block, column)
        first_year, columns = EARLIEST.year, [column]
    return _Layout(block.age(rows[0]), first_year, [[(row, each) for each in columns] for row in rows])


def _check_not_years(block: Block, column: int) -> None:
    """Years that we can't read mustn't turn a grid into a scale that never changes."""
    for row in [] if block.exported else block.heading_rows[:1]:
        if re.fullmatch(r"[\d\s/.:–-]+", block.text[row, column]):
            raise InputError(f"{block.place(row, column)}: Head each column with its year alone, such as 2025.")


def _year_columns(block: Block) -> tuple[int, list[int]]:
    row = block.year_row or 0
    by_year: dict[int, int] = {}
    headed = [column for column in block.columns if year_in(block.text[row, column])]
    for column in range(block.columns[0], block.columns[-1] + 2):
        if column == block.age_column or column >= block.text.shape[1]:
            continue
        heading, is_empty = block.text[row, column], all(text in NO_VALUE for text in block.text[block.rows, column])
        if is_empty and column > headed[-1]:
            if year_in(heading):
                raise InputError(f"{block.place(row, column)}: {heading} has no figures. Add them, or remove it.")
            break  # whatever lies beyond is not part of the grid
        if is_empty or (column not in block.columns and not year_in(heading)):
            continue
        if (year := year_in(heading)) is None:
            raise InputError(f'{block.place(row, column)}: "{heading[:40]}" is not a year. Write it like 2025.')
        if by_year.setdefault(year, column) != column:
            raise InputError(f"{block.place(row, column)}: {year} is given twice. Give each grid its own ages.")
    _check_years({year: block.place(row, column) for year, column in by_year.items()})
    return min(by_year), [by_year[year] for year in sorted(by_year)]


def _listed(block: Block, year_column: int, column: int) -> _Layout:
    """With a row for each age and year."""
    by_year: dict[int, list[int]] = {}
    for row in block.rows:
        by_year.setdefault(year_in(block.text[row, year_column]) or 0, []).append(row)
    _check_years({year: block.place(rows[0], year_column) for year, rows in by_year.items()})
    years = [block.rows_by_age(by_year[year]) for year in sorted(by_year)]
    for rows in years:
        if (block.age(rows[0]), len(rows)) != (block.age(years[0][0]), len(years[0])):
            raise InputError(f"{block.place(rows[0], year_column)}: This year's ages differ. Give each year the same.")
    cells = [[(row, column) for row in rows] for rows in zip(*years, strict=True)]
    return _Layout(block.age(years[0][0]), min(by_year), cells)


def _check_years(places: dict[int, str]) -> None:
    for before, year in pairwise(sorted(places)):
        if year > before + 1:
            raise InputError(f"{places[year]}: The years jump from {before} to {year}. Give figures for every year.")
