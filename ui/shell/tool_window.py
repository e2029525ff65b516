"""A tool in a window of its own, beside whichever page is open."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from ui.shell.tab_view import TabView
from ui.widgets import STRETCH, button, column, fit_to_screen, label, row


class ToolWindow(QWidget):
    """As a tool window it keeps the main window's shortcuts, such as Undo."""

    def __init__(self, parent: QWidget, view: TabView) -> None:
        super().__init__(parent, Qt.WindowType.Tool)
        self.setWindowTitle(view.tab.page)
        page = view.page
        heading = row(label(view.tab.page, "title"), label(page.question, "muted"), STRETCH, page.status, spacing=14)
        heading.addWidget(button("Close", self.close))
        heading.setContentsMargins(10, 6, 10, 0)
        self.setLayout(column(heading, view, spacing=0))
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        fit_to_screen(self, 1060, 620)
