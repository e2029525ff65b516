"""Finds the runs of ages in a sheet, and the columns of numbers beside each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets import Cells, Sheet, cell_text
from models.files.tables.numbers import age_in, is_number, year_in
from models.files.tables.soa import Exported, exported_tables
from models.files.tables.wording import is_age_heading

_MOST_CELLS = 1_000_000
_MOST_SPACED = 300
_AGE_AND_RATE = re.compile(r"\d{1,3}\+?\s+[-.]?\d")
_SUMMARY = re.compile(r"total|sum|average|mean|count|check", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Block:
    """`text` is the sheet, turned if need be so that the ages run down. Its headings start at row `top`."""

    sheet: Sheet
    text: Cells
    turned: bool
    age_column: int
    rows: tuple[int, ...]
    columns: tuple[int, ...]
    top: int
    exported: Exported | None = None

    def cell_name(self, row: int, column: int) -> str:
        return Sheet.cell_name(*((column, row) if self.turned else (row, column)))

    def place(self, row: int, column: int) -> str:
        cell = self.cell_name(row, column)
        return f'Sheet "{self.sheet.name}", cell {cell}' if self.sheet.name else f"Cell {cell}"

    def age(self, row: int) -> int:
        return age_in(self.text[row, self.age_column]) or 0

    @property
    def heading_rows(self) -> list[int]:
        """Nearest first."""
        span = [self.age_column, *self.columns]
        return [row for row in range(self.rows[0] - 1, self.top - 1, -1) if any(self.text[row, span])][:30]

    @cached_property
    def year_row(self) -> int | None:
        """The row that heads most columns with a year."""
        for row in self.heading_rows[:4]:
            if sum(year_in(text) is not None for text in self.text[row, self.columns]) * 2 > len(self.columns):
                return row
        return None

    @cached_property
    def year_column(self) -> int | None:
        """In a list with a row for each age and year."""
        return next((c for c in self.columns if all(year_in(text) for text in self.text[self.rows, c])), None)

    def headings(self, column: int) -> list[str]:
        """Nearest first. An upper heading spans the blanks to its right, if its row starts with one."""
        if self.exported and self.year_row is None:
            return []  # its columns are merely numbered
        found = []
        for depth, row in enumerate(self.heading_rows):
            spanning = [text for text in self.text[row, self.columns[0] : column + 1] if text]
            spans = depth > 0 and self.text[row, self.columns[0]]
            found.append(spanning[-1] if spans else self.text[row, column])
        return [text for text in found if text]

    @cached_property
    def titles(self) -> list[str]:
        """Above the ages or to their left, nearest first."""
        if self.exported:
            return [text for text in (self.exported.description, self.exported.name) if text]
        columns = (self.age_column, self.age_column - 1) if self.age_column == 1 else (self.age_column,)
        return [text for row in range(self.rows[0] - 1, self.top - 1, -1) for text in self.text[row, columns] if text]

    @cached_property
    def preamble(self) -> list[str]:
        """What the sheet says above all its tables: the lines with one entry, and the sheet's name."""
        if self.exported:
            return ["improvement"] if self.exported.is_improvement else []
        lines = ([text for text in row if text] for row in self.text[: min(self.rows[0], 12)])
        if self.turned:
            lines = ([text for text in row if text] for row in self.text.T[: min(self.age_column, 12)])
        return [*(line[0] for line in lines if len(line) == 1), self.sheet.name]

    def rows_by_age(self, rows: list[int]) -> list[int]:
        """In order, having checked that each age is there once."""
        ordered = sorted(rows, key=self.age)
        for before, row in pairwise(ordered):
            place, age = self.place(row, self.age_column), self.age(row)
            if age == self.age(before):
                raise InputError(f"{place}: Age {age} is given twice. Remove one, or give each table its own column.")
            if age > self.age(before) + 1:
                raise InputError(f"{place}: The ages jump from {self.age(before)} to {age}. Give a rate for every age.")
        return ordered

    def check_no_stray_rows(self, column: int) -> None:
        """A row whose age is mistyped would otherwise be dropped, with any that lie beyond it."""
        own, first, last = set(self.rows), self.rows[0], self.rows[-1]
        span = [self.age_column, column]
        repeats = [list(self.text[row, span]) for row in self.heading_rows]
        for row in range(max(first - 1, 0), min(last + 2, len(self.text))):
            age, value = self.text[row, span]
            if row in own or not (age or value) or (self.exported and not self.top < row < self.exported.end):
                continue
            if first < row < last:
                is_stray = [age, value] not in repeats
            else:
                is_stray = is_number(value) and not (year_in(value) or is_age_heading(age) or _SUMMARY.search(age))
            if is_stray:
                problem = f'"{age[:40]}" is not a whole age' if age else "The age is missing"
                raise InputError(f"{self.place(row, self.age_column)}: {problem}. Correct it, or remove the row.")

    def check_is_whole(self) -> None:
        """An export says which ages it has."""
        ages = list(map(self.age, self.rows))
        first, last = self.exported.ages if self.exported else (None, None)
        if first is not None and last is not None and (min(ages) > first or max(ages) < last):
            raise InputError(
                f"{self.place(self.rows[-1], 0)}: The file says that its ages run from {first} to {last}, but it has"
                f" {min(ages)} to {max(ages)}. Export it again, or correct MinScaleValue and MaxScaleValue."
            )


def blocks_in(sheet: Sheet) -> list[Block]:
    checkpoint()
    if not 0 < sheet.cells.size <= _MOST_CELLS:
        return []
    text = np.asarray(np.frompyfunc(cell_text, 1, 1)(sheet.cells))
    if tables := exported_tables(text):
        return [block for table in tables for block in _exported_block(sheet, text, table)]
    if sheet.width == 1 or (sheet.row_widths is not None and _is_spaced(text)):
        text = _parted_by_spaces(text)
    return list(_blocks(sheet, text, turned=False)) or list(_blocks(sheet, text.T, turned=True))


def _exported_block(sheet: Sheet, text: Cells, table: Exported) -> Iterator[Block]:
    rows = tuple(row for row in range(table.corner + 1, table.end) if age_in(text[row, 0]) is not None)
    if rows and table.columns:
        yield Block(sheet, text, False, 0, rows, tuple(range(1, table.columns + 1)), table.corner, table)


def _is_spaced(text: Cells) -> bool:
    """Though a comma, as in "per 1,000", has split some of its lines."""
    return 2 * sum(bool(_AGE_AND_RATE.match(cell)) for cell in text[:, 0]) > len(text)


def _parted_by_spaces(text: Cells) -> Cells:
    """As when copied from a PDF. A line with more words than there are columns is parted only at wider gaps."""
    whole = [",".join(row).rstrip(",") for row in text]
    columns = max((len(line.split()) for line in whole if _AGE_AND_RATE.match(line)), default=_MOST_SPACED)
    lines = [line.split() if len(line.split()) <= columns else re.split(r"\s{2,}", line) for line in whole]
    width = min(max(map(len, lines)), _MOST_SPACED)
    return np.array([(line + [""] * width)[:width] for line in lines], dtype=object)


def _blocks(sheet: Sheet, text: Cells, *, turned: bool) -> Iterator[Block]:
    runs = [(column, rows) for column in range(text.shape[1]) for rows in _runs(text, column)]
    headed = [run for run in runs if _is_headed(text, *run)]
    counting = [run for run in runs if _counts(text, *run)]
    # Beside a column headed as ages, one that merely counts is a row number.
    axes = headed + [run for run in counting if not any(_overlap(run[1], rows) for _, rows in headed)]
    for column, rows in sorted(axes, key=lambda run: (run[1][0], run[0])):
        beside = [other for other, others in axes if _overlap(rows, others)]
        start = 0 if column == min(beside) else column
        end = min((other for other in beside if other > column), default=text.shape[1])
        skipped = {column, *(other for other, others in counting if _overlap(rows, others))}
        columns = [c for c in range(start, end) if c not in skipped and sum(map(is_number, text[rows, c])) > 1]
        top = max((others[-1] + 1 for other, others in axes if other == column and others[-1] < rows[0]), default=0)
        if columns:
            yield Block(sheet, text, turned, column, tuple(rows), tuple(columns), top)


def _runs(text: Cells, column: int) -> list[list[int]]:
    """The rows of each run of ages. One carries on past a break if its ages do."""
    ages = {row: age for row, cell in enumerate(text[:, column]) if cell and (age := age_in(cell)) is not None}
    runs: list[list[int]] = []
    for row, age in ages.items():
        first, last = (runs[-1][0], runs[-1][-1]) if runs else (row, row)
        onward = (age - ages[last]) * (ages[last] - ages[first]) > 0
        past_blanks = first == last and row > last and not any(text[last + 1 : row].flat)
        if row == last + 1 or onward or past_blanks:
            runs[-1].append(row)
        else:
            runs.append([row])
    return [rows for rows in runs if len(rows) > 1]


def _is_headed(text: Cells, column: int, rows: list[int]) -> bool:
    above = [cell for cell in text[max(rows[0] - 4, 0) : rows[0], column] if cell]
    return bool(above) and is_age_heading(above[-1])


def _counts(text: Cells, column: int, rows: list[int]) -> bool:
    steps = np.diff([age_in(cell) or 0 for cell in text[rows, column]])
    return len(rows) > 2 and max(np.mean(steps == 1), np.mean(steps == -1)) > 0.6


def _overlap(rows: list[int], others: list[int]) -> bool:
    return rows[0] <= others[-1] and others[0] <= rows[-1]
