"""The line above the page that says which files an export wrote."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFrame

from ui.widgets import button, label, row, tip, tool_button


class WrittenNotice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._paths: Sequence[Path] = ()
        self.text = label("", wrap=True)
        self.open = button("Open", lambda: _open(*self._paths))
        self.folder = button("Show in folder", lambda: _open(self._paths[0].parent))
        layout = row(self.text, self.open, self.folder, tool_button("close", "Dismiss", self.hide))
        layout.setStretch(0, 1)
        layout.setContentsMargins(10, 2, 10, 2)
        self.setLayout(layout)
        self.hide()

    def show_written(self, paths: Sequence[Path]) -> None:
        self._paths = [path.absolute() for path in paths]
        self.text.setText(f"Wrote {', '.join(path.name for path in paths)}.")
        self.text.setToolTip(tip(f"In {self._paths[0].parent}"))
        self.show()


def _open(*paths: Path) -> None:
    for path in paths:
        QDesktopServices.openUrl(QUrl.fromLocalFile(path))
