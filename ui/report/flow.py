"""Text running down one page and on to the next."""

from collections.abc import Callable, Sequence

from calc.progress import checkpoint
from models.exports.outline import KeyFigures, Section
from models.result import Figure
from ui.report.page import BOTTOM, LEFT, MEASURE, TOP, Page
from ui.report.text import ACCENT, BODY, CAPTION, HEADING, MUTED, NAVY, SMALL, TINT, Style, width_of, wrapped

GAP = 12.0
_WARNING, _WARNING_TINT, _WARNING_EDGE = Style(9, "#5f4200"), "#fff6e0", "#e69f00"
_TILE_GAP, _TILE_PAD = 6.0, 7.0
_LABEL_WIDTH, _ROOM_TO_SIGN = 130.0, 16.0


class Flow:
    """`y` is how far down the last page is filled. `sections` holds each one's heading, page and height."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.sections: list[tuple[str, str, int, float]] = []
        self.y = BOTTOM
        self._waiting: list[tuple[float, Callable[[], None]]] = []

    @property
    def page(self) -> Page:
        return self.pages[-1]

    def turn(self) -> None:
        checkpoint()
        self.pages.append(Page())
        self.y = TOP

    def need(self, height: float) -> None:
        """Makes room for that much, and sets any headings that were waiting to be kept with it."""
        waiting, self._waiting = self._waiting, []
        if self.y + height + sum(room for room, _ in waiting) > BOTTOM and self.y > TOP:
            self.turn()
        for _, write in waiting:
            write()

    def section(self, section: Section) -> None:
        number, title = section.label, section.result.title
        indent = width_of(number, HEADING) + 10
        lines = wrapped(title, HEADING, MEASURE - indent, 3)

        def write() -> None:
            self.sections.append((number, title, len(self.pages) - 1, self.y))
            self.page.bookmarks.append((section.heading, self.y))
            self.page.lines(LEFT, self.y, [number], Style(HEADING.size, ACCENT, True))
            self.y = self.page.lines(LEFT + indent, self.y, lines, HEADING) + 2
            self.page.rule(self.y, ACCENT, 1)
            self.y += 8

        self.y = BOTTOM if section.starts_a_page else self.y + 8
        self._waiting.append((len(lines) * HEADING.leading + 10, write))

    def heading(self, text: str, style: Style, after: float = 2) -> None:
        lines = wrapped(text, style, MEASURE, 4)

        def write() -> None:
            self.y = self.page.lines(LEFT, self.y, lines, style) + after

        if lines:
            self._waiting.append((len(lines) * style.leading + after, write))

    def caption(self, text: str, keep_with: float) -> None:
        self.heading(text, CAPTION, 4)
        self.need(keep_with)

    def paragraph(self, text: str, style: Style = BODY, after: float = 6) -> None:
        lines = wrapped(text, style, MEASURE)
        for number, line in enumerate(lines):
            self.need(_kept_together(number, len(lines)) * style.leading)
            self.y = self.page.lines(LEFT, self.y, [line], style)
        self.y += after

    def quotation(self, paragraphs: Sequence[str]) -> None:
        """Someone's own words, told from the program's by a line down their side."""
        for place, text in enumerate(paragraphs, 1):
            lines = [line for typed in text.split("\n") for line in wrapped(typed, BODY, MEASURE - 11)]
            for number, line in enumerate(lines):
                self.need(_kept_together(number, len(lines)) * BODY.leading)
                height = BODY.leading + 5 * (number == len(lines) - 1 and place < len(paragraphs))
                self.page.box(LEFT, self.y, 2, height + 0.3, ACCENT)
                self.page.lines(LEFT + 11, self.y, [line], BODY)
                self.y += height
        self.y += 8

    def blanks(self, labels: Sequence[str]) -> None:
        rows = [wrapped(label, BODY, _LABEL_WIDTH - 8) for label in labels]
        heights = [len(lines) * BODY.leading + _ROOM_TO_SIGN for lines in rows]
        self.need(sum(heights))
        for lines, height in zip(rows, heights, strict=True):
            self.need(height)
            self.y = self.page.lines(LEFT, self.y + _ROOM_TO_SIGN, lines, BODY)
            self.page.stroke([(LEFT + _LABEL_WIDTH, self.y - 2), (LEFT + MEASURE * 0.8, self.y - 2)], MUTED)
        self.y += GAP

    def warning(self, text: str) -> None:
        lines = wrapped(text, _WARNING, MEASURE - 20)
        for start in range(0, len(lines), 40):
            height = len(lines[start : start + 40]) * _WARNING.leading + 10
            self.need(height)
            self.page.box(LEFT, self.y, MEASURE, height, _WARNING_TINT)
            self.page.box(LEFT, self.y, 2.5, height, _WARNING_EDGE)
            self.y = self.page.lines(LEFT + 11, self.y + 5, lines[start : start + 40], _WARNING) + 11

    def figures(self, figures: Sequence[Figure]) -> None:
        across = KeyFigures(tuple(figures)).across
        width = (MEASURE + _TILE_GAP) / across - _TILE_GAP
        for start in range(0, len(figures), across):
            tiles = [_tile(figure, width - 2 * _TILE_PAD) for figure in figures[start : start + across]]
            # Labels, figures and details each line up across the row.
            heights = [max(len(lines) * style.leading for lines, style in part) for part in zip(*tiles, strict=True)]
            self.need(height := sum(heights) + 2 * _TILE_PAD)
            for place, tile in enumerate(tiles):
                x = LEFT + place * (width + _TILE_GAP)
                self.page.box(x, self.y, width, height, TINT)
                for part, (lines, style) in enumerate(tile):
                    self.page.lines(x + _TILE_PAD, self.y + _TILE_PAD + sum(heights[:part]), lines, style)
            self.y += height + _TILE_GAP
        self.y += 4 * bool(figures)


def _kept_together(number: int, count: int) -> int:
    """How many lines must fit from this one on, so that no line of a paragraph is alone on a page."""
    if number == 0:
        return count if count < 4 else 2
    return 2 if number == count - 2 else 1


def _tile(figure: Figure, room: float) -> list[tuple[list[str], Style]]:
    value = figure.in_words
    size = next((size for size in (16, 14, 12) if width_of(value, Style(size, NAVY, True)) <= room), 11)
    parts = (figure.label, Style(9, MUTED, True)), (value, Style(size, NAVY, True)), (figure.detail, SMALL)
    return [(wrapped(text, style, room, 14), style) for text, style in parts]
