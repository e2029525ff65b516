"""The title page, the contents, and the lines at the head and foot of each page."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QImage

from models.errors import InputError
from models.exports.cover import DAMAGED_LOGO, Cover
from models.exports.draft import DRAFT
from models.files.logo import logo_bytes
from ui.report.page import BOTTOM, END, HEIGHT, LEFT, MEASURE, MIDDLE, RIGHT, TOP, WIDTH, Link, Page
from ui.report.text import ACCENT, HEADING, INK, MUTED, NAVY, RULE, SMALL, Style, shortened, width_of, wrapped

_LOGO_SPACE = QSizeF(190, 72)


def logo_image(logo: str) -> QImage:
    image = QImage.fromData(logo_bytes(logo))
    if image.isNull():
        raise InputError(DAMAGED_LOGO)
    return image


def title_page(cover: Cover) -> Page:
    page = Page()
    if cover.logo:
        image = logo_image(cover.logo)
        size = QSizeF(image.size()).scaled(_LOGO_SPACE, Qt.AspectRatioMode.KeepAspectRatio)
        page.picture(QRectF(LEFT, TOP, size.width(), size.height()), image)
    page.box(0, 220, WIDTH, 290, NAVY)
    page.box(0, 510, WIDTH, 5, ACCENT)
    title = Style(32 if len(cover.scheme) < 70 else 20, "#ffffff", True)
    lines = wrapped(cover.scheme, title, MEASURE, 4)
    y = page.lines(LEFT, 330 - len(lines) * title.leading / 2, [cover.kind], Style(14, "#a9d1ee"))
    y = page.lines(LEFT, y + 8, lines, title)
    page.lines(LEFT, y + 8, [cover.subtitle], Style(16, "#ffffff"))
    _mark_draft(page, cover)
    y = 560.0
    for label, names in cover.parties.items():
        y = page.lines(LEFT, y, [label], Style(10, MUTED)) + 2
        for name in names:
            style = Style(15, NAVY, True) if name == cover.firm else Style(13)
            y = page.lines(LEFT, y, wrapped(name, style, MEASURE, 3), style)
        y += 18
    return page


def contents_page(entries: Sequence[tuple[str, str, int, float]]) -> Page:
    """Each entry is a section's number, its title, its page's number and how far down that it starts."""
    page = Page()
    page.bookmarks.append(("Contents", TOP))
    y = page.lines(LEFT, TOP, ["Contents"], HEADING) + 4
    page.rule(y, ACCENT, 1)
    step = min(27, (BOTTOM - y - 10) / len(entries))
    indent = max(width_of(number, Style(11.5, ACCENT, True)) for number, *_ in entries) + 14
    for place, (number, title, first, down) in enumerate(entries):
        middle = y + 10 + (place + 0.5) * step
        page.text(LEFT, middle, number, Style(11.5, ACCENT, True))
        page.text(LEFT + indent, middle, shortened(title, Style(11.5), MEASURE - indent - 40), Style(11.5))
        page.text(RIGHT, middle, str(first), Style(11.5, INK), END)
        page.links.append(Link(middle - step / 2, middle + step / 2, first - 1, down))
        page.rule(middle + step / 2, RULE, 0.4)
    return page


def add_margins(page: Page, cover: Cover, number: int, count: int) -> None:
    page.text(LEFT, 38, shortened(cover.scheme, SMALL, MEASURE - 160), SMALL)
    page.text(RIGHT, 38, cover.subtitle, SMALL, END)
    _mark_draft(page, cover)
    page.rule(HEIGHT - 46, RULE)
    page.text(LEFT, HEIGHT - 34, shortened(cover.firm, SMALL, MEASURE - 90), SMALL)
    page.text(RIGHT, HEIGHT - 34, f"Page {number} of {count}", SMALL, END)


def _mark_draft(page: Page, cover: Cover) -> None:
    if cover.is_draft:
        page.box(WIDTH / 2 - 30, 14, 60, 16, "#a3260b")
        page.text(WIDTH / 2, 22, DRAFT, Style(11, "#ffffff", True), MIDDLE)
