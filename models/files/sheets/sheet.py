"""A grid of cells as a file holds them, before anything is made of them."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Ints, batches

Cell = str | float | date | time | timedelta
Cells = NDArray[np.object_]

UNCALCULATED = "#UNCALCULATED"
ORIGIN_1900 = date(1899, 12, 30)
ORIGIN_1904 = date(1904, 1, 1)
_MOST_SHARED_VALUES = 60_000


class Coded(NamedTuple):
    """A column of text whose row i holds `values[codes[i]]`. The values are distinct, in order of appearance."""

    codes: Ints
    values: Cells


class Trimmed(Coded):
    """None of its values has any white space to take off."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """`cells[row, column]` counts from 0 at A1, wherever the data starts, so a position is always its true place.

    A blank is "". A truth value is "TRUE" or "FALSE", an error is its text ("#N/A"), and a formula with no saved
    result is UNCALCULATED. Text has no sheet name. If delimited, it gives `row_widths`: the cells on each row.
    `date_origin` is the day that a serial number of 0 stands for. `coded` has the columns again, if the reader
    found their distinct values on its way. `merged` has the first row and column and the last row and column of each
    merged range of an xlsx or xls workbook.
    """

    name: str
    cells: Cells
    row_widths: Ints | None = None
    date_origin: date = ORIGIN_1900
    merged: tuple[tuple[int, int, int, int], ...] = ()
    # Only from xlsx: the words in its comments and number formats, and the rows that have text struck through.
    comments: tuple[str, ...] = ()
    struck_rows: tuple[int, ...] = ()
    # Not an argument, so that a copy with other cells can't inherit it.
    coded: tuple[Coded, ...] = field(default=(), init=False)

    @classmethod
    def of_coded(cls, columns: tuple[Coded, ...]) -> "Sheet":
        """Its `cells` are made only if they are asked for. Reading members takes the columns and a few rows."""
        sheet = cls("", blank_cells(0, 0), np.full(len(columns[0].codes), len(columns), dtype=np.int32))
        vars(sheet)["coded"] = columns
        del vars(sheet)["cells"]
        return sheet

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name != "cells":
                raise AttributeError(name)
            return vars(self).setdefault(name, self.rows(0, self.height))

    @property
    def height(self) -> int:
        return len(self.coded[0].codes) if self.coded else self.cells.shape[0]

    @property
    def width(self) -> int:
        return len(self.coded) or self.cells.shape[1]

    def column(self, column: int) -> Cells:
        return self.cells[:, column]

    def rows(self, first: int, stop: int) -> Cells:
        if "cells" in vars(self):
            return self.cells[first:stop]
        cells = np.empty((len(self.coded[0].codes[first:stop]), self.width), dtype=object, order="F")
        for column, (codes, values) in zip(cells.T, self.coded, strict=True):
            for some in batches(len(column)):
                values.take(codes[first:stop][some], out=column[some], mode="clip")
        return cells

    def row(self, row: int) -> Cells:
        return self.rows(row, row + 1 or self.height)[0]

    def row_text(self, row: int) -> list[str]:
        return [cell_text(cell) for cell in self.row(row)]

    def is_blank(self, from_row: int = 0) -> bool:
        blocks = (self.rows(top, top + 100) for top in range(from_row, self.height, 100))
        return not any(cell_text(cell) for block in blocks for cell in set(block.ravel().tolist()))

    @staticmethod
    def cell_name(row: int, column: int) -> str:
        return f"{column_letter(column)}{row + 1}"


def blank_cells(height: int, width: int) -> Cells:
    """Filled a column at a time, so that other threads get a turn."""
    cells = np.empty((height, width), dtype=object, order="F")
    for column in cells.T:
        column.fill("")
    return cells


def share_values(block: Cells, seen: list[dict[Cell, Cell]]) -> None:
    """Make equal cells in a column one object, which saves most of the memory, and most of the time to free it."""
    seen.extend({} for _ in range(block.shape[1] - len(seen)))
    for column, values in zip(block.T, seen, strict=False):
        if len(values) < _MOST_SHARED_VALUES:
            cells = column.tolist()
            column[:] = np.fromiter(map(values.setdefault, cells, cells), dtype=object)


def column_letter(column: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    earlier, last = divmod(column, 26)
    return (column_letter(earlier - 1) if earlier else "") + chr(ord("A") + last)


def cell_text(cell: Cell) -> str:
    """A cell as someone would type it, without spaces round it: 123 and not 123.0."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)
