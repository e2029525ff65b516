"""A pension that the file gives only in parts, named as `GMP + Excess`."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from models.errors import InputError
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn, quoted
from models.files.members.headings import letters_called
from models.files.members.periods import periods_in
from models.files.members.table import MemberTable

PLUS = " + "
TOTAL = "Total"  # in place of a column's letter


def as_sum(parts: Iterable[str]) -> str:
    return PLUS.join(parts)


def parts_in(name: str) -> list[str]:
    return name.split(PLUS) if name else []


def with_total(table: MemberTable, name: str) -> MemberTable:
    """With a column headed `name`, if that is a sum of its columns. A part that can't be read rejects its row."""
    found = [letters_called(table.columns, part) for part in parts_in(name)]
    if len(found) < 2 or letters_called(table.columns, name) or any(len(letters) != 1 for letters in found):
        return table
    parts = [table.columns[letter] for (letter,) in found]
    if len({tuple(periods_in(part.heading)) or ("year",) for part in parts}) > 1:
        raise InputError(f"{quoted([part.heading for part in parts])} are for different periods, so can't be added up.")
    amounts = [parse_amounts(part) for part in parts]
    cells = np.nansum([each.values for each in amounts], axis=0).astype(object)
    cells[np.all([each.blank for each in amounts], axis=0)] = ""
    for part, each in zip(parts, amounts, strict=True):
        wrong = np.any([each.values < 0, *(rows for rows, _ in each.faults)], axis=0)
        cells[wrong] = part.text[wrong]
    return replace(table, columns={**table.columns, TOTAL: RawColumn.of(name, cells)})
