"""A pension that the file gives only in parts, named as `GMP + Excess`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.members.headings import OTHERWISE, PLUS, letters_called
from models.files.members.money import DEBIT
from models.files.members.table import MemberTable
from models.files.members.vocabulary import says

TOTAL = "Total"  # in place of a column's letter


def as_sum(parts: Iterable[str]) -> str:
    return PLUS.join(parts)


def parts_in(name: str) -> list[str]:
    return name.split(OTHERWISE)[0].split(PLUS) if name else []


def with_total(table: MemberTable, name: str, scales: Mapping[str, Floats] | None = None) -> MemberTable:
    """With a column headed `name`, if that is a sum of its columns. A part that can't be read rejects its row.

    `scales`, by letter, make the parts pounds a year.
    """
    found = [letters_called(table.columns, part) for part in parts_in(name)]
    if len(found) < 2 or letters_called(table.columns, name) or any(len(letters) != 1 for letters in found):
        return table
    total = added_up(name, [(table.columns[letter], (scales or {}).get(letter, 1.0)) for (letter,) in found])
    return replace(table, columns={**table.columns, TOTAL: total})


def added_up(name: str, parts: Iterable[tuple[RawColumn, Floats | float]]) -> RawColumn:
    """A debit is taken off, whichever sign it is written with."""
    read = [(part, parse_amounts(part), scale) for part, scale in parts]
    read = [
        (part, replace(each, values=abs(each.values)), -scale) if says(part.heading, DEBIT) else (part, each, scale)
        for part, each, scale in read
    ]
    cells = np.round(sum(np.nan_to_num(each.values) * scale for _, each, scale in read), 8).astype(object)
    cells[np.isnan(cells.astype(float))] = "(its period is not known)"
    cells[np.all([each.blank for _, each, _ in read], axis=0)] = ""
    for part, each, _ in read:
        wrong = np.any([each.values < 0, *(rows for rows, _ in each.faults)], axis=0)
        cells[wrong] = part.text[wrong]
    return RawColumn.of(name, cells)
