"""A chart's scales, and the frame that they make on the page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calc.arrays import Floats
from models.formats import Format
from models.ticks import linear_labels, log_labels, with_room
from ui.report.page import END, LEFT, MIDDLE, RIGHT, Page
from ui.report.text import MUTED, RULE, SMALL, shortened, width_of, wrapped

_WIDEST_LABEL = 190.0
_MOST_STEPS = 8


@dataclass(frozen=True)
class Scale:
    """`ticks` gives the label at each place. Categories are at 0, 1, 2 and so on."""

    title: str
    low: float
    high: float
    ticks: dict[float, str]
    is_categories: bool = False


def category_scale(title: str, names: Sequence[str]) -> Scale:
    return Scale(title, -0.5, len(names) - 0.5, dict(enumerate(names)), is_categories=True)


def number_scale(title: str, format: Format, low: float, high: float, most: int = _MOST_STEPS) -> Scale:
    low, high = with_room(low, high, format)
    return Scale(title, low, high, linear_labels(low, high, most, format))


def log_scale(title: str, format: Format, low: float, high: float) -> Scale:
    """`low` and `high` are logarithms."""
    low, high = map(math.log10, with_room(10**low, 10**high, format))
    return Scale(title, low, high, log_labels(low, high, _MOST_STEPS, format))


def padded(values: Floats) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = (high - low) * 0.06
    return low - margin * (low != 0), high + margin


class Frame:
    """Draws two scales in the space given, and turns figures into places on the page."""

    def __init__(self, page: Page, top: float, height: float, across: Scale, up: Scale, *, grid: bool = True) -> None:
        self.page, self._across, self._up = page, across, up
        widest = min(max((width_of(label, SMALL) for label in up.ticks.values()), default=0), _WIDEST_LABEL) + 1
        titles = wrapped(up.title, SMALL, height - 30, 2)
        self.left, self.right = LEFT + widest + 6 + len(titles) * SMALL.leading + 4 * bool(titles), RIGHT - 12
        labels = self._labels_across()
        below = max(map(len, labels.values()), default=0) * SMALL.leading + 4 + 14 * bool(across.title)
        self.top, self.foot = top + 4, top + height - below
        for number, line in enumerate(titles):
            page.text(LEFT + 4 + number * SMALL.leading, (self.top + self.foot) / 2, line, SMALL, MIDDLE, turned=True)
        self._draw_up(widest, grid=grid and not up.is_categories)
        for tick, lines in labels.items():
            page.lines(self.x(tick), self.foot + 4, lines, SMALL, MIDDLE)
            if not across.is_categories:
                reach = self.top if up.is_categories else self.foot
                page.stroke([(self.x(tick), reach), (self.x(tick), self.foot + 3)], RULE)
        title = shortened(across.title, SMALL, self.right - self.left)
        page.text((self.left + self.right) / 2, top + height - 5, title, SMALL, MIDDLE)
        page.stroke([(self.left, self.foot), (self.right, self.foot)], MUTED)

    def x(self, value: Any) -> Any:
        scale = self._across
        return self.left + (value - scale.low) / (scale.high - scale.low) * (self.right - self.left)

    def y(self, value: Any) -> Any:
        return self.foot - (value - self._up.low) / (self._up.high - self._up.low) * (self.foot - self.top)

    def bar(self, across: tuple[float, float], up: tuple[float, float], colour: str) -> None:
        (left, right), (foot, top) = map(self.x, across), map(self.y, up)
        self.page.box(left, top, right - left, foot - top, colour)

    def _draw_up(self, widest: float, *, grid: bool) -> None:
        room = (self.foot - self.top) / max(len(self._up.ticks), 1)
        for tick, label in list(self._up.ticks.items())[:: math.ceil(SMALL.size / room)]:
            lines = wrapped(label, SMALL, widest, max(1, int(room / SMALL.leading)))
            self.page.lines(self.left - 6, self.y(tick) - len(lines) * SMALL.leading / 2, lines, SMALL, END)
            if grid:
                self.page.stroke([(self.left, self.y(tick)), (self.right, self.y(tick))], RULE, 0.4)

    def _labels_across(self) -> dict[float, list[str]]:
        """Every one, on several lines if need be; or every few, if even their words wouldn't fit."""
        ticks = self._across.ticks
        room = (self.right - self.left) / max(len(ticks), 1)
        longest = max((width_of(word, SMALL) for label in ticks.values() for word in label.split()), default=0)
        stride = math.ceil((min(longest, 60) + 4) / room) if len(ticks) > 12 else 1
        return {tick: wrapped(label, SMALL, room * stride - 3, 4) for tick, label in list(ticks.items())[::stride]}
