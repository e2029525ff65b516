"""Showing that work is under way, once it has lasted longer than a blink."""

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from models.qt.runner import Runner
from ui.widgets import button, label, row

BLINK_MS = 200
_LARGER_THAN_ANY_PAGE = QSize(30_000, 30_000)


class Fader(QTimer):
    """Veils a widget whose figures are out of date. An opacity effect would leave old pages painted underneath."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget, singleShot=True, interval=BLINK_MS)
        self._veil = QFrame(widget)
        self._veil.setObjectName("veil")
        self._veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._veil.resize(_LARGER_THAN_ANY_PAGE)  # so that it needn't follow the widget's size
        self._veil.hide()
        self.timeout.connect(self._veil.raise_)
        self.timeout.connect(self._veil.show)

    @property
    def faded(self) -> bool:
        return not self._veil.isHidden()

    def set_stale(self, stale: bool) -> None:
        if not stale:
            self.stop()
            self._veil.hide()
        elif not self.isActive():
            self.start()


class BusyBar(QWidget):
    """Progress and Cancel for a runner."""

    cancelled = Signal()

    def __init__(self, runner: Runner, text: str = "Calculating…") -> None:
        super().__init__()
        self._runner = runner
        self.text, self._bar = label(text), QProgressBar(textVisible=False)
        self._bar.setFixedSize(160, 10)
        self.setLayout(row(self.text, self._bar, button("Cancel", self.cancel)))
        self.hide()
        self._delay = QTimer(self, singleShot=True, interval=2 * BLINK_MS)
        self._delay.timeout.connect(self.show)
        runner.busy_changed.connect(self._follow)
        runner.progressed.connect(self._advance)

    def cancel(self) -> None:
        self._runner.cancel()
        self.cancelled.emit()

    def _follow(self, busy: bool) -> None:
        self._bar.setRange(0, 0)
        if busy:
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()

    def _advance(self, share: float) -> None:
        self._bar.setRange(0, 100)
        self._bar.setValue(round(share * 100))
