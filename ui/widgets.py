"""Small building blocks. Text given to them is always shown as plain text."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QMargins, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ui.icons import SvgIcon
from ui.theme import ICON_COLOUR

STRETCH = None
VIEWING, EDITING = "viewing", "editing"
_Widget = TypeVar("_Widget", bound=QWidget)
Item = QWidget | QLayout | None
# The title bar and borders, whose true size isn't known until the window is shown.
_WINDOW_FRAME = QMargins(4, 32, 4, 8)


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` is one of the label names in the theme."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    return widget


def set_message(widget: QLabel, text: str) -> None:
    """A label that takes no room while it has nothing to say."""
    widget.setText(text)
    widget.setVisible(bool(text))


def message_label(style: str) -> QLabel:
    widget = label("", style, wrap=True)
    widget.hide()
    return widget


def tip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def icon(name: str, colour: str = ICON_COLOUR) -> QIcon:
    """`name` is that of a file in `resources/icons`."""
    return QIcon(SvgIcon(name, colour))


def button(text: str, action: Callable[[], object], *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setObjectName("primary" if primary else "")
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def tool_button(icon_name: str, text: str, action: Callable[[], object]) -> QToolButton:
    widget = QToolButton()
    widget.setIcon(icon(icon_name))
    widget.setAutoRaise(True)
    widget.setToolTip(text)
    widget.setAccessibleName(text)
    widget.clicked.connect(lambda: action())
    return widget


def viewing(widget: _Widget) -> _Widget:
    """Mark a control, or a holder of them, as changing nothing that is signed. It then works in a locked project."""
    widget.setProperty(VIEWING, True)
    return widget


def editing(widget: _Widget) -> _Widget:
    """Mark a tool button as one that changes the scheme. It is then off in a locked project."""
    widget.setProperty(EDITING, True)
    return widget


def row(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def holder(layout: QLayout, style: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(style)
    frame.setLayout(layout)
    return frame


def tab_of(panel: QWidget) -> QFrame:
    """A panel at the top of a tab, clear of its edge."""
    layout = column(panel, STRETCH)
    layout.setContentsMargins(0, 8, 0, 0)
    return holder(layout)


class Choice(QComboBox):
    """Under the wheel the page scrolls, and the choice stays as it is."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def tab_next_to(before: QWidget, added: QWidget) -> None:
    """Qt puts fields that are added later at the end of the Tab order, wherever they stand."""
    for each in added.findChildren(QWidget):
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus and not each.focusProxy() and each.window() is added.window():
            QWidget.setTabOrder(before, each)
            before = each


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


class Scroller(QWidget):
    """Scrolls its content, until it is unrolled to its full height within something else that scrolls."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.content, self._area = content, scrolling(content)
        self._layout = column(self._area)
        self.setLayout(self._layout)

    def unroll(self) -> None:
        self._area.takeWidget()
        self._area.hide()
        self._layout.addWidget(self.content)


def fit_to_screen(window: QWidget, width: int, height: int) -> None:
    """Give a window this size, or as much of it as its screen has room for."""
    room = (window.parentWidget() or window).screen().availableSize().shrunkBy(_WINDOW_FRAME)
    window.resize(room.boundedTo(QSize(width, height)))


class Fold(QWidget):
    """A heading that opens to show `content`, and counts the settings in it that have been changed."""

    def __init__(self, text: str, content: QWidget) -> None:
        super().__init__()
        self._text, self._content = text, content
        self.heading = QToolButton(autoRaise=True)
        self.heading.setCheckable(True)
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.toggled.connect(self._show_open)
        self.setLayout(column(self.heading, content, spacing=2))
        self.set_changed(0)
        self._show_open(False)

    def set_changed(self, count: int) -> None:
        self.heading.setText(f"{self._text} ({count} set)" if count else self._text)

    def _show_open(self, is_open: bool) -> None:
        self.heading.setIcon(icon("chevron-down" if is_open else "chevron-right"))
        self._content.setVisible(is_open)


def message_box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget, title: str, text: str, details: str = "") -> None:
    """`details` are those of a fault of ours. While one fault is on show, others join it."""
    for shown in parent.window().findChildren(QMessageBox) if details else ():
        if shown.isVisible() and shown.detailedText():
            if details not in shown.detailedText():
                shown.setDetailedText(f"{shown.detailedText()}\n\n{title}\n{details}")
            return
    box = message_box(parent, title, text)
    if details:
        _offer_details(box, details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _offer_details(box: QMessageBox, details: str) -> None:
    box.setDetailedText(details)
    box.setInformativeText("The details say where in the program it happened. They hold no member data.")
    copy = box.addButton("Copy details", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.disconnect()  # or it would close the box
    copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(box.detailedText()))
    box.setDefaultButton(QMessageBox.StandardButton.Ok)
    box.setEscapeButton(QMessageBox.StandardButton.Ok)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout
