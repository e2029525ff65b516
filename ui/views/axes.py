"""Chart axes whose ticks are written in the figures' own format."""

import html
import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QGuiApplication

from models import formats
from models.formats import Format
from models.ticks import linear_labels, log_labels

_MOST_LINES = 3
_LONG, _MOST_LETTERS, _MOST_WRAPPED = 22, 28, 10


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Numbers, numbers plotted as their logarithms, or categories at 0, 1, 2 and so on."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=6, tickLength=0, hideOverlappingLabels=False)
        self._labels: dict[float, str] = {}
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

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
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
        choose = log_labels if self._logarithmic else linear_labels
        self._labels = choose(low, high, size / (36 if self.orientation == "left" else 64), self._format)
        return [(1, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._categories and self._wrapped:
            return [_on_lines(self._categories[int(value)], self._room) for value in values]
        if self._categories:
            return [_shortened(self._categories[int(value)]) for value in values]
        return [self._labels[value].lstrip("−") if self._mirrored else self._labels[value] for value in values]


def are_few_and_long(categories: Sequence[str]) -> bool:
    """They are then better wrapped than cut short."""
    return len(categories) <= _MOST_WRAPPED and any(len(each) > _LONG for each in categories)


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
    return text if len(text) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS - 1]}…"
