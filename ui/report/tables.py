"""Tables that fit the page. A long one repeats its headings, and a wide one is set in parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from models.result import Column, Shown, Table
from ui.report.flow import Flow
from ui.report.page import BOTTOM, END, LEFT, MEASURE, START
from ui.report.text import NAVY, RULE, TINT, Style, width_of, wrapped

_PAD, _PAD_ABOVE = 5.0, 2.2
_SIZES = (9.0, 8.3, 7.6)
_NARROWEST_PROSE, _WIDEST_WORD, _TERM_WIDTH = 80.0, 130.0, 130.0
_KEPT_WHOLE, _MOST_LINES = 200.0, 40

Cells = Sequence[Sequence[str]]


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: list[str]
    align: float
    least: float
    wanted: float


def write_table(flow: Flow, table: Table, caption: str, keep_with: float = 0) -> None:
    """`keep_with` is the height of a note that follows."""
    for size in _SIZES:
        columns = [_measured(table, column, size) for column in table.columns_for(Shown.WORKBOOK)]
        if sum(column.least for column in columns) <= MEASURE:
            break
    for number, part in enumerate(_parts(columns)):
        flow.y += 10 * bool(number)
        _write_part(flow, part, Style(size), table.total_rows, caption, keep_with, continued=number > 0)


def _measured(table: Table, column: Column, size: float) -> _Column:
    cells, bold = [column.format.show(value) for value in table.frame[column.key]], Style(size, bold=True)
    widest = max((width_of(cell, bold) for cell in cells), default=0)
    is_prose = not column.format.is_number or widest > _WIDEST_WORD
    words = {word for text in (column.heading, *cells) for word in text.split()}
    longest = min(max((width_of(word, bold) for word in words), default=0), _WIDEST_WORD)
    least = max(longest, min(widest, _NARROWEST_PROSE) if is_prose else widest, width_of(column.heading, bold) / 3.5)
    wanted = max(least, widest, width_of(column.heading, bold) * (1 if is_prose else 0.6))
    spare = 2 * _PAD + 0.5
    align = END if column.format.is_number else START
    return _Column(column.heading, cells, align, min(least, _WIDEST_WORD) + spare, min(wanted, MEASURE) + spare)


def _parts(columns: list[_Column]) -> list[list[_Column]]:
    """Each part starts with the columns that say what a row is."""
    repeated = 2 if len(columns) > 1 and len(set(columns[0].cells)) < len(columns[0].cells) else 1
    parts = [columns[:repeated]]
    for column in columns[repeated:]:
        if sum(each.least for each in parts[-1]) + column.least > MEASURE:
            parts.append(columns[:repeated])
        parts[-1].append(column)
    return parts


def _widths(columns: list[_Column]) -> list[float]:
    least, wanted = sum(column.least for column in columns), sum(column.wanted for column in columns)
    if len(columns) == 2 and columns[1].align == START and columns[0].wanted <= _TERM_WIDTH:
        return [_TERM_WIDTH, MEASURE - _TERM_WIDTH]  # so that lists of terms line up with one another
    if wanted <= MEASURE:
        return [column.wanted + (MEASURE - wanted) / len(columns) for column in columns]
    share = (MEASURE - least) / (wanted - least)
    return [column.least + share * (column.wanted - column.least) for column in columns]


def _write_part(
    flow: Flow, columns: list[_Column], style: Style, totals: int, caption: str, keep_with: float, *, continued: bool
) -> None:
    widths, bold = _widths(columns), replace(style, bold=True)

    def cells_of(texts: Sequence[str], style: Style) -> Cells:
        return [wrapped(text, style, width - 2 * _PAD) for text, width in zip(texts, widths, strict=True)]

    def height_of(cells: Cells) -> float:
        return max(1, *map(len, cells)) * style.leading + 2 * _PAD_ABOVE

    def write(cells: Cells, style: Style, fill: str = "") -> None:
        if fill:
            flow.page.box(LEFT, flow.y, MEASURE, height_of(cells), fill)
        for place, (lines, column) in enumerate(zip(cells, columns, strict=True)):
            x = LEFT + sum(widths[:place]) + _PAD + column.align * (widths[place] - 2 * _PAD)
            flow.page.lines(x, flow.y + _PAD_ABOVE, lines, style, column.align)
        flow.y += height_of(cells)
        flow.page.rule(flow.y, RULE, 0.4)

    def start(height: float, *, continued: bool) -> None:
        flow.caption(caption and caption + " (continued)" * continued, height_of(headings) + height)
        write(headings, replace(bold, colour="#ffffff"), NAVY)

    headings = [lines[: _MOST_LINES // 4] for lines in cells_of([column.heading for column in columns], bold)]
    rows: list[tuple[Cells, bool]] = []
    for number, texts in enumerate(zip(*(column.cells for column in columns), strict=True)):
        is_total = number >= len(columns[0].cells) - totals
        cells = cells_of(texts, bold if is_total else style)
        for top in range(0, max(1, *map(len, cells)), _MOST_LINES):
            rows.append(([lines[top : top + _MOST_LINES] for lines in cells], is_total))

    heights = [height_of(cells) for cells, _ in rows]
    start(sum(heights) + keep_with if sum(heights) < _KEPT_WHOLE else max(heights[0], 80), continued=continued)
    for number, (cells, is_total) in enumerate(rows):
        # The last rows stay together, so that a total or a note is never alone on a page.
        ending = sum(heights[number:]) + keep_with if number == len(rows) - 3 else 0
        if flow.y + max(heights[number], min(ending, 120)) > BOTTOM:
            flow.turn()
            start(0, continued=True)
        write(cells, bold if is_total else style, TINT if is_total else "")
