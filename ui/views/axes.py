"""Chart axes whose ticks are written in the figures' own format."""

import html
import math
from collections.abc import Sequence
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QGuiApplication

from models import formats
from models.formats import Format

Ticks = list[tuple[float, list[float]]]

_MOST_LINES = 3


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Numbers, numbers plotted as their logarithms, or categories at 0, 1, 2 and so on."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=6, tickLength=0, hideOverlappingLabels=False)
        self.describe("", formats.TEXT, "#000000")

    def describe(
        self,
        title: str,
        format: Format,
        colour: str,
        *,
        categories: Sequence[str] = (),
        logarithmic: bool = False,
        mirrored: bool = False,
        wrapped: bool = False,
    ) -> None:
        """`wrapped` categories are all labelled, each on as many lines as it needs."""
        self._wrapped = wrapped
        self._format, self._categories, self._logarithmic, self._mirrored = format, categories, logarithmic, mirrored
        self.setPen(pg.mkPen(colour))
        self.setTextPen(pg.mkPen(colour))
        self.setLabel(html.escape(title), color=colour)
        self.showLabel(bool(title))
        if self.orientation == "bottom":
            self.setHeight(_MOST_LINES * QFontMetrics(QGuiApplication.font()).lineSpacing() + 12 if wrapped else None)
        self.picture = None

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        if size <= 0 or not high > low:
            return []
        if self._categories:
            metrics = QFontMetrics(QGuiApplication.font())
            if self._wrapped:
                self._room = int(size / len(self._categories)) - 4
                return [(1, list(range(len(self._categories))))]
            widest = min(max(map(metrics.horizontalAdvance, self._categories)), 150) + 8
            room = metrics.height() - 2 if self.orientation == "left" else widest
            stride = math.ceil(room * len(self._categories) / size)
            return [(1, list(range(0, len(self._categories), stride)))]
        if self._logarithmic and high - low > 0.7:
            steps = (1, 2, 5) if size / (high - low) > 70 else (1,)
            ticks = [power + math.log10(step) for power in range(math.floor(low), math.ceil(high)) for step in steps]
            return [(1, [tick for tick in ticks if low <= tick <= high])]
        if self._logarithmic:
            step, values = self._round_values(10**low, 10**high, size)
            return [(step, [math.log10(value) for value in values])]
        return [self._round_values(low, high, size)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._categories and self._wrapped:
            return [_on_lines(self._categories[int(value)], self._room) for value in values]
        if self._categories:
            return [_shortened(self._categories[int(value)]) for value in values]
        if self._logarithmic:
            return [self._text(10**value, min(spacing, 10**value)) for value in values]
        return [self._text(abs(value) if self._mirrored else value, spacing) for value in values]

    def _round_values(self, low: float, high: float, size: float) -> tuple[float, list[float]]:
        least = (high - low) * (36 if self.orientation == "left" else 64) / size
        if self._format.places == 0:
            least = max(least, 1 / self._format.scale)
        power = 10 ** math.floor(math.log10(least))
        step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least)
        return step, [step * number for number in range(math.ceil(low / step), math.floor(high / step) + 1)]

    def _text(self, value: float, step: float) -> str:
        format = formats.MILLIONS if self._format is formats.POUNDS and step >= 5e5 else self._format
        places = max(0, math.ceil(-math.log10(step * format.scale) - 1e-9))
        return replace(format, places=places).show(value)


def _on_lines(text: str, room: int) -> str:
    metrics = QFontMetrics(QGuiApplication.font())
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) == _MOST_LINES or metrics.horizontalAdvance(f"{lines[-1]} {word}") < room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, room) for line in lines)


def _shortened(text: str) -> str:
    return text if len(text) <= 22 else f"{text[:21]}…"
