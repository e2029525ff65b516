"""Lays a Result out on a sheet: heading, answers, warnings, key figures, tables, spaces for charts, and notes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from openpyxl.drawing.spreadsheet_drawing import TwoCellAnchor

from models.analyses.narrative import Answer
from models.exports.draft import DRAFT
from models.exports.outline import Blanks, closing_parts, paragraphs, plain_notes
from models.exports.workbook import styles
from models.exports.workbook.chart_data import axis_note, has_points
from models.exports.workbook.grid import Grid, Need, grid_for
from models.exports.workbook.heat_map import heat_table, write_heat_map
from models.exports.workbook.sheet import GAP, Entry, Row, Sheet, height_of
from models.exports.workbook.styles import cell_value, number_format
from models.exports.workbook.tables import Placed, table_needs, write_table
from models.exports.workbook.text import clean
from models.result import Chart, Figure, Layout, Result, Table

_WIDEST_LABEL, _WIDEST_FIGURE_IN_WORDS, _DETAIL_WIDTH = 200.0, 130.0, 180.0
_CHART_HEIGHT, _LEAST_CHART_HEIGHT = 323.0, 270.0
_PYRAMID_BAR, _PYRAMID_SURROUND = 14.0, 130.0

# A sheet's name, and a few words on what it holds.
Contents = Sequence[tuple[str, str]]


@dataclass
class Written:
    """Where a sheet's tables went, and the spaces left for its charts."""

    tables: dict[Table, Placed] = field(default_factory=dict)
    spaces: list[tuple[Chart, TwoCellAnchor]] = field(default_factory=list)


def grid_of(result: Result, contents: Contents) -> Grid:
    needs = [table_needs(block) for block in result.blocks if isinstance(block, Table)]
    charts = (block for block in result.blocks if isinstance(block, Chart))
    needs += [table_needs(heat_table(c)) for c in charts if c.layout is Layout.HEAT_MAP and has_points(c)]
    detail = Need(_DETAIL_WIDTH, _DETAIL_WIDTH, runs_on=True)
    for figure in result.figures:
        label = min(styles.BODY.width_of(_label(figure)), _WIDEST_LABEL)
        value = styles.KEY_FIGURE.width_of(figure.format.show(cell_value(figure.value, figure.format))) + 8
        if isinstance(figure.value, str):
            value = min(value, _WIDEST_FIGURE_IN_WORDS)
        needs.append([Need(label, label), Need(value, value), detail])
    for name, _ in contents:
        width = styles.LINK.width_of(name)
        needs.append([Need(width, width), detail])
    # One column as wide as the page could not be shrunk to fit it.
    return grid_for(needs or [[Need(_WIDEST_FIGURE_IN_WORDS, _WIDEST_FIGURE_IN_WORDS)] * 4])


def write_result(sheet: Sheet, result: Result, scheme: str, subtitle: str, contents: Contents) -> Written:
    _write_heading(sheet, result.title, scheme, subtitle)
    for answer in (note for note in result.notes if isinstance(note, Answer)):
        _write_section(sheet, answer.heading, sheet.paragraph(answer.text, styles.ANSWER))
    if warnings := [note.text for note in result.notes if note.warning]:
        _write_section(sheet, "", [row for text in warnings for row in sheet.paragraph(text, styles.WARNING, 20)])
    if result.figures:
        _write_section(sheet, "Key figures", [_figure_row(sheet, figure) for figure in result.figures])

    written = Written()
    for block in result.blocks:
        if isinstance(block, Table):
            written.tables[block] = write_table(sheet, block, is_last=block is result.blocks[-1] and not contents)
        elif block.layout is Layout.HEAT_MAP and has_points(block):
            write_heat_map(sheet, block)
        elif has_points(block):
            written.spaces.append((block, _leave_space(sheet, block, with_note=block.data not in result.blocks)))
        else:
            words = f"There is nothing to draw. {block.data.note}".strip()
            _write_section(sheet, block.title, sheet.paragraph(words, styles.NOTE))

    if notes := plain_notes(result):
        _write_section(sheet, "Notes", [row for text in notes for row in sheet.paragraph(text, styles.NOTE)])
    for part in closing_parts(result):
        if isinstance(part, Blanks):
            rows = [row for label in part.labels for row in sheet.paragraph(label, styles.BLANK, 32)]
            sheet.start_block(height_of(rows))
            sheet.write(rows)
        else:
            rows = [row for text in paragraphs(part) for row in sheet.paragraph(text, styles.COMMENTARY, 22)]
            _write_section(sheet, part.heading, rows)
    if contents:
        links = [
            [Entry(name, styles.LINK, link=name), Entry(clean(about), styles.DETAIL, True)] for name, about in contents
        ]
        if result.blocks:  # on paper the links would only shrink the tables
            sheet.end_printing()
        _write_section(sheet, "Contents", [sheet.row(entries) for entries in links])
    sheet.finish()
    return written


def write_chart_data(sheet: Sheet, tables: Sequence[Table], scheme: str, subtitle: str) -> dict[Table, Placed]:
    _write_heading(sheet, sheet.name, scheme, subtitle)
    return {table: write_table(sheet, table, is_last=table is tables[-1], unbroken=True) for table in tables}


def _write_heading(sheet: Sheet, title: str, scheme: str, subtitle: str) -> None:
    sheet.write(sheet.paragraph(title, styles.TITLE, 30))
    sheet.write(sheet.paragraph(scheme, styles.SCHEME))
    text, style = (f"{DRAFT}. {subtitle}", styles.DRAFT_SUBTITLE) if sheet.is_draft else (subtitle, styles.SUBTITLE)
    sheet.write(sheet.paragraph(text, style, 20))


def _write_section(sheet: Sheet, title: str, rows: list[Row]) -> None:
    rows = sheet.paragraph(title, styles.SECTION, 22) + rows if title else rows
    sheet.start_block(height_of(rows if height_of(rows) < sheet.grid.page_height / 4 else rows[:3]))
    sheet.write(rows)


def _label(figure: Figure) -> str:
    return clean(f"{figure.label} ({figure.unit})" if figure.unit else figure.label)


def _figure_row(sheet: Sheet, figure: Figure) -> Row:
    value = cell_value(figure.value, figure.format)
    style = replace(styles.KEY_FIGURE, number_format=number_format(value, figure.format))
    entries = [
        Entry(_label(figure), styles.BODY),
        Entry("–" if value is None else value, style),
        Entry(clean(figure.detail) or None, styles.DETAIL, runs_on=True),
    ]
    return sheet.row(entries, 21)


def _leave_space(sheet: Sheet, chart: Chart, *, with_note: bool) -> TwoCellAnchor:
    words = f"{axis_note(chart)} {chart.data.note * with_note}".strip()
    note = sheet.paragraph(words, styles.NOTE) if words else []
    # A slightly lower chart is better than a page left half empty.
    heights = range(int(_CHART_HEIGHT), int(_LEAST_CHART_HEIGHT), -int(styles.ROW_HEIGHT))
    height = next((height for height in heights if sheet.has_room(GAP + height + height_of(note))), _CHART_HEIGHT)
    if chart.layout is Layout.PYRAMID:
        # Tall enough to label every bar.
        height = max(
            height, min(_PYRAMID_SURROUND + _PYRAMID_BAR * len(chart.data.frame), sheet.grid.page_height * 0.8)
        )
    sheet.start_block(height + height_of(note))
    anchor = sheet.reserve(height)
    sheet.write(note)
    return anchor
