"""The line above every page that counts the placeholders and names the largest warning, while there are any."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy

from models import formats
from models.analyses.settings.placeholders import placeholders_in_force
from models.analyses.warnings.warning_list import Entry, open_warnings
from models.exports.wording import for_trustees
from models.qt.document import Document
from models.qt.runner import Runner
from ui.widgets import button, label, row, tip

# The page's own figures come first, and a run of edits is checked only once.
PAUSE_MS = 400


class WarningsBanner(QFrame):
    list_wanted = Signal()
    placeholders_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._document, self.runner = document, Runner(self)
        self._placeholders, self._warning, self._in_full = 0, "", ""
        self.placeholders_button = button("Show placeholders", self.placeholders_wanted.emit)
        self.text, self.button = label("", "warning"), button("Show warnings", self.list_wanted.emit)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._line = layout = row(self.text, self.placeholders_button, self.button)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 1, 10, 1)
        self.setLayout(layout)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self.hide()

    def count_placeholders(self) -> None:
        self._placeholders = len(placeholders_in_force(self._document.scheme))
        self._refresh()

    def check_soon(self) -> None:
        self._pause.start()

    def cancel(self) -> None:
        self._pause.stop()
        self.runner.cancel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._write_line()

    def _refresh(self) -> None:
        self.placeholders_button.setVisible(bool(self._placeholders))
        self.button.setVisible(bool(self._warning))
        self.setVisible(bool(self._placeholders or self._warning))
        self._line.activate()
        self._write_line()

    def _write_line(self) -> None:
        brief = in_full = ""
        if self._placeholders:
            count = formats.counted(self._placeholders, "placeholder is", "placeholders are")
            brief = f"{count} left from a starter basis."
            in_full = f"{brief} Enter your own before relying on any figure."
        line = f"{brief} {self._warning}".strip() if self._warning else in_full
        room = self.text.contentsRect().width() - 10
        self.text.setText(self.text.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, room))
        self.text.setToolTip(tip(f"{in_full} {self._in_full}".strip()))

    def _check(self) -> None:
        self.runner.start(partial(open_warnings, self._document.scheme), self._show, self._fail)

    def _show(self, entries: list[Entry]) -> None:
        self._warning, self._in_full = (_in_brief(entries), entries[0].in_words) if entries else ("", "")
        self._refresh()

    def _fail(self, error: Exception) -> None:
        self._warning = self._in_full = "The data and the settings could not be checked for warnings."
        self._refresh()


def _in_brief(entries: list[Entry]) -> str:
    first, count = entries[0], formats.counted(len(entries), "warning is", "warnings are")
    which = "" if len(entries) == 1 else ". The largest" if first.size else ". The first"
    size = f" (about {first.rough_pounds})" if first.size else ""
    return f"{count} open{which}{size}: {for_trustees(first.text) or first.text}"
