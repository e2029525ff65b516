"""A page as a list of marks, which can be painted into the PDF or the preview. Places are in points."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from ui.report.text import MAGNIFIED, Style, printable, width_of

WIDTH, HEIGHT = 595.0, 842.0
LEFT, RIGHT, TOP, BOTTOM = 56.0, 539.0, 68.0, 780.0
MEASURE = RIGHT - LEFT
# The share of a text's width that lies before its place.
START, MIDDLE, END = 0.0, 0.5, 1.0

Points = Iterable[tuple[float, float]]


class Link(NamedTuple):
    """A strip across the page, which leads to a point `down` the page at `place`."""

    top: float
    foot: float
    place: int
    down: float


class Page:
    """`bookmarks` holds each one's title and how far down it is."""

    def __init__(self) -> None:
        self._marks: list[Callable[[QPainter], object]] = []
        self.words: list[str] = []
        self.bookmarks: list[tuple[str, float]] = []
        self.links: list[Link] = []

    def paint(self, painter: QPainter) -> None:
        scale = painter.device().width() / painter.device().devicePixelRatio() / WIDTH
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        for mark in self._marks:
            painter.save()
            painter.scale(scale, scale)
            mark(painter)
            painter.restore()

    def text(self, x: float, y: float, text: str, style: Style, align: float = START, *, turned: bool = False) -> None:
        """`y` is the middle of the line. Turned text reads upwards."""
        start = QPointF(-align * width_of(text, style), style.size * 0.33) * MAGNIFIED

        def draw(painter: QPainter) -> None:
            painter.translate(x, y)
            painter.rotate(-90 * turned)
            painter.scale(1 / MAGNIFIED, 1 / MAGNIFIED)
            painter.setFont(style.font())
            painter.setPen(QColor(style.colour))
            painter.drawText(start, printable(text))

        self._marks.append(draw)
        self.words.append(text)

    def lines(self, x: float, top: float, lines: Sequence[str], style: Style, align: float = START) -> float:
        """Returns where they end."""
        for number, line in enumerate(lines):
            self.text(x, top + (number + 0.5) * style.leading, line, style, align)
        return top + len(lines) * style.leading

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._marks.append(lambda painter: painter.fillRect(QRectF(x, y, width, height).normalized(), QColor(colour)))

    def rule(self, y: float, colour: str, width: float = 0.5) -> None:
        self.stroke([(LEFT, y), (RIGHT, y)], colour, width)

    def stroke(self, points: Points, colour: str, width: float = 0.5, *, dashed: bool = False) -> None:
        pen = QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        line = _polygon(points)

        def draw(painter: QPainter) -> None:
            painter.setPen(pen)
            painter.drawPolyline(line)

        self._marks.append(draw)

    def shade(self, points: Points, colour: str, opacity: float) -> None:
        outline = _polygon(points)
        self._fill(colour, opacity, lambda painter: painter.drawPolygon(outline))

    def dots(self, dots: Iterable[tuple[float, float, float]], colour: str, opacity: float = 1) -> None:
        """Each is a centre and a radius."""
        circles = [QRectF(x - radius, y - radius, 2 * radius, 2 * radius) for x, y, radius in dots]
        self._fill(colour, opacity, lambda painter: [painter.drawEllipse(circle) for circle in circles])

    def picture(self, area: QRectF, image: QImage, *, smooth: bool = True) -> None:
        def draw(painter: QPainter) -> None:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
            painter.drawImage(area, image)

        self._marks.append(draw)

    def _fill(self, colour: str, opacity: float, shape: Callable[[QPainter], object]) -> None:
        def draw(painter: QPainter) -> None:
            fill = QColor(colour)
            fill.setAlphaF(opacity)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(fill)
            shape(painter)

        self._marks.append(draw)


def _polygon(points: Points) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])
