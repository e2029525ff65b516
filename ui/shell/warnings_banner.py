"""The line above every page that names the largest warning, while any is open."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy

from models import formats
from models.analyses.warnings.warning_list import Entry, open_warnings
from models.exports.wording import for_trustees
from models.qt.document import Document
from models.qt.runner import Runner
from ui.widgets import button, label, row, tip

# The page's own figures come first, and a run of edits is checked only once.
PAUSE_MS = 400


class WarningsBanner(QFrame):
    list_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._document, self.runner = document, Runner(self)
        self._line = ""
        self.text, self.button = label("", "warning"), button("Show warnings", self.list_wanted.emit)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(self.text, self.button)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 1, 10, 1)
        self.setLayout(layout)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self.hide()

    def check_soon(self) -> None:
        self._pause.start()

    def cancel(self) -> None:
        self._pause.stop()
        self.runner.cancel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._say(self._line)

    def _say(self, line: str) -> None:
        self._line, room = line, self.text.contentsRect().width() - 10
        self.text.setText(self.text.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, room))

    def _check(self) -> None:
        self.runner.start(partial(open_warnings, self._document.scheme), self._show, self._fail)

    def _show(self, entries: list[Entry]) -> None:
        self.setVisible(bool(entries))
        if entries:
            self._say(_in_brief(entries))
            self.text.setToolTip(tip(entries[0].in_words))

    def _fail(self, error: Exception) -> None:
        self._say("The data and the settings could not be checked for warnings.")
        self.show()


def _in_brief(entries: list[Entry]) -> str:
    first, count = entries[0], formats.counted(len(entries), "warning is", "warnings are")
    which = "" if len(entries) == 1 else ". The largest" if first.size else ". The first"
    size = f" (about {first.rough_pounds})" if first.size else ""
    return f"{count} open{which}{size}: {for_trustees(first.text) or first.text}"
