"""Splits delimited text into cells. Rows are numbered as a spreadsheet would: a quoted line break starts none."""

import csv
import io
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from calc.arrays import Ints
from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets import limits
from models.files.sheets.decoding import NOT_A_SPREADSHEET
from models.files.sheets.fixed_width import fixed_width_sheet
from models.files.sheets.plain_text import plain_sheet
from models.files.sheets.sheet import Cell, Cells, Sheet, blank_cells, share_values

# In order of preference: commas also turn up inside amounts, and the others hardly ever do.
_SEPARATORS = "\t;|,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# Where every row has quotes, a stray one is closed by the next, and swallows nothing.
_QUOTED_THROUGHOUT = re.compile(r'(?:(?:"(?:[^"]|"")*+"[,;|\t]?)++\r?\n){2}')
_BLOCK_ROWS = 2_000
_LARGE_TEXT = 16_000_000
_PIECE = 1 << 18
_LONGEST_LINE = 1_000_000
_LINE_END = re.compile(r"\r\n?|\n")


def sheet_from_text(text: str) -> Sheet:
    """The cells of a CSV file, of fixed-width text or of a paste from a spreadsheet, all as text."""
    text = text.lstrip("\ufeff")
    if declared := _DECLARED_SEPARATOR.match(text):
        # Excel hides this line, so it has no row number.
        separator, text = declared[1], text[declared.end() :]
    elif sheet := fixed_width_sheet(text):
        return sheet
    else:
        separator = _likeliest_separator(text[:65_536])
    if len(text) > _PIECE and (sheet := plain_sheet(text, separator)):
        return sheet
    if len(text) > limits.MOST_ROWS and '"' not in text:
        limits.check_size(sum(piece.count("\n") for piece in _pieces(text)), 1)
    blocks, widths = _split(text, separator)
    width = max((block.shape[1] for block in blocks), default=0)
    cells = blank_cells(len(widths), width)
    while blocks:
        checkpoint()
        block = blocks.pop()
        cells[len(blocks) * _BLOCK_ROWS :][: len(block), : block.shape[1]] = block
    return Sheet("", cells, np.minimum(widths, width))


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, some thousands at a time."""
    start = 0
    while start < len(text):
        found = _LINE_END.search(text, start + _PIECE, start + _PIECE + _LONGEST_LINE)
        end = found.end() if found else len(text)
        if end - start > _PIECE + _LONGEST_LINE:
            raise InputError(NOT_A_SPREADSHEET)
        yield text[start:end]
        start = end


def _reported(pieces: Iterable[str], length: int) -> Iterator[str]:
    done = 0
    for piece in pieces:
        checkpoint(done / length)
        done += len(piece)
        yield piece


def _rows(pieces: Iterable[str], separator: str) -> Iterator[list[str]]:
    lines = chain.from_iterable(io.StringIO(piece, newline="") for piece in pieces)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _likeliest_separator(sample: str) -> str:
    """The one that splits the most rows into the same number of cells; of equals, into the most cells."""

    def agreeing_rows(separator: str) -> tuple[int, int]:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(len(row) for row in islice(_rows([sample], separator), 300) if len(row) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        # Rows that leave out their trailing blanks still speak for their separator.
        return count + widths.total(), width

    scores = {separator: agreeing_rows(separator) for separator in _SEPARATORS}
    return max(scores, key=scores.__getitem__) if max(scores.values()) > (0, 0) else ","


def _split(text: str, separator: str) -> tuple[list[Cells], Ints]:
    """Blocks of rows, and the number of cells written on each row."""
    reader = _rows(_reported(_pieces(text), len(text)), separator)
    may_have_stray_quotes = '"' in text and not _QUOTED_THROUGHOUT.match(text)
    blocks: list[Cells] = []
    widths = array("i")
    seen: list[dict[Cell, Cell]] = []
    width = 0
    while True:
        rows: list[list[str]] = []
        first_row = len(widths)
        try:
            for row in islice(reader, _BLOCK_ROWS):
                widths.append(len(row))
                rows.append(row if len(row) <= limits.MOST_COLUMNS else _trimmed(row, len(widths) - 1))
        except csv.Error:
            raise _unclosed_quote(len(widths)) from None
        if not rows:
            return blocks, np.array(widths, dtype=np.int32)
        if may_have_stray_quotes:
            _check_quotes(rows, separator, first_row)
        blocks.append(_block(rows))
        width = max(width, blocks[-1].shape[1])
        limits.check_size(len(widths), width)
        if len(text) > _LARGE_TEXT:
            share_values(blocks[-1], seen)


def _trimmed(row: list[str], number: int) -> list[str]:
    """Excel writes separators as far as the last formatted column, which may be thousands past the data."""
    if any(row[limits.MOST_COLUMNS :]):
        raise limits.stray_cell("", number, max(column for column, cell in enumerate(row) if cell))
    return row[: max((column + 1 for column, cell in enumerate(row[: limits.MOST_COLUMNS]) if cell), default=0)]


def _block(rows: list[list[str]]) -> Cells:
    """Rows padded to one width."""
    widths = np.fromiter(map(len, rows), dtype=np.int32)
    width = int(widths.max())
    block = np.full((len(rows), width), "", dtype=object)
    block[np.arange(width) < widths[:, None]] = np.fromiter(chain.from_iterable(rows), dtype=object)
    return block


def _check_quotes(rows: list[list[str]], separator: str, first_row: int) -> None:
    """A stray quotation mark makes one cell of the rows after it, which would otherwise vanish."""
    everything = "".join(chain.from_iterable(rows))
    if "\n" not in everything and "\r" not in everything:
        return
    in_a_row = max(Counter(map(len, filter(None, rows))).most_common(1)[0][0], len(rows[0]), 2) - 1
    for number, row in enumerate(rows, first_row):
        # What follows a label such as "Comments:" is prose, whose commas mean nothing.
        for cell in row[2:] if row and row[0].endswith(":") else row:
            if separator in cell and len(lines := cell.splitlines()) > 1:
                counts = [line.count(separator) for line in lines]
                if max(counts[1:]) >= in_a_row or sum(counts) >= in_a_row * (len(lines) - 1):
                    raise _unclosed_quote(number)


def _unclosed_quote(row: int) -> InputError:
    return InputError(
        f'row {row + 1} opens a quotation mark (") that swallows the rows after it. Close it or remove it.'
    )
