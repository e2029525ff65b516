"""The first thing that the window shows."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from ui.widgets import STRETCH, button, column, holder, label, row, tip


class StartPage(QWidget):
    open_wanted = Signal()
    demo_wanted = Signal()
    recent_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.open_button = button("Open a file…", self.open_wanted.emit, primary=True)
        self.demo_button = button("Try the demo", self.demo_wanted.emit)
        for each in (self.open_button, self.demo_button):
            each.setMinimumSize(150, 38)
        self.recent = QListWidget()
        self.recent.setAccessibleName("Recent files")
        self.recent.setFixedHeight(170)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        self._recent_section = holder(column(label("Recent", "heading"), self.recent))
        card = holder(
            column(
                label("Lifebasis", "display"),
                label("Mortality assumptions and valuations for UK pension schemes."),
                row(self.open_button, self.demo_button, STRETCH, spacing=10),
                label(
                    "Open a member spreadsheet, a job file or a saved project, or drop one on this window."
                    " Nothing leaves this computer.",
                    "muted",
                    wrap=True,
                ),
                self._recent_section,
                margin=36,
                spacing=16,
            ),
            "card",
        )
        card.setFixedWidth(620)
        self.setLayout(column(STRETCH, row(STRETCH, card, STRETCH), STRETCH))

    def show_recent(self, paths: list[Path]) -> None:
        self.recent.clear()
        for path in paths:
            item = QListWidgetItem(f"{path.name}   –   {path.parent}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(tip(str(path)))
        self._recent_section.setVisible(bool(paths))

    def _open_recent(self, item: QListWidgetItem) -> None:
        self.recent_wanted.emit(Path(item.data(Qt.ItemDataRole.UserRole)))
