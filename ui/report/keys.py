"""The key beneath a chart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from models.result import Mark
from ui.report.page import LEFT, MEASURE, RIGHT, Page
from ui.report.text import SMALL, shortened, width_of

_SAMPLE, _LINE = 16.0, 13.0


@dataclass(frozen=True)
class Key:
    """With no `mark`, it is words alone. `opacity` is a band's."""

    label: str
    colour: str = ""
    mark: Mark | None = None
    opacity: float = 1


def key_height(keys: Sequence[Key]) -> float:
    return max((y + _LINE / 2 for _, y, _ in _placed(keys)), default=0)


def write_key(page: Page, top: float, keys: Sequence[Key]) -> float:
    """Returns where it ends."""
    for key, (x, down, label) in zip(keys, _placed(keys), strict=True):
        y, end = top + down, x + _SAMPLE
        if key.mark in (Mark.BARS, Mark.BAND):
            corners = [(x + 5, y - 4), (end, y - 4), (end, y + 4), (x + 5, y + 4)]
            page.shade(corners, key.colour, key.opacity if key.mark is Mark.BAND else 1)
        if key.mark in (Mark.LINE, Mark.DASHED, Mark.LINE_AND_POINTS):
            page.stroke([(x, y), (end, y)], key.colour, 1.4, dashed=key.mark is Mark.DASHED)
        if key.mark in (Mark.POINTS, Mark.LINE_AND_POINTS):
            page.dots([(x + _SAMPLE / 2, y, 2.2)], key.colour)
        page.text(end + 4, y, label, SMALL)
    return top + key_height(keys)


def _placed(keys: Sequence[Key]) -> Iterator[tuple[float, float, str]]:
    x, y = LEFT, 10.0
    for key in keys:
        label = shortened(key.label, SMALL, MEASURE - _SAMPLE - 5)
        width = _SAMPLE + 4 + width_of(label, SMALL)
        if x + width > RIGHT:
            x, y = LEFT, y + _LINE
        yield x, y, label
        x += width + 12
