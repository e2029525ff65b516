"""Colours and styles, light and dark."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

THEMES = ("System", "Light", "Dark")
# Legible on both themes, so that icons needn't be redrawn.
ICON_COLOUR = "#77828f"


@dataclass(frozen=True)
class Colours:
    window: str
    card: str
    field: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    selection: str
    warning: str
    warning_text: str
    error: str


LIGHT = Colours(
    window="#f2f4f7",
    card="#ffffff",
    field="#ffffff",
    stripe="#f7f9fb",
    line="#d9dee5",
    text="#1c2733",
    muted="#586574",
    accent="#0b66a3",
    selection="#cfe5f5",
    warning="#fff3d6",
    warning_text="#5f4200",
    error="#b3261e",
)
DARK = Colours(
    window="#1a1f26",
    card="#242b34",
    field="#151a20",
    stripe="#29313b",
    line="#3b4551",
    text="#e6eaef",
    muted="#a3afbd",
    accent="#2f83c0",
    selection="#28506f",
    warning="#463a17",
    warning_text="#ffe2a0",
    error="#ff9d94",
)

# Thin lines of the deep blue are lost on a dark card. The sky blue rises with it, so that the two stay apart.
_ON_DARK = {"#0072B2": "#2489D6", "#56B4E9": "#B0DFFA"}

_STYLE = """
QFrame#card {{ background: {card}; border: 1px solid {line}; border-radius: 6px; }}
QFrame#strip {{ background: {card}; border-bottom: 1px solid {line}; }}
QFrame#banner {{ background: {warning}; }}
QFrame#notice {{ background: {selection}; }}
QFrame#veil {{ background: {veil}; }}
QFrame#rule {{ border-top: 1px solid {line}; }}
QLabel#section {{ font-size: 12pt; font-weight: 600; }}
QScrollArea {{ border: none; }}
QLabel#display {{ font-size: 30pt; font-weight: 600; }}
QLabel#title {{ font-size: 14pt; font-weight: 600; }}
QLabel#figure {{ font-size: 15pt; font-weight: 600; }}
QLabel#heading {{ font-weight: 600; }}
QLabel#muted, QLabel#figure:disabled {{ color: {muted}; }}
QLabel#error {{ color: {error}; }}
QLabel#warning {{ background: {warning}; color: {warning_text}; padding: 6px 10px; border-radius: 4px; }}
QPushButton#primary {{ background: {accent}; color: white; border: none; border-radius: 4px; padding: 7px 16px; }}
QPushButton#primary:hover, QPushButton#primary:focus {{ background: #094f7e; }}
QPushButton#primary:disabled {{ background: {line}; color: {muted}; }}
QFrame#sidebar {{ background: #16324a; }}
QFrame#sidebar QListWidget {{ background: transparent; border: none; outline: none; color: #d5e0ea; }}
QFrame#sidebar QListWidget::item {{ padding: 0 8px; border-left: 3px solid transparent; }}
QFrame#sidebar QListWidget::item:hover {{ background: #1d405e; }}
QFrame#sidebar QListWidget::item:selected {{ background: #245075; color: white; border-left-color: #56b4e9; }}
QFrame#sidebar QListWidget::item:focus {{ border-left-color: #e69f00; }}
QFrame#sidebar QListWidget::item:disabled {{ background: transparent; color: #8fa9bf; }}
QFileDialog QFrame#sidebar {{ background: {field}; }}
QPushButton#tool {{ color: #d5e0ea; border: none; padding: 6px 13px; text-align: left; }}
QPushButton#tool:hover, QPushButton#tool:focus {{ background: #245075; }}
QTabBar#pages::tab {{ color: {muted}; border: none; border-bottom: 2px solid transparent; padding: 5px 9px; }}
QTabBar#pages::tab:hover {{ color: {text}; border-bottom-color: {line}; }}
QTabBar#pages::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QCheckBox::indicator:unchecked, QListWidget::indicator:unchecked {{
    width: 12px; height: 12px; background: {field}; border: 1px solid {muted}; border-radius: 2px;
}}
QCheckBox::indicator:unchecked:focus {{ background: {selection}; border-color: {accent}; }}
QToolButton#segment {{ color: {muted}; border: 1px solid {line}; border-radius: 4px; padding: 2px 5px; }}
QToolButton#segment:checked {{ color: {text}; background: {selection}; }}
QToolButton#segment:hover, QToolButton#segment:focus {{ border-color: {accent}; }}
QScrollBar {{ background: transparent; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar::handle {{ background: #8077828f; border-radius: 4px; margin: 2px; min-width: 8px; min-height: 8px; }}
QScrollBar::handle:vertical {{ min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QAbstractScrollArea::corner {{ background: transparent; border: none; }}
QTableView {{ background: {card}; border: none; }}
QTableView::item {{ padding: 0 5px; }}
QCalendarWidget QTableView::item {{ padding: 0; }}
QTableView::item:selected {{ background: {selection}; color: {text}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QHeaderView {{ background: {card}; }}
QHeaderView::section {{
    background: {card}; color: {muted}; border: none; border-bottom: 1px solid {line}; padding: 3px 7px;
}}
"""


def colours() -> Colours:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def legible(colour: str) -> str:
    """A chart's colour on the theme in use."""
    return _ON_DARK.get(colour, colour) if colours() is DARK else colour


def apply_theme(theme: str, window: QWidget) -> None:
    """The style sheet is the window's. As the application's, it would restyle a form at each step of its building."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if theme == "Dark" or (theme == "System" and system_is_dark) else LIGHT
    style = _STYLE.format(**asdict(chosen), veil=f"#a6{chosen.card[1:]}")
    if window.styleSheet() != style:
        if application.style().name() != "fusion":
            application.setStyle("Fusion")
        application.setPalette(_palette(chosen))
        window.setStyleSheet(style)


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.card), QColor(chosen.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for roles, colour in (
        (texts, chosen.text),
        ((role.Base,), chosen.field),
        ((role.ToolTipBase,), chosen.card),
        ((role.AlternateBase,), chosen.stripe),
        ((role.Highlight,), chosen.selection),
        ((role.Link, role.Accent), chosen.accent if chosen is LIGHT else "#7cc0f0"),
        ((role.PlaceholderText,), chosen.muted),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(ICON_COLOUR))
    return palette
