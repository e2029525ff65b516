"""Reads numbers. Whether the decimal mark is a point or a comma is decided once for a column."""

import re
from dataclasses import replace

import numpy as np

from models.files.members.column import Parsed, RawColumn, parsed, private_note
from models.files.sheets import Cell, cell_text
from models.scheme.written_amounts import both_readings

_AGE = re.compile(r"(\d\d) ?(?:y[a-z]*)?(?:,? ?(\d\d?) ?m[a-z]*)?(?<=[a-z])", re.I)


def parse_amounts(column: RawColumn, *, percentages: bool = False) -> Parsed:
    with_point, with_comma = both_readings(column.values, column.texts, percentages).T
    no_point, no_comma = np.isnan(with_point), np.isnan(with_comma)
    for_point = column.counts[no_comma & ~no_point].sum()
    for_comma = column.counts[no_point & ~no_comma].sum()
    either_way = ~no_point & ~no_comma & (with_point != with_comma)
    values = with_comma if for_comma > for_point else with_point
    notes = []
    if either_way.any() and bool(for_point) == bool(for_comma):
        first = int(either_way.argmax())
        notes.append(
            private_note(
                f'The values in "{column.heading}" don\'t settle whether the decimal mark is a point or a comma. '
                f'"{column.texts[first]}" was read as {values[first]:.10g}.',
                warning=True,
            )
        )
    elif for_comma > for_point:
        notes.append(private_note(f'"{column.heading}" was read with decimal commas.'))

    def why(cell: Cell) -> str:
        one, text = np.array([cell], dtype=object), np.array([cell_text(cell)], dtype=object)
        if np.isnan(both_readings(one, text, percentages)).all():
            return "is not a number"
        return "has a different decimal mark from the rest of its column"

    return parsed(column, values, np.isnan(values), why, notes)


def in_years(column: RawColumn) -> RawColumn:
    """Ages written as "60 years" or "62y 6m"."""
    found = [_AGE.fullmatch(text) for text in column.texts.tolist()]
    if not any(found):
        return column
    ages = [
        int(age[1]) + int(age[2] or 0) / 12 if age else cell for age, cell in zip(found, column.values, strict=True)
    ]
    return replace(column, values=np.array(ages, dtype=object))
