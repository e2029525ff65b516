"""A column of cells held as its distinct values, so that each is parsed only once, and what parsing makes of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray

from calc.arrays import Flags, Ints
from models.files.sheets import UNCALCULATED, Cell, Cells, cell_text
from models.result import Note, Shown

_WORDS_FOR_NONE = frozenset({"null", "none", "n/a", "na", "nan", "nat", "\\n", "-", "--", "–", "\N{EM DASH}"})


@dataclass(frozen=True, eq=False)
class RawColumn:
    """Row i holds `values[codes[i]]`, which is written `texts[codes[i]]`."""

    heading: str
    codes: Ints
    values: Cells
    texts: Cells

    @classmethod
    def of(cls, heading: str, cells: Cells) -> "RawColumn":
        codes, values = pd.factorize(cells)
        if (codes < 0).any():
            # Slower, and needed only where a cell holds NaN.
            codes, values = pd.factorize(cells, use_na_sentinel=False)
        as_text = str.strip if pd.api.types.infer_dtype(values, skipna=False) == "string" else cell_text
        texts = np.fromiter(map(as_text, values.tolist()), dtype=object, count=len(values))
        return cls(heading, codes.astype(np.int32), values, texts)

    def only(self, rows: Flags) -> "RawColumn":
        return replace(self, codes=self.codes[rows])

    @property
    def text(self) -> Cells:
        return self.texts[self.codes]

    @cached_property
    def filled(self) -> Flags:
        return (self.texts != "")[self.codes]

    @cached_property
    def counts(self) -> Ints:
        """The number of rows that hold each distinct value."""
        return np.bincount(self.codes, minlength=len(self.values))

    def each(self, read: Callable[[Cell], Any], dtype: DTypeLike, among: Flags | None = None) -> NDArray[Any]:
        """`read` of each distinct value, or of some of them."""
        values = self.values if among is None else self.values[among]
        return np.fromiter(map(read, values.tolist()), dtype=dtype, count=len(values))


@dataclass(frozen=True, eq=False)
class Parsed:
    """A value for each row. `faults` pairs the rows that couldn't be read with what is wrong: "is not a number"."""

    values: NDArray[Any]
    blank: Flags
    faults: tuple[tuple[Flags, str], ...] = ()
    notes: tuple[Note, ...] = ()


def parsed(
    column: RawColumn, values: NDArray[Any], unread: Flags, why: Callable[[Cell], str], notes: Sequence[Note] = ()
) -> Parsed:
    """Spread the readings of the distinct values over the rows. Each `unread` one is a blank, or else a fault."""
    blank = np.zeros(len(values), dtype=bool)
    by_fault: dict[str, list[int]] = {}
    for index in np.flatnonzero(unread).tolist():
        text = column.texts[index]
        if not text or text.lower() in _WORDS_FOR_NONE:
            blank[index] = True
        else:
            by_fault.setdefault(_spreadsheet_fault(text) or why(column.values[index]), []).append(index)
    faults = tuple((np.isin(column.codes, indices), fault) for fault, indices in by_fault.items())
    if words := sorted(set(column.texts[blank]) - {""}):
        notes = [*notes, private_note(f'In "{column.heading}", {quoted(words)} was read as a blank.')]
    return Parsed(values[column.codes], blank[column.codes], faults, tuple(notes))


def _spreadsheet_fault(text: str) -> str:
    if text == UNCALCULATED:
        return "is a formula with no saved result: open the workbook in Excel and save it"
    return "is a spreadsheet error" if text.startswith("#") else ""


def private_note(text: str, *, warning: bool = False) -> Note:
    """For words that quote the file, which may identify a member."""
    return Note(text, warning, Shown.TO_ACTUARY)


def quoted(words: Sequence[str]) -> str:
    return listed([f'"{word}"' for word in words[:6]], len(words))


def listed(items: Sequence[object], total: int | None = None) -> str:
    """The first five, and a count of the rest."""
    shown = ", ".join(map(str, items[:5]))
    rest = (len(items) if total is None else total) - 5
    return f"{shown} and {rest:,} more" if rest > 0 else shown


def rows_named(rows: Ints) -> str:
    return f"{'row' if len(rows) == 1 else 'rows'} {listed(rows[:5].tolist(), len(rows))}"
