"""Shares a page's width among a table's columns, for the PDF and for Word. Sizes are in points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from models.result import Column, Shown, Table

_NARROWEST_PROSE, _WIDEST_WORD, _TERM_WIDTH = 80.0, 130.0, 130.0

# The width of some text in bold, at a size.
Ruler = Callable[[str, float], float]


@dataclass(frozen=True)
class Measured:
    key: str
    heading: str
    cells: list[str]
    is_number: bool
    least: float
    wanted: float


def fitted_parts(
    table: Table, room: float, sizes: Sequence[float], padding: float, ruler: Ruler
) -> tuple[float, list[list[Measured]]]:
    """The first size of type that fits, or else the last; and the columns of each part that the table is set in."""
    for size in sizes:
        columns = [_measured(table, each, size, room, padding, ruler) for each in table.columns_for(Shown.WORKBOOK)]
        if sum(column.least for column in columns) <= room:
            break
    # Each part starts with the columns that say what a row is.
    repeated = 2 if len(columns) > 1 and len(set(columns[0].cells)) < len(columns[0].cells) else 1
    parts = [columns[:repeated]]
    for column in columns[repeated:]:
        if sum(each.least for each in parts[-1]) + column.least > room:
            parts.append(columns[:repeated])
        parts[-1].append(column)
    return size, parts


def column_widths(columns: Sequence[Measured], room: float) -> list[float]:
    least, wanted = sum(column.least for column in columns), sum(column.wanted for column in columns)
    if len(columns) == 2 and not columns[1].is_number and columns[0].wanted <= _TERM_WIDTH < room / 2:
        return [_TERM_WIDTH, room - _TERM_WIDTH]  # so that lists of terms line up with one another
    if wanted <= room:
        return [column.wanted + (room - wanted) / len(columns) for column in columns]
    if least >= room:
        return [column.least * room / least for column in columns]
    share = (room - least) / (wanted - least)
    return [column.least + share * (column.wanted - column.least) for column in columns]


def _measured(table: Table, column: Column, size: float, room: float, padding: float, ruler: Ruler) -> Measured:
    cells, heading = [column.format.show(value) for value in table.frame[column.key]], ruler(column.heading, size)
    widest = max((ruler(cell, size) for cell in cells), default=0)
    is_prose = not column.format.is_number or widest > _WIDEST_WORD
    words = {word for text in (column.heading, *cells) for word in text.split()}
    longest = min(max((ruler(word, size) for word in words), default=0), _WIDEST_WORD)
    least = max(longest, min(widest, _NARROWEST_PROSE) if is_prose else widest, heading / 3.5)
    wanted = max(least, widest, heading * (1 if is_prose else 0.6))
    spare = 2 * padding + 0.5
    widths = min(least, _WIDEST_WORD) + spare, min(wanted, room) + spare
    return Measured(column.key, column.heading, cells, column.format.is_number, *widths)
