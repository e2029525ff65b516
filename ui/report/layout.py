"""Lays any Results out as the report's pages."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

from models.analyses.narrative import Answer
from models.exports.disclosure import released
from models.exports.glossary import glossary
from models.result import Chart, Column, Result, Shown, Table
from ui.report.charts import write_chart
from ui.report.flow import GAP, Flow
from ui.report.front import Cover, add_margins, contents_page, title_page
from ui.report.page import MEASURE, Page
from ui.report.tables import write_table
from ui.report.text import ACCENT, LEAD, SMALL, Style, wrapped

_FRONT_PAGES = 2
_NOTES_KEPT_TOGETHER = 200.0
_QUESTION, _NOTE = Style(12, ACCENT, True), Style(9.5)


def lay_out(cover: Cover, results: Sequence[Result], appendices: Sequence[Result] = ()) -> list[Page]:
    """The first result is the summary. Sections are numbered and appendices lettered, ending with the glossary."""
    flow = Flow()
    for number, result in enumerate(filter(_has_content, map(_for_trustees, results)), 1):
        flow.section(str(number), result.title, new_page=number <= 2)
        _write_result(flow, result, str(number))
    letters = iter(ascii_uppercase)
    for result in filter(_has_content, map(_for_trustees, appendices)):
        flow.section(letter := next(letters), result.title)
        _write_result(flow, result, letter)
    if terms := glossary(" ".join(word for page in flow.pages for word in page.words)):
        flow.section(next(letters), "Glossary")
        columns = Column("term", "Term"), Column("meaning", "Meaning")
        write_table(flow, Table.of("glossary", "", columns, {"term": list(terms), "meaning": list(terms.values())}), "")

    contents = contents_page([(number, title, place + _FRONT_PAGES + 1) for number, title, place in flow.sections])
    pages = [title_page(cover), contents, *flow.pages]
    for number, page in enumerate(pages[1:], 2):
        add_margins(page, cover, number, len(pages))
    return pages


def _for_trustees(result: Result) -> Result:
    blocks = filter(None, map(released, result.blocks_for(Shown.WORKBOOK)))
    filled = tuple(block for block in blocks if isinstance(block, Chart) or len(block.frame))
    return replace(result, blocks=filled, notes=result.notes_for(Shown.WORKBOOK))


def _has_content(result: Result) -> bool:
    return bool(result.blocks or result.figures or result.notes)


def _write_result(flow: Flow, result: Result, section: str) -> None:
    notes = [note.text for note in result.notes if not note.warning and not isinstance(note, Answer)]
    answers = [note for note in result.notes if isinstance(note, Answer)]
    # One answer leads into its figures. The summary has several, which follow them.
    before, after = (result.figures, ()) if len(answers) > 1 else ((), result.figures)
    flow.figures(before)
    for answer in answers:
        if answer.heading:
            flow.need(5 * LEAD.leading)
            flow.paragraph(answer.heading, _QUESTION, 2)
        flow.paragraph(answer.text, LEAD, 10)
    flow.figures(after)
    if warnings := [note.text for note in result.notes if note.warning]:
        for text in warnings:
            flow.warning(text)
        flow.y += 6
    counts: Counter[str] = Counter()
    for block in result.blocks:
        kind = "Chart" if isinstance(block, Chart) else "Table"
        counts[kind] += 1
        caption = f"{kind} {section}.{counts[kind]}: {block.title}"
        note = block.note if isinstance(block, Table) else block.data.note
        note_height = min(len(wrapped(note, SMALL, MEASURE)), 6) * SMALL.leading + 5
        if isinstance(block, Chart):
            write_chart(flow, block, caption, note_height)
        else:
            write_table(flow, block, caption, note_height)
        flow.y += 5
        flow.paragraph(note, SMALL, GAP)
    if notes:
        if result.blocks:
            height = sum(len(wrapped(text, _NOTE, MEASURE)) * _NOTE.leading + 4 for text in notes)
            flow.caption("Notes", min(height, _NOTES_KEPT_TOGETHER))
        for text in notes:
            flow.paragraph(text, _NOTE, 4)
