"""A column of cells held as its distinct values, so that each is parsed only once, and what parsing makes of it."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray

from calc.arrays import Flags, Ints, batches
from models.files.sheets import UNCALCULATED, Cell, Cells, Sheet, cell_text
from models.files.sheets.sheet import Trimmed
from models.result import Note, Shown

_NONE = re.compile(
    r"[(<\[]?(?:null|none|nil|n[/\\.]? ?a\.?|nan|nat|\\n|blank|empty|not applicable|not app\.?|"
    r"no (?:date|value))[)>\]]?"
    r"|[-–\N{EM DASH}_./: ]*",
    re.I,
)
_UNKNOWN = re.compile(r"unknown|unk|not (?:known|held|available|recorded|provided)|n/?k|tb[acd]|missing|\?+", re.I)


def is_none(text: str) -> bool:
    """Blank, or a way of saying so."""
    return _NONE.fullmatch(text) is not None


@dataclass(frozen=True, eq=False)
class RawColumn:
    """Row i holds `values[codes[i]]`, which is written `texts[codes[i]]`."""

    heading: str
    codes: Ints
    values: Cells
    texts: Cells

    @classmethod
    def of(cls, heading: str, cells: Cells) -> "RawColumn":
        codes, values = _distinct(cells)
        if any(pd.isna(values[some]).any() for some in batches(len(values))):  # no NaN equals another
            codes, values = pd.factorize(cells, use_na_sentinel=False)
        as_text = str.strip if pd.api.types.infer_dtype(values, skipna=False) == "string" else cell_text
        return cls(heading, codes.astype(np.int32, copy=False), values, _mapped(as_text, values, object))

    @classmethod
    def in_sheet(cls, heading: str, sheet: Sheet, column: int, from_row: int) -> "RawColumn":
        if not sheet.coded:
            return cls.of(heading, sheet.column(column)[from_row:])
        codes, values = sheet.coded[column]
        above, codes = int(codes[:from_row].max(initial=-1)) + 1, codes[from_row:]
        if codes.min(initial=above) >= above:  # nothing from the headings comes again
            codes, values = codes - above, values[above:]
        else:
            codes, held = pd.factorize(codes, size_hint=len(values))
            values = values[held]
        texts = values if isinstance(sheet.coded[column], Trimmed) else _mapped(str.strip, values, object)
        return cls(heading, codes.astype(np.int32, copy=False), values, texts)

    @classmethod
    def constant(cls, heading: str, text: str, count: int) -> "RawColumn":
        texts = np.array([text], dtype=object)
        return cls(heading, np.zeros(count, dtype=np.int32), texts, texts)

    @classmethod
    def joined(cls, parts: Sequence["RawColumn | None"], sizes: Sequence[int]) -> "RawColumn":
        """End to end, with blanks for a part that is missing."""
        cells = [part.cells if part else np.full(size, "", object) for part, size in zip(parts, sizes, strict=True)]
        return cls.of(next(part.heading for part in parts if part), np.concatenate(cells))

    def without_unknowns(self) -> "RawColumn":
        unknown = _mapped(_UNKNOWN.fullmatch, self.texts, bool)
        return replace(self, values=np.where(unknown, "", self.values), texts=np.where(unknown, "", self.texts))

    @property
    def cells(self) -> Cells:
        return self.values[self.codes]

    def only(self, rows: Flags | Ints) -> "RawColumn":
        """Those rows, and only the values that they hold."""
        codes = self.codes[rows]
        held = np.bincount(codes, minlength=len(self.values)) > 0
        return RawColumn(self.heading, (np.cumsum(held) - 1)[codes], self.values[held], self.texts[held])

    @property
    def text(self) -> Cells:
        return self.texts[self.codes]

    @cached_property
    def filled(self) -> Flags:
        return self.texts.astype(bool)[self.codes]

    @cached_property
    def counts(self) -> Ints:
        """The number of rows that hold each distinct value."""
        return np.bincount(self.codes, minlength=len(self.values))

    def each(self, read: Callable[[Cell], Any], dtype: DTypeLike, among: Flags | None = None) -> NDArray[Any]:
        """`read` of each distinct value, or of some of them."""
        return _mapped(read, self.values if among is None else self.values[among], dtype)


def _mapped(work: Callable[[Any], Any], cells: Cells, dtype: DTypeLike) -> NDArray[Any]:
    """In batches, between which the window gets a turn."""
    done = np.empty(len(cells), dtype)
    for some in batches(len(cells)):
        done[some] = np.fromiter(map(work, cells[some].tolist()), dtype)
    return done


def _distinct(cells: Cells) -> tuple[Ints, Cells]:
    """As `pd.factorize`, which would hold up the window until it had finished."""
    places: defaultdict[Cell, int] = defaultdict(itertools.count().__next__)
    codes = _mapped(places.__getitem__, cells, np.int32)
    return codes, np.fromiter(places, object, len(places))


@dataclass(frozen=True, eq=False)
class Parsed:
    """A value for each row. `faults` pairs the rows that couldn't be read with what is wrong: "is not a number".

    `reading` says in words how it was read. `short_year` marks dates whose century is still to be settled.
    """

    values: NDArray[Any]
    blank: Flags
    faults: tuple[tuple[Flags, str], ...] = ()
    notes: tuple[Note, ...] = ()
    reading: str = ""
    short_year: Flags = field(default_factory=lambda: np.zeros(1, dtype=bool))

    def only(self, rows: Ints) -> "Parsed":
        short_year = np.broadcast_to(self.short_year, self.blank.shape)[rows]
        faults = tuple((wrong[rows], problem) for wrong, problem in self.faults)
        return replace(self, values=self.values[rows], blank=self.blank[rows], faults=faults, short_year=short_year)


def parsed(
    column: RawColumn,
    values: NDArray[Any],
    unread: Flags,
    why: Callable[[Cell], str],
    notes: Sequence[Note] = (),
    also_none: Callable[[Cell], bool] | None = None,
) -> Parsed:
    """Spread the readings of the distinct values over the rows. Each `unread` one is a blank, or else a fault."""
    blank = np.zeros(len(values), dtype=bool)
    by_fault: dict[str, list[int]] = {}
    for index in np.flatnonzero(unread).tolist():
        text = column.texts[index]
        if is_none(text) or (also_none and also_none(column.values[index])):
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
