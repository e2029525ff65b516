"""Splits the plainest delimited text a column at a time, making one string for each distinct value."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calc.arrays import Ints, all_differ
from calc.progress import checkpoint
from models.files.sheets import limits
from models.files.sheets.sheet import Cells, Coded, Sheet

_WORD = 8  # bytes that are compared at once, as one number
_LONGEST_CELL = 12 * _WORD
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(_WORD + 1)], dtype="<u8")
_PIECE = 1 << 20
_SAMPLE = 500
_STRINGS_AT_ONCE = 50_000


def plain_sheet(text: str, separator: str) -> Sheet | None:
    """None unless every row has the same number of short cells, with no quotes, and no spaces before them."""
    columns = _columns(text, separator)
    return Sheet.of_coded(columns) if columns else None


def _columns(text: str, separator: str) -> tuple[Coded, ...] | None:
    if '"' in text or "\0" in text or not separator.isascii():
        return None
    if " " in text and (text[0] == " " or f"{separator} " in text or "\n " in text or separator == " "):
        return None
    if "\r" in text and "\r" in (text := text.replace("\r\n", "\n")):
        return None
    ending = b"" if text.endswith("\n") else b"\n"
    data = np.frombuffer(text.encode(errors="surrogatepass") + (ending + bytes(_LONGEST_CELL)), dtype=np.uint8)
    width = text.count(separator, 0, text.find("\n") if "\n" in text else None) + 1
    if not 1 < width <= limits.MOST_COLUMNS or (ends := _cell_ends(data, ord(separator), width)) is None:
        return None
    words = np.ndarray(len(data) - _WORD + 1, "<u8", data, strides=1)
    starts = np.append(0, ends[:-1, -1] + 1)
    columns = []
    for place, stops in enumerate(ends.T):
        checkpoint(place / width)
        if (lengths := stops - starts).max() > _LONGEST_CELL:
            return None
        columns.append(_coded(words, starts, lengths))
        starts += lengths + 1
    return tuple(columns)


def _cell_ends(data: NDArray[np.uint8], separator: int, width: int) -> Ints | None:
    """By row and column, if every row has `width` cells."""
    found: list[Ints] = []
    rows = cells = 0
    for start in range(0, len(data), _PIECE):
        checkpoint()
        piece = data[start : start + _PIECE]
        ends = np.flatnonzero((piece == separator) | (piece == ord("\n")))
        last_cells = cells + np.flatnonzero(piece[ends] == ord("\n"))
        if (last_cells + 1 != width * (rows + 1 + np.arange(len(last_cells)))).any():
            return None
        rows, cells = rows + len(last_cells), cells + len(ends)
        limits.check_size(rows, width)
        if cells >= (rows + 1) * width:
            return None
        found.append((ends + start).astype(np.int32 if len(data) < 1 << 31 else np.int64))
    return np.concatenate(found).reshape(rows, width)


def _coded(words: NDArray[np.uint64], starts: Ints, lengths: Ints) -> Coded:
    offsets = range(0, max(1, int(lengths.max())), _WORD)

    def word(offset: int, rows: Ints | slice) -> NDArray[np.uint64]:
        return words[starts[rows] + offset] & _FIRST_BYTES.take(lengths[rows] - offset, mode="clip")

    codes = _numbered(word(0, slice(None)))
    for offset in offsets[1:]:
        checkpoint()
        # Only the longer cells need new codes, and often that is just the heading.
        rows = np.flatnonzero(lengths > offset)
        more = _numbered(word(offset, rows))
        codes[rows] = codes.max() + 1 + _numbered(codes[rows] * (more.max() + 1) + more)
    first_rows = np.full(codes.max() + 1, len(codes))
    np.minimum.at(first_rows, codes, np.arange(len(codes)))
    is_first = np.zeros(len(codes) + 1, dtype=bool)
    is_first[first_rows] = True
    examples = np.flatnonzero(is_first[:-1])
    codes = (np.cumsum(is_first, dtype=np.int32) - 1)[first_rows][codes]
    values: Cells = np.empty(len(examples), dtype=object)
    for start in range(0, len(examples), _STRINGS_AT_ONCE):
        checkpoint()
        rows = examples[start : start + _STRINGS_AT_ONCE]
        parts = [word(offset, rows) for offset in offsets]
        lines = np.column_stack([*parts, np.full(len(rows), ord("\n"), dtype="<u8")]).tobytes().translate(None, b"\0")
        values[start : start + len(rows)] = lines.decode(errors="surrogatepass").split("\n")[:-1]
    return Coded(codes, values)


def _numbered(keys: NDArray[np.uint64] | Ints) -> Ints:
    varied = all_differ(keys[:_SAMPLE])
    if varied and all_differ(keys):  # as ids do
        return np.arange(len(keys))
    # Text differs in few bits, which crowds a hash table. An odd multiplier spreads them, and keeps keys distinct.
    spread = keys.astype(np.uint64, copy=False) * np.uint64(0x9E3779B97F4A7C15)
    return pd.factorize(spread, size_hint=len(keys) if varied else _STRINGS_AT_ONCE)[0]
