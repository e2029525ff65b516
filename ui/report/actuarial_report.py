"""The yearly actuarial report: the roll-forward's last date, on one page."""

from pathlib import Path

from models.analyses.roll_forward.actuarial_report import actuarial_report
from models.exports.cover import Cover
from models.exports.draft import draft_reasons
from models.exports.pack import input_files, refuse_overwriting
from models.files.safe_write import write_file
from models.result import Chart, Result
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report
from ui.report.charts import write_chart
from ui.report.flow import Flow
from ui.report.front import add_margins
from ui.report.page import LEFT, Page
from ui.report.pdf import pdf_bytes
from ui.report.tables import write_table
from ui.report.text import ACCENT, HEADING, SMALL

# The chart gives up its room, and then its place, to keep to one page.
_CHART_HEIGHTS = (170.0, 135.0, 100.0, 0.0)


def export_actuarial_report(scheme: Scheme, path: Path) -> None:
    refuse_overwriting(path, input_files(scheme))
    result = actuarial_report(scheme)
    write_file(path, pdf_bytes(f"{scheme.job.scheme.name}: {result.title}", actuarial_pages(scheme, result)))


def actuarial_pages(scheme: Scheme, result: Result) -> list[Page]:
    """More than one only where the warnings need it."""
    for height in _CHART_HEIGHTS:
        if len(pages := _laid_out(result, height)) == 1:
            break
    report = scheme.job.report or Report()
    author = ", ".join(filter(None, (report.prepared_by, report.firm)))
    cover = Cover(scheme.job.scheme.name, "Approximate", author, is_draft=bool(draft_reasons(scheme)))
    for number, page in enumerate(pages, 1):
        add_margins(page, cover, number, len(pages))
    return pages


def _laid_out(result: Result, chart_height: float) -> list[Page]:
    flow = Flow()
    flow.turn()
    flow.y = flow.page.lines(LEFT, flow.y - 14, [result.title], HEADING) + 4
    flow.page.rule(flow.y, ACCENT, 1)
    flow.y += 10
    flow.figures(result.figures)
    for note in result.notes:
        if note.warning:
            flow.warning(note.text)
    for block in result.blocks:
        if not isinstance(block, Chart):
            write_table(flow, block, block.title)
        elif chart_height:
            write_chart(flow, block, block.title, height=chart_height)
        flow.y += 8
    for note in result.notes:
        if not note.warning:
            flow.paragraph(note.text, SMALL, 3)
    return flow.pages
