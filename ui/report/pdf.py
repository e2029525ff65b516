"""A scheme's report, as pages and as a PDF file."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from calc.progress import checkpoint
from models import __version__
from models.exports.draft import draft_reasons
from models.exports.pack import input_files, refuse_overwriting, valuation_title
from models.exports.record import record
from models.files.safe_write import write_file
from models.result import Result
from models.scheme.scheme import Scheme
from models.scheme.sections.report import Report
from ui.report.front import Cover
from ui.report.layout import lay_out
from ui.report.page import Page


def report_pages(scheme: Scheme, results: Sequence[Result]) -> list[Page]:
    report = scheme.job.report or Report()
    firm, author, logo = (text or "" for text in (report.firm, report.prepared_by, report.logo))
    cover = Cover(scheme.job.scheme.name, valuation_title(scheme), firm, author, logo, bool(draft_reasons(scheme)))
    return lay_out(cover, results, [record(scheme)])


def export_report(scheme: Scheme, results: Sequence[Result], path: Path) -> None:
    refuse_overwriting(path, input_files(scheme))
    title = f"{scheme.job.scheme.name}: {valuation_title(scheme)}"
    write_file(path, pdf_bytes(title, report_pages(scheme, results)))


def pdf_bytes(title: str, pages: Sequence[Page]) -> bytes:
    file = QBuffer()
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(file)
    writer.setTitle(title)
    writer.setCreator(f"Lifebasis {__version__}")
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            checkpoint(number / len(pages))
            if number:
                writer.newPage()
            page.paint(painter)
    return bytes(file.data().data())
