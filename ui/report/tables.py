"""Tables that fit the page. A long one repeats its headings, and a wide one is set in parts."""

from collections.abc import Sequence
from dataclasses import replace

from models.exports.table_fit import Measured, column_widths, fitted_parts
from models.result import Table
from ui.report.flow import Flow
from ui.report.page import BOTTOM, END, LEFT, MEASURE, START
from ui.report.text import NAVY, RULE, TINT, Style, width_of, wrapped

_PAD, _PAD_ABOVE = 5.0, 2.2
_SIZES = (9.0, 8.3, 7.6)
_KEPT_WHOLE, _MOST_LINES = 200.0, 40

Cells = Sequence[Sequence[str]]


def write_table(flow: Flow, table: Table, caption: str, keep_with: float = 0) -> None:
    """`keep_with` is the height of a note that follows."""
    size, parts = fitted_parts(table, MEASURE, _SIZES, _PAD, lambda text, size: width_of(text, Style(size, bold=True)))
    for number, part in enumerate(parts):
        flow.y += 10 * bool(number)
        _write_part(flow, part, Style(size), table.total_rows, caption, keep_with, continued=number > 0)


def _write_part(
    flow: Flow, columns: list[Measured], style: Style, totals: int, caption: str, keep_with: float, *, continued: bool
) -> None:
    widths, bold = column_widths(columns, MEASURE), replace(style, bold=True)

    def cells_of(texts: Sequence[str], style: Style) -> Cells:
        return [wrapped(text, style, width - 2 * _PAD) for text, width in zip(texts, widths, strict=True)]

    def height_of(cells: Cells) -> float:
        return max(1, *map(len, cells)) * style.leading + 2 * _PAD_ABOVE

    def write(cells: Cells, style: Style, fill: str = "") -> None:
        if fill:
            flow.page.box(LEFT, flow.y, MEASURE, height_of(cells), fill)
        for place, (lines, column) in enumerate(zip(cells, columns, strict=True)):
            align = END if column.is_number else START
            x = LEFT + sum(widths[:place]) + _PAD + align * (widths[place] - 2 * _PAD)
            flow.page.lines(x, flow.y + _PAD_ABOVE, lines, style, align)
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
