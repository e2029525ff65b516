"""The report's pages, one under another, painted as they come into view."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from ui.report.page import HEIGHT, WIDTH, Page

_GAP = 14
_DESK = "#8a94a0"


class Preview(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the report")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.pages: Sequence[Page] = ()
        self._in_view: dict[int, QImage] = {}

    def show_pages(self, pages: Sequence[Page]) -> None:
        self.pages, self._in_view = pages, {}
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, self._place(len(pages)).top() - height))
        bar.setPageStep(height)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self.pages)

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self.viewport().rect().translated(0, self.verticalScrollBar().value())
        numbers = [number for number in range(len(self.pages)) if self._place(number).intersects(view)]
        self._in_view = {n: self._in_view[n] if n in self._in_view else self._picture(n) for n in numbers}
        with QPainter(self.viewport()) as painter:
            painter.translate(0, -view.top())
            painter.fillRect(view, _DESK)
            for number, picture in self._in_view.items():
                painter.drawImage(self._place(number), picture)

    def _place(self, number: int) -> QRect:
        width = max(self.viewport().width() - 2 * _GAP, 100)
        height = round(width * HEIGHT / WIDTH)
        return QRect(_GAP, _GAP + number * (height + _GAP), width, height)

    def _picture(self, number: int) -> QImage:
        picture = QImage(self._place(number).size() * self.devicePixelRatio(), QImage.Format.Format_RGB32)
        picture.fill(Qt.GlobalColor.white)
        with QPainter(picture) as painter:
            self.pages[number].paint(painter)
        return picture
