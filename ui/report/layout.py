"""Lays any Results out as the report's pages."""

from collections.abc import Sequence
from dataclasses import replace

from models.analyses.narrative import Answer, Commentary
from models.exports.cover import Cover
from models.exports.outline import Blanks, Caution, Exhibit, KeyFigures, Notes, Part, Section, outline, paragraphs
from models.result import Chart, Result
from ui.report.charts import write_chart
from ui.report.flow import GAP, Flow
from ui.report.front import add_margins, contents_page, title_page
from ui.report.page import MEASURE, TOP, Page
from ui.report.tables import write_table
from ui.report.text import ACCENT, BODY, CAPTION, SMALL, Style, wrapped

_FRONT_PAGES = 2
_QUESTION, _NOTE = Style(11, ACCENT, True), Style(9)


def lay_out(cover: Cover, results: Sequence[Result], appendices: Sequence[Result] = ()) -> list[Page]:
    """The first result is the summary."""
    flow = Flow()
    for section in outline([*results, *(replace(result, is_appendix=True) for result in appendices)]):
        if section.is_signed:
            _write_section(trial := Flow(), section)
            if len(trial.pages) == 1:
                flow.need(trial.y - TOP)
        _write_section(flow, section)

    contents = contents_page([(number, title, at + _FRONT_PAGES + 1, y) for number, title, at, y in flow.sections])
    pages = [title_page(cover), contents, *flow.pages]
    for number, page in enumerate(pages[1:], 2):
        add_margins(page, cover, number, len(pages))
    return pages


def _write_section(flow: Flow, section: Section) -> None:
    flow.section(section)
    for part in section.parts():
        _write(flow, part)


def _write(flow: Flow, part: Part) -> None:
    match part:
        case KeyFigures():
            flow.figures(part.figures)
        case Answer():
            flow.heading(part.heading, _QUESTION)
            for text in paragraphs(part):
                flow.paragraph(text, BODY, 7)
        case Caution():
            flow.warning(part.text)
        case Exhibit():
            note_height = min(len(wrapped(part.note, SMALL, MEASURE)), 6) * SMALL.leading + 4
            if isinstance(part.block, Chart):
                write_chart(flow, part.block, part.caption, note_height)
            else:
                write_table(flow, part.block, part.caption, note_height)
            flow.y += 4
            flow.paragraph(part.note, SMALL, GAP - 4)
        case Notes():
            flow.heading(part.heading, CAPTION)
            for text in part.texts:
                flow.paragraph(text, _NOTE, 3)
            flow.y += 4
        case Commentary():
            flow.heading(part.heading, _QUESTION)
            flow.quotation(paragraphs(part))
        case Blanks():
            flow.blanks(part.labels)
