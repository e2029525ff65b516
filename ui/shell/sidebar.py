"""The sidebar: the pages under their headings, then the tools and Export."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from ui.pages.places import SIDEBAR, TOOLS
from ui.widgets import button, column, icon, row

_ICON_COLOUR = "#b9cbdb"


class Sidebar(QFrame):
    page_chosen = Signal(str)
    tool_wanted = Signal(str)
    export_wanted = Signal()

    def __init__(self, icons: Mapping[str, str]) -> None:
        """`icons` has each page and tool in order, with the icon to use if the sidebar has none for it."""
        super().__init__()
        self.setObjectName("sidebar")
        self.setFixedWidth(150)
        self.pages = QListWidget()
        self.pages.setAccessibleName("Pages")
        self.pages.setIconSize(QSize(18, 18))
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._items: dict[str, QListWidgetItem] = {}
        above = ""
        for title in (title for title in icons if title not in TOOLS):
            heading, picture = SIDEBAR.get(title, ("More", icons[title]))
            if heading != above:
                self._add_heading(above := heading)
            self._items[title] = item = QListWidgetItem(icon(picture, _ICON_COLOUR), title, self.pages)
            item.setSizeHint(QSize(0, 29))
        self.pages.currentTextChanged.connect(self.page_chosen)

        self.tools = {title: button(title, partial(self.tool_wanted.emit, title)) for title in TOOLS}
        for title, each in self.tools.items():
            each.setObjectName("tool")
            each.setIcon(icon(icons[title], _ICON_COLOUR))
        export = row(button("Export…", self.export_wanted.emit, primary=True), margin=8)
        layout = column(self.pages, *self.tools.values(), export, spacing=0)
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def mark(self, title: str) -> None:
        self.pages.blockSignals(True)
        self.pages.setCurrentItem(self._items[title])
        self.pages.blockSignals(False)

    def _add_heading(self, text: str) -> None:
        item, font = QListWidgetItem(text.upper(), self.pages), self.pages.font()
        font.setPointSizeF(font.pointSizeF() * 0.8)
        font.setBold(True)
        item.setFont(font)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
        item.setSizeHint(QSize(0, 26))
