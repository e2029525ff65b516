"""Finds the filled cells in a worksheet's XML, several times faster than parsing it would."""

import re

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Flags, Ints

_Bytes = NDArray[np.uint8]

_LONGEST_NAME = len("XFD1048576") + 1
_ROW_OR_CELL = re.compile(rb"""<(row|c)(?=[\s>/])(?:[^>]*?\sr\s*=\s*["']([A-Za-z]*)(\d{1,12}))?""")
_ENDS_A_TAG_NAME = np.isin(np.arange(256), list(b" \t\r\n>/"))
# <v> is a value, <f> a formula and <is> a string.
_STARTS_CONTENT = np.isin(np.arange(256), list(b"vfi"))


class CellFinder:
    """Takes a sheet's rows in order, since a row or cell that doesn't give its place follows the one before."""

    def __init__(self) -> None:
        self._row = -1

    def filled_cells(self, xml: bytes) -> tuple[Ints, Ints, Ints, Flags]:
        """Each one's offset in `xml`, its row and column from 0, and whether it has a formula."""
        text = np.frombuffer(xml + b"<" + bytes(32), dtype=np.uint8)
        tags = np.flatnonzero(text == ord("<"))
        initials = text[tags + 1]
        cells = np.flatnonzero((initials == ord("c")) & _ENDS_A_TAG_NAME[text[tags + 2]])
        starts, inside = tags[cells], initials[cells + 1]
        places = _usual_places(text, starts)
        rows, columns = self._any_places(xml) if places is None else places
        if places is not None:
            self._row = int(rows[-1])
        filled = _STARTS_CONTENT[inside]
        return starts[filled], rows[filled], columns[filled], inside[filled] == ord("f")

    def _any_places(self, xml: bytes) -> tuple[Ints, Ints]:
        places, column = [], -1
        for tag, letters, digits in _ROW_OR_CELL.findall(xml):
            if tag == b"row":
                self._row, column = int(digits) - 1 if digits else self._row + 1, -1
            else:
                column = _column_number(letters) if letters else column + 1
                places.append((int(digits) - 1 if digits else self._row, column))
        rows, columns = np.array(places, dtype=np.int64).reshape(-1, 2).T
        return rows, columns


def _usual_places(text: _Bytes, starts: Ints) -> tuple[Ints, Ints] | None:
    """None unless every cell opens in the way that <c r="B12" does."""
    if not len(starts) or not all((text[starts + offset] == byte).all() for offset, byte in enumerate(b' r="', 2)):
        return None
    rows, columns = np.zeros((2, len(starts)), dtype=np.int64)
    unfinished = np.ones(len(starts), dtype=bool)
    for offset in range(6, 6 + _LONGEST_NAME):
        character = text[starts + offset]
        unfinished &= character != ord('"')
        if not unfinished.any():
            return rows - 1, columns - 1
        is_letter = character >= ord("A")
        columns = np.where(unfinished & is_letter, columns * 26 + (character & 31), columns)
        rows = np.where(unfinished & ~is_letter, rows * 10 + (character & 15), rows)
    return None


def _column_number(letters: bytes) -> int:
    column = 0
    for letter in letters[:8]:
        column = column * 26 + (letter & 31)
    return column - 1
