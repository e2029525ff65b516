"""The line above every page that points to the warnings, while any is open."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from models import formats
from models.analyses.warnings.warning_list import Entry, open_warnings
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

    def _check(self) -> None:
        self.runner.start(partial(open_warnings, self._document.scheme), self._show, self._fail)

    def _show(self, entries: list[Entry]) -> None:
        self.setVisible(bool(entries))
        if entries:
            count = formats.counted(len(entries), "warning is", "warnings are")
            self.text.setText(f"{count} open, about the data or the settings. {_largest(entries[0])}".strip())
            self.text.setToolTip(tip(entries[0].in_words))

    def _fail(self, error: Exception) -> None:
        self.text.setText("The data and the settings could not be checked for warnings.")
        self.show()


def _largest(entry: Entry) -> str:
    return f"The largest puts about {entry.rough_pounds} of liability in doubt." if entry.size else ""
