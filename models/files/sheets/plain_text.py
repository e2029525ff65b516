"""Splits the plainest delimited text a column at a time, making one string for each distinct value."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calc.arrays import Ints, all_differ
from calc.progress import checkpoint
from models.files.sheets import limits
from models.files.sheets.sheet import Cells, Coded, Sheet, Trimmed

# A row for each cell: its bytes, eight to a number, and then noughts.
Words = NDArray[np.uint64]

_WORD = 8
_LONGEST_CELL = 12 * _WORD
# By a cell's length, the bits of each word that belong to it.
_MASKS = (255 * np.tri(_LONGEST_CELL + 1, _LONGEST_CELL, -1, dtype=np.uint8)).view("<u8")
_PIECE = 1 << 19  # characters, which stay in the processor's cache while every column is taken from them
_SAMPLE, _USUALLY_DISTINCT = 500, 50_000


def plain_sheet(text: str, separator: str) -> Sheet | None:
    """None unless every row has the same number of short cells, with no quotes, and no spaces before them."""
    if '"' in text or "\0" in text or not separator.isascii():
        return None
    if " " in text and (text[0] == " " or f"{separator} " in text or "\n " in text or separator == " "):
        return None
    width = text.count(separator, 0, text.find("\n") if "\n" in text else None) + 1
    if not 1 < width <= limits.MOST_COLUMNS:
        return None
    columns: list[list[Words]] = [[] for _ in range(width)]
    rows = 0
    for piece in _pieces(text):
        if (found := _split(piece, separator, width)) is None:
            return None
        limits.check_size(rows := rows + len(found[0]), width)
        for column, words in zip(columns, found, strict=True):
            column.append(words)
    coded = []
    while columns:
        checkpoint(1 - len(columns) / width / 2)
        if (each := _coded(columns.pop(0))) is None:
            return None
        coded.append(each)
    return Sheet.of_coded(tuple(coded))


def _pieces(text: str) -> Iterator[str]:
    """Whole lines."""
    start = 0
    while start < len(text):
        checkpoint(start / len(text) / 2)
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


def _split(piece: str, separator: str, width: int) -> list[Words] | None:
    """By column, if every row has `width` short cells."""
    if len(piece) > _PIECE + width * (_LONGEST_CELL + 2):
        return None
    if "\r" in piece and "\r" in (piece := piece.replace("\r\n", "\n")):
        return None
    ending = "" if piece.endswith("\n") else "\n"
    data = np.frombuffer(f"\n{piece}{ending}".encode(errors="surrogatepass") + bytes(_LONGEST_CELL), dtype=np.uint8)
    ends_line = data == ord("\n")
    edges, rows = np.flatnonzero(ends_line | (data == ord(separator))), np.count_nonzero(ends_line) - 1
    if len(edges) != width * rows + 1 or not ends_line[edges[::width]].all():
        return None
    found = []
    for place in range(width):
        before = edges[place:-1:width]
        lengths = edges[place + 1 :: width] - before - 1
        if (longest := int(lengths.max())) > _LONGEST_CELL:
            return None
        count = max(1, -(-longest // _WORD))
        after_each_byte = np.ndarray(len(data) - count * _WORD, f"V{count * _WORD}", data, offset=1, strides=1)
        words = after_each_byte[before].view("<u8").reshape(-1, count)
        words &= _MASKS[:, :count].take(lengths, axis=0, mode="clip")
        found.append(words)
    return found


def _coded(pieces: list[Words]) -> Coded | None:
    """None if unlike cells have one key, as they might in one large file in millions."""
    keys = np.concatenate([_keys(words) for words in pieces])
    varied = all_differ(keys[:_SAMPLE])
    if varied and all_differ(keys):  # as ids do
        return _with_strings(np.arange(len(keys)), pieces)
    codes, distinct = pd.factorize(keys, size_hint=len(keys) if varied else _USUALLY_DISTINCT)
    examples = np.zeros((len(distinct), max(words.shape[1] for words in pieces)), dtype="<u8")
    fresh, seen = [], 0
    for words, own in zip(pieces, np.split(codes, np.cumsum([*map(len, pieces[:-1])], dtype=int)), strict=True):
        # Codes are given in order of appearance.
        if (last := int(own.max())) >= seen:
            fresh.append(words.compress(np.diff(np.maximum.accumulate(np.append(seen - 1, own))), axis=0))
            examples[seen : last + 1, : words.shape[1]], seen = fresh[-1], last + 1
        if examples.shape[1] > 1:  # or else the key is the cell
            like, count = examples.take(own, axis=0), words.shape[1]
            if (like[:, :count] != words).any() or like[:, count:].any():
                return None
    return _with_strings(codes, fresh)


def _keys(words: Words) -> NDArray[np.uint64]:
    """Each step is reversible and leaves nought as it is, so padding changes nothing and short cells never clash."""
    keys = np.zeros(len(words), dtype=np.uint64)
    for word in words.T[::-1]:
        keys ^= word
        for odd in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
            keys *= np.uint64(odd)
            keys ^= keys >> np.uint64(31)
    return keys


def _with_strings(codes: Ints, distinct: list[Words]) -> Coded:
    values: Cells = np.empty(sum(map(len, distinct)), dtype=object)
    done, is_trimmed = 0, True
    for words in distinct:
        checkpoint()
        lines = np.column_stack([words, np.full(len(words), ord("\n"), dtype="<u8")]).tobytes().translate(None, b"\0")
        values[done : done + len(words)] = lines[:-1].decode(errors="surrogatepass").split("\n")
        done += len(words)
        # As signed bytes, all that is not ASCII comes before the space too.
        is_trimmed &= np.count_nonzero(np.frombuffer(lines, dtype=np.int8) <= ord(" ")) == len(words)
    return (Trimmed if is_trimmed else Coded)(codes.astype(np.int32), values)
