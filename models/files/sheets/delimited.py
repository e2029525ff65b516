"""Splits delimited text into cells. Rows are numbered as a spreadsheet would: a quoted line break starts none."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from calc.arrays import Ints
from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.sheet import Cells, Sheet

# In order of preference: commas also turn up inside amounts, and the others hardly ever do.
_SEPARATORS = "\t;|,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# Where every row has quotes, a stray one is closed by the next, and swallows nothing.
_QUOTED_THROUGHOUT = re.compile(r'(?:(?:"(?:[^"]|"")*+"[,;|\t]?)++\r?\n){2}')
_BLOCK_ROWS = 2_000
_LARGE_TEXT = 16_000_000
_MOST_SHARED_VALUES = 60_000
_MOST_COLUMNS = 16_384
_MOST_CELLS = 200_000_000


def sheet_from_text(text: str) -> Sheet:
    """The cells of a CSV file or of a paste from a spreadsheet, all as text."""
    text = text.lstrip("\ufeff")
    if declared := _DECLARED_SEPARATOR.match(text):
        # Excel hides this line, so it has no row number.
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _likeliest_separator(text[:65_536])
    blocks, widths = _split(text, separator)
    width = int(widths.max(initial=0))
    _check_size(len(widths), width)
    cells = np.full((len(widths), width), "", dtype=object, order="F")
    for number, block in enumerate(blocks):
        cells[number * _BLOCK_ROWS :][: len(block), : block.shape[1]] = block
    return Sheet("", cells, widths)


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    # StringIO would hold four bytes for every character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _likeliest_separator(sample: str) -> str:
    """The one that splits the most rows into the same number of cells; of equals, into the most cells."""

    def agreeing_rows(separator: str) -> tuple[int, int]:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(len(row) for row in islice(_rows(sample, separator), 300) if len(row) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        # Rows that leave out their trailing blanks still speak for their separator.
        return count + widths.total(), width

    scores = {separator: agreeing_rows(separator) for separator in _SEPARATORS}
    return max(scores, key=scores.__getitem__) if max(scores.values()) > (0, 0) else ","


def _split(text: str, separator: str) -> tuple[list[Cells], Ints]:
    reader = _rows(text, separator)
    may_have_stray_quotes = '"' in text and not _QUOTED_THROUGHOUT.match(text)
    blocks: list[Cells] = []
    widths: list[int] = []
    seen: list[dict[str, str]] = []
    while True:
        checkpoint()
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, _BLOCK_ROWS))
        except csv.Error:
            raise _unclosed_quote(len(widths) + len(rows)) from None
        if not rows:
            return blocks, np.array(widths, dtype=np.int32)
        if may_have_stray_quotes:
            _check_quotes(rows, separator, len(widths))
        widths.extend(map(len, rows))
        blocks.append(_block(rows))
        if len(text) > _LARGE_TEXT:
            _share_strings(blocks[-1], seen)


def _block(rows: list[list[str]]) -> Cells:
    """Rows padded to one width."""
    widths = np.fromiter(map(len, rows), dtype=np.int32)
    width = int(widths.max())
    _check_size(len(rows), width)
    block = np.full((len(rows), width), "", dtype=object)
    block[np.arange(width) < widths[:, None]] = np.fromiter(chain.from_iterable(rows), dtype=object)
    return block


def _share_strings(block: Cells, seen: list[dict[str, str]]) -> None:
    """Make equal cells in a column one string, which takes a little time and saves most of the memory."""
    seen.extend({} for _ in range(block.shape[1] - len(seen)))
    for column, values in zip(block.T, seen, strict=False):
        if len(values) < _MOST_SHARED_VALUES:
            cells = column.tolist()
            column[:] = np.fromiter(map(values.setdefault, cells, cells), dtype=object)


def _check_quotes(rows: list[list[str]], separator: str, first_row: int) -> None:
    """A stray quotation mark makes one cell of the rows after it, which would otherwise vanish."""
    everything = "".join(chain.from_iterable(rows))
    if "\n" not in everything and "\r" not in everything:
        return
    in_a_row = max(Counter(map(len, filter(None, rows))).most_common(1)[0][0], len(rows[0]), 2) - 1
    for number, row in enumerate(rows, first_row):
        for cell in row:
            if separator in cell and len(lines := cell.splitlines()) > 1:
                counts = [line.count(separator) for line in lines]
                if max(counts[1:]) >= in_a_row or sum(counts) >= in_a_row * (len(lines) - 1):
                    raise _unclosed_quote(number)


def _unclosed_quote(row: int) -> InputError:
    return InputError(
        f'row {row + 1} opens a quotation mark (") that swallows the rows after it. Close it or remove it.'
    )


def _check_size(height: int, width: int) -> None:
    if width > _MOST_COLUMNS or height * width > _MOST_CELLS:
        raise InputError(f"a row has {width:,} cells, which is too many. Check that this is the right file.")
