"""The grid of groups on the screen: two lines to a cell, editing in place, copying and pasting."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelectionModel,
    QModelIndex,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QFontMetrics, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QLineEdit,
    QSizePolicy,
    QStyle,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from calc.caching import constant
from models.errors import InputError
from models.qt.group_grid import HEADINGS, KEYS, GroupGrid, block_in, side_of
from models.qt.mortality_editor import MortalityEditor
from models.qt.table_model import Index
from models.scheme.library import Missing
from models.scheme.mortality.apci import BUILT_IN_YEARS
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.rates import every_grid, every_table
from models.scheme.mortality.sexes import sex_of
from models.scheme.mortality_cells import CELLS, CellError
from ui.forms.pasting import PastingCells
from ui.theme import ICON_COLOUR, colours

_PADDING = 8
_WIDEST = 190
_Trigger = QAbstractItemView.EditTrigger
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus


@constant
def _ink(colour: str, opacity: float = 1) -> QColor:
    ink = QColor(colour)
    ink.setAlphaF(opacity)
    return ink


@lru_cache(512)
def _fitted(words: str, font: QFont, room: int) -> str:
    return QFontMetrics(font).elidedText(words, Qt.TextElideMode.ElideRight, room)


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line


class _Cells(PastingCells):
    def __init__(self, view: "GridView") -> None:
        super().__init__(view, view.paste)
        self._grid, self._cursor = view.grid, view.currentIndex
        self._plain, self._strong, self._small = (QFont(view.font()) for _ in range(3))
        self._strong.setWeight(QFont.Weight.DemiBold)
        self._small.setPointSizeF(view.font().pointSizeF() * 0.88)
        self._line = QFontMetrics(self._plain).height() + 4
        self.height = self._line + QFontMetrics(self._small).height() + 3

    def width_of(self, key: str) -> int:
        upper, lower = QFontMetrics(self._strong), QFontMetrics(self._small)
        lines = [self._grid.lines(place, key) for place in range(len(self._grid.rows))]
        widths = [max(upper.horizontalAdvance(text), lower.horizontalAdvance(below)) for text, below in lines]
        return max(min(_WIDEST, max(widths)), QFontMetrics(self._plain).horizontalAdvance(HEADINGS[key])) + 2 * _PADDING

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """It runs for every cell after each edit, beside the valuation, so it makes few calls into Qt."""
        grid, theme, place, key, state = self._grid, colours(), index.row(), KEYS[index.column()], option.state
        cell, (text, below) = option.rect, grid.lines(place, key)
        left, top, width, height = cell.x(), cell.y(), cell.width(), cell.height()
        selected = _SELECTED in state
        if selected or place == self._cursor().row():
            painter.fillRect(left, top, width, height, _ink(theme.selection, 1 if selected else 0.4))
        painter.fillRect(left, top + height - 1, width, 1, _ink(theme.line))
        if grid.is_editable(key):
            painter.setBrush(_ink(theme.selection if selected else theme.field))
            painter.setPen(_ink(theme.accent if _FOCUSED in state else theme.line))
            painter.drawRect(left + 3, top + 2, width - 7, self._line - 1)
        colour = theme.error if (place, key) in grid.refused else ICON_COLOUR if key in grid.stale else theme.text
        upper = self._strong if key in ("group", "now", "later", "effect") else self._plain
        room, side = width + 1 - 2 * _PADDING, side_of(key)
        for words, font, ink, down, tall in (
            (text, upper, colour, 2, self._line),
            (below, self._small, theme.muted, self._line + 1, height - self._line - 2),
        ):
            if words:
                painter.setFont(font)
                painter.setPen(_ink(ink))
                painter.drawText(left + _PADDING, top + down, room, tall, side, _fitted(words, font, room))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        key, library = KEYS[index.column()], self._grid.scheme.library
        if key not in ("table", "improvement"):
            return QLineEdit(parent, alignment=side_of(key))
        editor = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=18)
        editor.setCompleter(None)  # type: ignore[arg-type]  # it would turn S1PMA, as typed, into S1PMA_L
        if key == "table":
            editor.addItems([table.name for table in every_table(library)])
        else:
            sex = sex_of(self._grid.rows[index.row()].new)
            own = [f"EW_{year}_{each}" for year in reversed(BUILT_IN_YEARS) for each in sex or "MF"]
            editor.addItems(["None", "Flat", "92 series", *(grid.name for grid in every_grid(library)), *own])
        editor.activated.connect(lambda: QTimer.singleShot(0, editor, lambda: self._finish(editor)))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not editor.property("filled"):  # figures that arrive later must not wipe out the typing
            editor.setProperty("filled", True)
            if isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findText(index.data()))
            line = _line_of(editor)
            line.setText(index.data())
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Opening a cell and leaving it is no entry."""
        line = _line_of(editor)
        if line.isModified() or line.text() != index.data():
            model.setData(index, line.text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(2, 1, -2, self._line + 4 - option.rect.height()))

    def _finish(self, editor: QWidget) -> None:
        """A choice from the list needs no Enter. If Enter made it, the editor has closed already."""
        if editor.isVisible():
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)


class GridView(QTableView):
    """`answered` gives the reason why an edit was refused, or None once one has been made."""

    group_chosen = Signal()
    answered = Signal(object)

    def __init__(self, editor: MortalityEditor) -> None:
        super().__init__()
        self._editor, self.grid = editor, GroupGrid(editor.document.scheme, self)
        self._cells = _Cells(self)
        self.setModel(self.grid)
        self.setItemDelegate(self._cells)
        self.setAccessibleName("Groups")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(
            _Trigger.DoubleClicked | _Trigger.SelectedClicked | _Trigger.EditKeyPressed | _Trigger.AnyKeyPressed
        )
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self._cells.height)
        self.horizontalHeader().setHighlightSections(False)
        self._room = 0
        # What a refused entry named that has yet to be imported, and the entry, to be made once it has been.
        self.missing: Missing | None = None
        self._again: Callable[[], object] = lambda: None
        self.grid.typed.connect(self._enter)
        self.selectionModel().currentRowChanged.connect(self._follow_row)

    @property
    def group(self) -> str:
        """The one that the cursor is in, or at first the largest."""
        place = self.currentIndex().row()
        return (self.grid.rows[place] if place >= 0 else max(self.grid.rows, key=lambda row: row.lives)).name

    def refresh(self) -> None:
        chosen = self.group
        if self.missing and self._editor.document.scheme.library != self.grid.scheme.library:
            QTimer.singleShot(0, self, self._again)  # once the import is in the history
        self.missing = None
        self.grid.show_scheme(self._editor.document.scheme)
        if not self.currentIndex().isValid():
            self.choose(chosen if chosen in (row.name for row in self.grid.rows) else self.group)
        self.share_width()
        self.updateGeometry()

    def choose(self, group: str) -> None:
        place = [row.name for row in self.grid.rows].index(group)
        self.selectionModel().setCurrentIndex(self.grid.index(place, 0), QItemSelectionModel.SelectionFlag.Clear)

    def keep_within(self, height: int) -> None:
        self._room = height
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        heading, each = self.horizontalHeader().sizeHint().height(), self._cells.height
        rows = min(len(self.grid.rows), max(2, (self._room - heading) // each))
        return QSize(600, heading + rows * each + self.horizontalScrollBar().isVisible() * 12)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def share_width(self) -> None:
        widths = [self._cells.width_of(key) for key in KEYS]
        spare = max(0, self.viewport().width() - sum(widths)) // len(widths)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + spare)

    def copy(self) -> None:
        cells = self.selectedIndexes() or [self.currentIndex()]
        rows, columns = sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
        QGuiApplication.clipboard().setText(self.grid.as_text(rows, [KEYS[column] for column in columns]))

    def paste(self) -> None:
        """One cell fills the selected rows. A block starts at the top left of the selection."""
        block, cells = block_in(QGuiApplication.clipboard().text()), self.selectedIndexes() or [self.currentIndex()]
        top, left = min(cell.row() for cell in cells), min(cell.column() for cell in cells)
        if [len(line) for line in block] == [1] and KEYS[left] in CELLS:
            self._enter(top, KEYS[left], block[0][0])
        elif block:
            self._attempt("mortality", lambda: self.grid.read_block(top, left, block))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_editing = self.state() == QAbstractItemView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not is_editing:
            self.edit(self.currentIndex(), _Trigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.share_width()

    def _follow_row(self, current: QModelIndex) -> None:
        self.viewport().update()
        if current.isValid():
            self.group_chosen.emit()

    def _enter(self, place: int, key: str, text: str) -> None:
        selected = sorted({cell.row() for cell in self.selectedIndexes()})
        places = selected if place in selected else [place]
        if not self._attempt(HEADINGS[key].lower(), lambda: self.grid.read_entry(places, key, text)):
            self.grid.keep_refused(place, key, text)

    def _attempt(self, what: str, read: Callable[[], dict[str, Assumption]]) -> bool:
        self.grid.show_scheme(self._editor.document.scheme)
        self.missing, self._again = None, lambda: self._attempt(what, read)
        try:
            self._editor.change(what, read())
        except InputError as error:
            if isinstance(error, CellError) and isinstance(error.cause, Missing):
                self.missing = error.cause
            self.answered.emit(error)
            return False
        self.answered.emit(None)
        return True
