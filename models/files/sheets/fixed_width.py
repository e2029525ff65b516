"""Splits text whose columns are padded with spaces. Titles and footnotes stay whole, in the first cell of a row."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Flags, Ints
from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets import limits
from models.files.sheets.fixed_columns import FixedColumn, Span, filled_in, find_columns, runs_in
from models.files.sheets.sheet import Cells, Sheet, blank_cells

_SAMPLE_LINES, _BLOCK_LINES, _LONGEST_LINE = 300, 5_000, 4_000
_SAMPLE_CHARACTERS = 250_000
_FEWEST_COLUMNS = 3
_LINES_OF_HEADINGS = 6
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?<![\d.,])(?:\d{{1,4}}[-/.]\d\d?[-/.]\d{{2,4}}|\d\d?[-/ ]?{_MONTH}[-/ ]?\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
    r"|\d{5,8}(?![\d.,]))(?: \d\d:\d\d)?",
    re.IGNORECASE,
)
# A life table's survivors are no dates.
_ONLY_NUMBERS = re.compile(r"(?: *[-+]?[\d,]*+\.?\d*+(?:e[-+]\d+)?[%+]?(?: |$))++", re.IGNORECASE)
_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_RULE = re.compile(r"[-=_~*+ ]+")
_SEPARATOR = re.compile(r"[\t;|]|,(?!\d{3}(?:[ .,)]|$))")
_SEPARATOR_AT_EDGE = re.compile(r'^[,;|"]|[,;|"]$')


def fixed_width_sheet(text: str) -> Sheet | None:
    """None unless many lines have a date, as a member's does, and spaces explain them better than a separator."""
    sample = _lines(text[:_SAMPLE_CHARACTERS])[:_SAMPLE_LINES]
    if not _tables(sample) or not (tables := _tables(lines := _lines(text))):
        return None
    width = max(len(table.columns) for table in tables)
    limits.check_size(len(lines), width)
    cells = blank_cells(len(lines), width)
    for table in tables:
        table.fill(cells[table.top :])
    return Sheet("", cells)


def _tables(lines: list[str]) -> "list[_Table]":
    """Each block with headings of its own may have other columns. One too short to show them follows its neighbour."""
    blocks = ((top, _pattern_of(lines[top : min(end, top + _SAMPLE_LINES)])) for top, end in pairwise(_tops(lines)))
    patterns = {top: pattern for top, pattern in blocks if pattern}
    tops = [0, *list(patterns)[1:], len(lines)]
    return [
        _Table(lines[top:end], pattern, top)
        for (top, end), pattern in zip(pairwise(tops), patterns.values(), strict=False)
    ]


def _tops(lines: list[str]) -> Iterator[int]:
    """The row on which each block starts, and lastly the number of rows."""
    yield 0
    headings = [row for row, line in enumerate(lines) if "  " in line and _is_headings(line.lower())]
    for before, row in pairwise(headings):
        if lines[row] != lines[before] and row - before > 2:
            yield row - (not _figures(lines[row - 1]))  # which may be the first line of the headings
    yield len(lines)


def _is_headings(line: str) -> bool:
    has_birth = "birth" in line or "born" in line or "dob" in line or "d.o.b" in line
    return has_birth and len(_PHRASE.findall(line)) >= _FEWEST_COLUMNS and not _DATE.search(line)


def _pattern_of(sample: list[str]) -> "_Pattern | None":
    spaced = [line for line in sample if line.count(" ") >= _FEWEST_COLUMNS - 1 and "\t" not in line]
    dated = [line for line in spaced if _DATE.search(line) and not _ONLY_NUMBERS.fullmatch(line)]
    if len(dated) < max(2, 0.2 * sum(map(bool, sample))) or max(map(len, sample)) > _LONGEST_LINE:
        return None
    pattern = _Pattern(dated)
    return pattern if _Table(sample, pattern).is_fixed_width() else None


def _lines(text: str) -> list[str]:
    """A form feed starts a page, and takes no room."""
    plain = text.replace("\r\n", "\n").replace("\r", "\n").replace("\f", "").replace("\xa0", " ")
    return list(map(str.rstrip, plain.rstrip().split("\n")))


def _characters(lines: list[str], width: int) -> NDArray[np.uint32]:
    """By line and place, with a blank place at the end."""
    return np.array(lines, dtype=f"U{width}").astype(f"U{width + 1}").view(np.uint32).reshape(len(lines), width + 1)


def _edges(characters: NDArray[np.uint32]) -> Flags:
    """By line, kind and place: where words start and end, with a digit and without."""
    filled, digit = characters > ord(" "), (characters >= ord("0")) & (characters <= ord("9"))
    starts, ends = filled & ~np.roll(filled, 1, axis=1), filled & ~np.roll(filled, -1, axis=1)
    return np.stack([starts & digit, ends & digit, starts & ~digit, ends & ~digit], axis=1)


class _Pattern:
    """What members' lines have in common, from a sample of lines with dates."""

    def __init__(self, lines: list[str]) -> None:
        # Each once, so that the title on every page doesn't count for much.
        lines = list(dict.fromkeys(lines))
        self._width = max(map(len, lines))
        counts = _edges(_characters(lines, self._width)).sum(axis=0)
        self._usual = counts >= max(2, counts.max() / 2)
        self._weights = counts[self._usual]
        self._has_digit = np.nonzero(self._usual)[0] < 2
        self.members = [line for line, alike in zip(lines, self._are_alike(lines), strict=True) if alike]
        self.share = len(self.members) / len(lines)
        filled = _characters(self.members, self._width) > ord(" ")
        blank = filled.sum(axis=0) <= 0.25 * len(self.members)
        # A single space between letters may be inside a name.
        self._gaps = [
            (start, end)
            for start, end in runs_in(blank)
            if start > 0
            and end <= self._width
            and (end - start > 1 or self._usual[0, end] or self._usual[1, start - 1])
        ]

    def _are_alike(self, lines: list[str]) -> Flags:
        found = _edges(_characters(lines, self._width))[:, self._usual] * self._weights
        digits, weights = self._has_digit, self._weights
        return (2 * found.sum(axis=1) > weights.sum()) & (3 * found[:, digits].sum(axis=1) > weights[digits].sum())

    def fits(self, lines: list[str]) -> Flags:
        """Like a member's, and with nothing that runs from one column into the next."""
        filled, fits = _characters(lines, self._width) > ord(" "), self._are_alike(lines)
        for start, end in self._gaps:
            fits &= ~filled[:, start - 1 : end + 1].all(axis=1)
        return fits

    @cached_property
    def _usual_words(self) -> set[str]:
        counts = Counter(word for line in self.members for word in set(line.split()))
        return {word for word, count in counts.items() if count >= max(2, 0.1 * len(self.members))}

    @cached_property
    def _fewest_figures(self) -> int:
        return max(2, min(map(_figures, self.members)) - 1)

    def seems_a_member(self, line: str) -> bool:
        """It has a date, something such as their sex that other members have, and about as many figures."""
        if not _DATE.search(line) or self._usual_words.isdisjoint(line.split()):
            return False
        return _figures(line) >= self._fewest_figures


def _figures(line: str) -> int:
    return len(re.findall(r"\d\S*", line))


@dataclass(frozen=True, eq=False)
class _Table:
    """Its `lines` start on row `top` of the file."""

    lines: list[str]
    pattern: _Pattern
    top: int = 0

    def _blocks(self, rows: Ints) -> Iterator[tuple[Ints, list[str]]]:
        for top in range(0, len(rows), _BLOCK_LINES):
            checkpoint()
            block = rows[top : top + _BLOCK_LINES]
            yield block, [self.lines[row] for row in block.tolist()]

    @cached_property
    def _width(self) -> int:
        return min(max(map(len, self.lines)), _LONGEST_LINE)

    @cached_property
    def _members(self) -> Ints:
        """The rows that are plainly members'. They mark out the columns."""
        blocks = self._blocks(np.arange(len(self.lines)))
        return np.concatenate([rows[self.pattern.fits(lines)] for rows, lines in blocks])

    @cached_property
    def _counts(self) -> Ints:
        counts = np.zeros(self._width + 1, dtype=np.int64)
        for _, lines in self._blocks(self._members):
            counts += (_characters(lines, self._width) > ord(" ")).sum(axis=0)
        # The spaces in 31 Jan 1950 part nothing.
        for row in self._members[:20].tolist():
            for found in _DATE.finditer(self.lines[row]):
                counts[found.start() : found.end()] = np.maximum(counts[found.start() : found.end()], 1)
        return counts

    @cached_property
    def _above(self) -> range:
        """The rows that could be headings, nearest first."""
        first = int(self._members[0])
        return range(first - 1, max(first - 1 - _LINES_OF_HEADINGS, -1), -1)

    @cached_property
    def _heading_row(self) -> int | None:
        """The line whose words start and end where most columns do."""
        runs = runs_in(self._counts > 0)

        def merit(row: int) -> int:
            line = self.lines[row]
            if _RULE.fullmatch(line) or _DATE.search(line):
                return 0
            words = [word.span() for word in _WORD.finditer(line)]
            covered = sum(any(word[0] < end and start < word[1] for word in words) for start, end in runs)
            lined_up = sum(any(word[0] == start or word[1] == end for word in words) for start, end in runs)
            is_spread = len(_PHRASE.findall(line)) >= _FEWEST_COLUMNS
            return covered + lined_up if is_spread or 2 * lined_up > len(runs) else 0

        best = max(self._above, key=merit, default=None)
        return best if best is not None and merit(best) > len(runs) / 2 else None

    @cached_property
    def columns(self) -> list[FixedColumn]:
        headings = "" if self._heading_row is None else self.lines[self._heading_row]
        rules = (self.lines[row] for row in self._above if _RULE.fullmatch(self.lines[row]))
        return find_columns(self._counts, headings, next(filter(self._marks_columns, rules), ""))

    def _marks_columns(self, rule: str) -> bool:
        return len(rule.split()) >= _FEWEST_COLUMNS and not self._counts[~filled_in(rule, len(self._counts))].any()

    def is_fixed_width(self) -> bool:
        if self.pattern.share < 0.3 or len(self._members) < 2:
            return False
        lines = [self.lines[row] for row in self._members.tolist()]
        separators = np.median([len(_SEPARATOR.findall(line)) for line in lines])
        if len(self.columns) < max(_FEWEST_COLUMNS, separators + 2):
            return False
        cells = (line[column.start : column.end].strip() for line in lines for column in self.columns)
        return sum(bool(_SEPARATOR_AT_EDGE.search(cell)) for cell in cells) < 2 * len(lines)

    def fill(self, cells: Cells) -> None:
        for rows, lines in self._blocks(self._members):
            for place, column in enumerate(self.columns):
                cells[rows, place] = [line[column.start : column.end].strip() for line in lines]
        for rows, lines in self._blocks(np.delete(np.arange(len(self.lines)), self._members)):
            for row, line in zip(rows.tolist(), lines, strict=True):
                texts = self._other_line(row, line)
                cells[row, : len(texts)] = texts

    def _other_line(self, row: int, line: str) -> list[str]:
        """Headings, totals and members with blanks go in their columns. Whatever else there is stays whole."""
        if not line or _RULE.fullmatch(line):
            return [line.strip()]
        phrases, is_member = _PHRASE.findall(line), self.pattern.seems_a_member(line)
        if (spans := self._spans(line)) and self._is_in_columns(row, spans, is_member):
            return [line[slice(*spans.get(place, (0, 0)))] for place in range(len(self.columns))]
        # Pushed along by a long value, or from a block that is laid out differently.
        if len(phrases) == len(self.columns) and (is_member or len(phrases) > _FEWEST_COLUMNS):
            return phrases
        if is_member:
            raise InputError(
                f"row {self.top + row + 1} doesn't line up with the other rows. Line it up, or ask for the file"
                " as CSV or a workbook."
            )
        return [line.strip()]

    def _is_in_columns(self, row: int, spans: dict[int, Span], is_member: bool) -> bool:
        """By design, and not as a title or a sentence might be by chance."""
        line, placed = self.lines[row], [(self.columns[place], span) for place, span in spans.items()]
        is_spread = "  " in line.strip() or 0 not in spans
        if self._heading_row is not None:
            is_within = all(column.overlap(span) == span[1] - span[0] for column, span in placed)
            if line == self.lines[self._heading_row] or (abs(row - self._heading_row) == 1 and is_spread and is_within):
                return True
        return (is_member or is_spread) and all(column.lines_up_with(span) for column, span in placed)

    def _spans(self, line: str) -> dict[int, Span]:
        """The part of the line that is in each column. Empty if a word lies across two."""
        spans: dict[int, Span] = {}
        for phrase in _PHRASE.finditer(line):
            place = None
            for word in _WORD.finditer(line, *phrase.span()):
                overlaps = [column.overlap(word.span()) for column in self.columns]
                if sum(overlap > 0 for overlap in overlaps) > 1:
                    return {}
                if place is None or max(overlaps) > 0:
                    place = overlaps.index(max(overlaps))
                spans[place] = (spans.get(place, word.span())[0], word.end())
        return spans
