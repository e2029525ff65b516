"""Icons, drawn from the SVG files in `resources/icons`. An icon font would be blocked on a locked-down laptop."""

from functools import cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from resources import FOLDER

_DISABLED_OPACITY = 0.28


@cache
def _drawing(name: str, colour: str) -> bytes:
    return (FOLDER / "icons" / f"{name}.svg").read_bytes().replace(b"<path ", f'<path fill="{colour}" '.encode())


class SvgIcon(QIconEngine):
    """Drawn afresh at each size, so that it is sharp at any scaling of the screen."""

    def __init__(self, name: str, colour: str) -> None:
        super().__init__()
        self._name, self._colour = name, colour
        self._renderer = QSvgRenderer(_drawing(name, colour))
        self._renderer.setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)

    def clone(self) -> QIconEngine:
        return SvgIcon(self._name, self._colour)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, _state: QIcon.State) -> None:
        painter.save()
        if mode == QIcon.Mode.Disabled:
            painter.setOpacity(_DISABLED_OPACITY)
        self._renderer.render(painter, QRectF(rect))
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        if not picture.isNull():
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                self.paint(painter, picture.rect(), mode, state)
        return picture
