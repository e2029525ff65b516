"""Writes any Results as the report, in the order and with the numbers that the PDF gives them."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

from docx.shared import Pt

from calc.progress import checkpoint
from models.analyses.narrative import Answer, Commentary
from models.errors import InputError, at
from models.exports.cover import DAMAGED_LOGO, Cover, cover_of
from models.exports.outline import Blanks, Caution, Exhibit, KeyFigures, Notes, Part, Section, outline, paragraphs
from models.exports.pack import input_files, refuse_if_open, refuse_overwriting
from models.exports.record import record
from models.exports.word.charts import chart_run, heat_fills
from models.exports.word.markup import element, field, field_end, field_start, layout_of, only_in_word, run, tab
from models.exports.word.paper import Paper
from models.exports.word.tables import Fills, figure_tiles, word_tables
from models.exports.workbook.chart_data import axis_note, has_points
from models.exports.workbook.heat_map import heat_table
from models.files.logo import embedded_bytes, logo_bytes
from models.files.safe_write import write_file
from models.result import Chart, Layout, Result
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report

_LOGO_WIDTH, _LOGO_HEIGHT = 190, 72
# Clear of any bookmarks in a template's headers.
_FIRST_BOOKMARK = 900_000


def export_word(scheme: Scheme, results: Sequence[Result], path: Path) -> None:
    refuse_overwriting(path, input_files(scheme))
    refuse_if_open(path, "Word")
    report = scheme.job.report or Report()
    for key, name in report.files_named.items():
        raise InputError(f'[report] {key}: "{name}" has not been read. Check the file, and open the job again.')
    template = embedded_bytes(report.template) if report.template else None
    results = [*results, replace(record(scheme), is_appendix=True)]
    write_file(path, word_bytes(cover_of(scheme), results, template))


def word_bytes(cover: Cover, results: Sequence[Result], template: bytes | None = None) -> bytes:
    with at("[report] template"):
        paper = Paper(cover, template)
    sections = outline(results)
    _write_title_page(paper, cover)
    _write_contents(paper, sections)
    for place, section in enumerate(sections):
        checkpoint(place / len(sections))
        mark = _FIRST_BOOKMARK + place
        start, end = element("bookmarkStart", id=mark, name=f"_Toc{mark}"), element("bookmarkEnd", id=mark)
        heading = _write_heading(paper, "Heading 1", start, run(section.heading), end)
        if section.starts_a_page:
            layout_of(heading).page_break_before = True
        for part in section.parts():
            _write(paper, part)
        if section.is_signed:
            for made in heading.xpath("following-sibling::w:p[position() < last()]"):
                layout_of(made).keep_with_next = True
    paper.write("Table Text")  # a document can't end in a table
    file = BytesIO()
    paper.document.save(file)
    return file.getvalue()


def _write_title_page(paper: Paper, cover: Cover) -> None:
    if cover.logo:
        try:
            picture = paper.document.add_picture(BytesIO(logo_bytes(cover.logo)))
            scale = min(Pt(_LOGO_WIDTH) / picture.width, Pt(_LOGO_HEIGHT) / picture.height)
        except Exception as error:  # each kind of picture fails in its own way
            raise InputError(DAMAGED_LOGO) from error
        picture.width, picture.height = Pt(picture.width.pt * scale), Pt(picture.height.pt * scale)
        picture._inline.docPr.set("descr", "The firm's logo")
    layout_of(paper.write("Body Text")).space_after = Pt(110)
    paper.write("Subtitle", run(cover.kind))
    paper.write("Title", run(cover.scheme))
    paper.write("Subtitle", run(cover.subtitle))
    for label, names in cover.parties.items():
        layout_of(paper.write("Report Note", run(label))).space_before = Pt(28)
        paper.write("Body Text", run("\n".join(names)))


def _write_contents(paper: Paper, sections: Sequence[Section]) -> None:
    layout_of(paper.write("TOC Heading", run("Contents"))).page_break_before = True
    for place, section in enumerate(sections):
        mark = f"_Toc{_FIRST_BOOKMARK + place}"
        link = element("hyperlink", run(section.heading), tab(), *field(f"PAGEREF {mark} \\h"), anchor=mark)
        start = [] if place else field_start('TOC \\o "1-1" \\h \\z')
        end = [field_end()] * (section is sections[-1])
        # LibreOffice works out page references on opening, but not those that it sees are in a table of contents.
        paper.write("toc 1", *map(only_in_word, start), link, *map(only_in_word, end))


def _write_heading(paper: Paper, style: str, *runs: Any) -> Any:
    """Without any numbers that a template's style would add, since the captions use ours."""
    heading = paper.write(style, *runs)
    heading.pPr.append(element("numPr", element("ilvl", val=0), element("numId", val=0)))
    return heading


def _write(paper: Paper, part: Part) -> None:
    if isinstance(part, Answer | Commentary | Notes) and part.heading:
        _write_heading(paper, "Heading 2", run(part.heading))
    match part:
        case KeyFigures():
            paper.add(figure_tiles(part.figures, part.across, paper.ids, paper.width))
            _leave_gap(paper)
        case Answer() | Commentary():
            for text in paragraphs(part):
                paper.write("Body Text" if isinstance(part, Answer) else "Commentary", run(text))
        case Caution():
            paper.write("Report Warning", run(part.text))
        case Exhibit():
            _write_exhibit(paper, part)
        case Notes():
            for text in part.texts:
                paper.write("Report Note" if part.heading else "Body Text", run(text))
        case Blanks():
            for left, label in enumerate(part.labels, 1 - len(part.labels)):
                layout_of(paper.write("Line to Sign", run(label), tab(), tab())).keep_with_next = left < 0


def _write_exhibit(paper: Paper, exhibit: Exhibit) -> None:
    block, note = exhibit.block, exhibit.note
    if exhibit.caption:
        # LibreOffice doesn't follow the switch that restarts at each heading.
        restart = " \\r 1" * (exhibit.number == 1)
        number = field(f"SEQ {exhibit.kind} \\* ARABIC{restart}", str(exhibit.number))
        caption = paper.write("Caption", run(f"{exhibit.kind} {exhibit.section}."), *number, run(f": {block.title}"))
        layout_of(caption).keep_with_next = True
    fills: Fills = {}
    if isinstance(block, Chart) and block.layout is Layout.HEAT_MAP and has_points(block):
        table = heat_table(block)
        fills = heat_fills(block, table)
        block, note = table, table.note
    if not isinstance(block, Chart):
        for number_of_part, made in enumerate(word_tables(block, paper.ids, paper.width, fills)):
            if number_of_part:
                layout_of(paper.write("Report Note", run("Continued"))).keep_with_next = True
            paper.add(made)
    elif has_points(block):
        note = f"{axis_note(block)} {note}".strip()
        layout = layout_of(paper.write("Table Text", chart_run(paper.document, block, paper.width)))
        layout.keep_with_next, layout.line_spacing = bool(note), 1
    else:
        note = f"There is nothing to draw. {note}".strip()
    if note:
        paper.write("Report Note", run(note))
    else:
        _leave_gap(paper)


def _leave_gap(paper: Paper) -> None:
    """Word joins two tables that have nothing between them."""
    layout_of(paper.write("Table Text")).line_spacing = Pt(2)
