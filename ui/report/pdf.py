"""A scheme's report, as pages and as a PDF file."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from pypdf import PdfWriter
from pypdf.annotations import Link
from pypdf.generic import Fit
from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from calc.progress import checkpoint
from models import __version__
from models.exports.cover import cover_of
from models.exports.pack import input_files, refuse_overwriting, valuation_title
from models.exports.record import record
from models.files.safe_write import write_file
from models.result import Result
from models.scheme.scheme import Scheme
from ui.report.layout import lay_out
from ui.report.page import HEIGHT, LEFT, RIGHT, Page
from ui.report.text import printable

_ROOM_ABOVE = 12


def report_pages(scheme: Scheme, results: Sequence[Result]) -> list[Page]:
    return lay_out(cover_of(scheme), results, [record(scheme)])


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
    return _with_links(bytes(file.data().data()), pages)


def _with_links(content: bytes, pages: Sequence[Page]) -> bytes:
    """Qt can't write bookmarks or links within a file. A PDF measures up from the foot of the page."""
    writer = PdfWriter(clone_from=BytesIO(content))

    def view(down: float) -> Fit:
        return Fit.xyz(top=HEIGHT - down + _ROOM_ABOVE)

    for place, page in enumerate(pages):
        for title, down in page.bookmarks:
            writer.add_outline_item(title=printable(title), page_number=place, fit=view(down))
            writer.page_mode = "/UseOutlines"
        for link in page.links:
            area = LEFT, HEIGHT - link.foot, RIGHT, HEIGHT - link.top
            writer.add_annotation(place, Link(rect=area, target_page_index=link.place, fit=view(link.down)))
    file = BytesIO()
    writer.write(file)
    return file.getvalue()
