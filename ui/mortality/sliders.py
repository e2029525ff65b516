"""A slider for a percentage, with a band behind it."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSlider, QStyle, QStyleOptionSlider

from models.result import PALETTE

_BAND_COLOUR, _BAND_OPACITY = PALETTE[2], 0.35


class PercentSlider(QSlider):
    """Moves in steps of `step`. It runs from `low` to `high`, or further if the value lies outside them."""

    moved = Signal(float)

    def __init__(self, name: str, low: float, high: float, step: float) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._low, self._high, self._step = low, high, step
        self.band: tuple[float, float] | None = None
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPageStep(5)
        self.setMinimumHeight(20)
        self.valueChanged.connect(lambda steps: self.moved.emit(round(steps * step, 8)))

    def show_value(self, value: float) -> None:
        if not self.isSliderDown():
            self.blockSignals(True)
            self.setRange(round(min(self._low, value) / self._step), round(max(self._high, value) / self._step))
            self.setValue(round(value / self._step))
            self.blockSignals(False)

    def show_band(self, band: tuple[float, float] | None) -> None:
        self.band = band
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls instead

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.band:
            option = QStyleOptionSlider()
            self.initStyleOption(option)
            handle = self.style().subControlRect(
                QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle, self
            )
            shares = ((end / self._step - self.minimum()) / (self.maximum() - self.minimum()) for end in self.band)
            left, right = (handle.width() / 2 + share * (self.width() - handle.width()) for share in shares)
            colour = QColor(_BAND_COLOUR)
            colour.setAlphaF(_BAND_OPACITY)
            with QPainter(self) as painter:
                painter.fillRect(QRectF(left, 0, right - left, self.height()), colour)
        super().paintEvent(event)
