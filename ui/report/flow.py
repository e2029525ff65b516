"""Text running down one page and on to the next."""

from collections.abc import Sequence

from calc.progress import checkpoint
from models.result import Figure
from ui.report.page import BOTTOM, LEFT, MEASURE, TOP, Page
from ui.report.text import ACCENT, BODY, CAPTION, HEADING, MUTED, NAVY, SMALL, TINT, Style, width_of, wrapped

GAP = 16.0
_WARNING, _WARNING_TINT, _WARNING_EDGE = Style(9.5, "#5f4200"), "#fff6e0", "#e69f00"
_TILE_GAP, _TILE_PAD = 8.0, 9.0
_ROOM_FOR_A_SECTION = 380.0


class Flow:
    """`y` is how far down the last page is filled. `sections` holds each one's heading and the place of its page."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.sections: list[tuple[str, str, int]] = []
        self.y = BOTTOM

    @property
    def page(self) -> Page:
        return self.pages[-1]

    def turn(self) -> None:
        checkpoint()
        self.pages.append(Page())
        self.y = TOP

    def need(self, height: float) -> None:
        if self.y + height > BOTTOM and self.y > TOP:
            self.turn()

    def section(self, number: str, title: str, *, new_page: bool = False) -> None:
        self.y += GAP
        self.need(BOTTOM if new_page else _ROOM_FOR_A_SECTION)
        self.sections.append((number, title, len(self.pages) - 1))
        self.page.lines(LEFT, self.y, [number], Style(HEADING.size, ACCENT, True))
        indent = width_of(number, HEADING) + 12
        self.y = self.page.lines(LEFT + indent, self.y, wrapped(title, HEADING, MEASURE - indent, 3), HEADING) + 4
        self.page.rule(self.y, ACCENT, 1)
        self.y += 14

    def caption(self, text: str, keep_with: float) -> None:
        lines = wrapped(text, CAPTION, MEASURE, 4)
        self.need(len(lines) * CAPTION.leading + 5 + keep_with)
        self.y = self.page.lines(LEFT, self.y, lines, CAPTION) + 5

    def paragraph(self, text: str, style: Style = BODY, after: float = 6) -> None:
        lines = wrapped(text, style, MEASURE)
        self.need(min(len(lines), 3) * style.leading)
        for line in lines:
            self.need(style.leading)
            self.y = self.page.lines(LEFT, self.y, [line], style)
        self.y += after

    def warning(self, text: str) -> None:
        lines = wrapped(text, _WARNING, MEASURE - 20)
        for start in range(0, len(lines), 40):
            height = len(lines[start : start + 40]) * _WARNING.leading + 10
            self.need(height)
            self.page.box(LEFT, self.y, MEASURE, height, _WARNING_TINT)
            self.page.box(LEFT, self.y, 2.5, height, _WARNING_EDGE)
            self.y = self.page.lines(LEFT + 11, self.y + 5, lines[start : start + 40], _WARNING) + 11

    def figures(self, figures: Sequence[Figure]) -> None:
        across = 4 if len(figures) % 4 == 0 or len(figures) == 7 else 2 if len(figures) < 3 else 3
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
        self.y += 8 * bool(figures)


def _tile(figure: Figure, room: float) -> list[tuple[list[str], Style]]:
    value = f"{shown} {figure.unit}".strip() if (shown := figure.format.show(figure.value)) else "–"
    size = next((size for size in (18, 15, 13) if width_of(value, Style(size, NAVY, True)) <= room), 11)
    parts = (figure.label, Style(9, MUTED, True)), (value, Style(size, NAVY, True)), (figure.detail, SMALL)
    return [(wrapped(text, style, room, 14), style) for text, style in parts]
