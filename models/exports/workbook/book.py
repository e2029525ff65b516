"""Decides what the workbook holds, and puts its sheets and charts together."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

from calc.progress import checkpoint
from models.analyses.narrative import Answer
from models.analyses.narrative.front_page import SUMMARY
from models.errors import InputError
from models.exports.disclosure import protect_chart, protect_table, without_hidden_series
from models.exports.outline import Section, numbered
from models.exports.workbook.chart_data import as_drawn, chart_table, draws_cells_as_printed
from models.exports.workbook.charts import native_chart
from models.exports.workbook.grid import Grid, grid_for
from models.exports.workbook.report import Written, grid_of, write_chart_data, write_result
from models.exports.workbook.sheet import MOST_ROWS, Sheet, fix_column_unit, too_many_rows
from models.exports.workbook.tables import Placed, table_needs
from models.exports.workbook.text import one_line, sheet_names
from models.files.memory_workbook import MemoryWorkbook
from models.result import Block, Chart, Result, Shown

CHART_DATA = "Chart data"
_MOST_TITLES_LISTED = 4
_ROWS_ABOVE_A_TABLE = 6


def workbook_bytes(title: str, subtitle: str, results: Sequence[Result], *, is_draft: bool = False) -> bytes:
    """An .xlsx file with a sheet for each result. `title` is the scheme's name, and the first result its summary."""
    shown = [result for result in map(_for_trustees, results) if result.blocks or result.figures or result.notes]
    if not shown:
        raise InputError("There are no results to put in the workbook.")
    sections = numbered(shown)
    names = sheet_names((section.result.title for section in sections), reserved=[CHART_DATA])
    contents = [(name, _lettered(each, _about(each.result))) for name, each in zip(names, sections, strict=True)][1:]

    # Streamed, so that half a million rows need little memory.
    book = MemoryWorkbook(write_only=True)
    fix_column_unit(book)
    book.properties.title, book.properties.subject = one_line(title), one_line(subtitle)
    book.properties.creator = "Lifebasis"
    with ExitStack() as tidying:

        def add_sheet(name: str, grid: Grid) -> Sheet:
            sheet = Sheet(book, name, grid, footer=title, is_draft=is_draft)
            tidying.callback(sheet.discard)
            return sheet

        spaces = []
        for number, (name, section) in enumerate(zip(names, sections, strict=True)):
            result = replace(section.result, title=_lettered(section, section.result.title))
            checkpoint(number / (len(shown) + 1))
            links = () if number else contents
            sheet = add_sheet(name, grid_of(result, links))
            if not number and (not result.blocks or result.title == SUMMARY):
                sheet.keep_to_one_page()
            written = write_result(sheet, result, title, subtitle, links)
            spaces += [(sheet, chart, anchor, _printed_cells(chart, written)) for chart, anchor in written.spaces]
        checkpoint(len(shown) / (len(shown) + 1))

        unprinted = {chart: chart_table(as_drawn(chart)) for _, chart, _, cells in spaces if cells is None}
        placed = {}
        # Longest last, where Excel can repeat its headings.
        if tables := sorted(unprinted.values(), key=lambda table: len(table.frame)):
            sheet = add_sheet(CHART_DATA, grid_for([table_needs(table) for table in tables]))
            sheet.worksheet.sheet_state = "hidden"
            placed = write_chart_data(sheet, tables, title, subtitle)
        for sheet, chart, anchor, cells in spaces:
            sheet.worksheet.add_chart(native_chart(chart, cells or placed[unprinted[chart]]), anchor)

        return book.content()


def _for_trustees(result: Result) -> Result:
    """Only what the workbook may show, with figures that could identify a member withheld."""
    blocks: list[Block] = []
    for block in result.blocks_for(Shown.WORKBOOK):
        if isinstance(block, Chart):
            if (chart := without_hidden_series(block)).series:
                blocks.append(protect_chart(chart))
        elif len(block.frame) > MOST_ROWS - _ROWS_ABOVE_A_TABLE:
            raise too_many_rows(block.title)
        elif block.columns_for(Shown.WORKBOOK):
            blocks.append(protect_table(block))
    return replace(result, blocks=tuple(blocks), notes=result.notes_for(Shown.WORKBOOK))


def _lettered(section: Section, text: str) -> str:
    return ": ".join(filter(None, (section.label, text))) if section.result.is_appendix else text


def _about(result: Result) -> str:
    if questions := [note.heading for note in result.notes if isinstance(note, Answer)]:
        return questions[0]
    titles = list(dict.fromkeys(block.title for block in result.blocks))
    return "; ".join(titles[:_MOST_TITLES_LISTED] + ["and more"] * (len(titles) > _MOST_TITLES_LISTED))


def _printed_cells(chart: Chart, written: Written) -> Placed | None:
    cells = written.tables.get(chart.data)
    return cells if cells and not cells.interrupted and draws_cells_as_printed(chart) else None
