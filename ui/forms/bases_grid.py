"""The grid in which the bases are edited side by side."""

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from models.qt.bases_model import BasesModel, Index
from models.scheme.setting import Kind
from models.scheme.typed import as_text
from ui.forms.pasting import PastingCells
from ui.forms.schedule_editor import ScheduleDialog
from ui.theme import ICON_COLOUR, colours

COLUMN_WIDTH = 150
_HEADLINE_STYLE = "::section:first, ::section:only-one { color: palette(link); font-weight: 600; }"


class _Cells(PastingCells):
    """A cell takes any text, so that a wrong entry can be explained."""

    def __init__(self, model: BasesModel, grid: "BasesGrid") -> None:
        super().__init__(grid, grid.paste)
        self._model, self._grid = model, grid

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if self._model.refusal(index):
            option.palette.setColor(QPalette.ColorRole.Text, QColor(colours().error))
        elif self._model.why_idle(index):
            option.palette.setColor(QPalette.ColorRole.Text, QColor(ICON_COLOUR))
            option.font.setItalic(True)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if self._model.field(index.row()) is None:
            painter.fillRect(option.rect, QColor(colours().window))
            return
        if self._model.refusal(index):
            painter.fillRect(option.rect, QColor(colours().warning))
        super().paint(painter, option, index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.field(index.row())
        assert field
        setting = field.setting
        if setting.kind is Kind.SCHEDULE:
            self._open_schedule(index)
            return None  # type: ignore[return-value]
        if setting.kind not in (Kind.CHOICE, Kind.SWITCH):
            return QLineEdit(parent, alignment=Qt.AlignmentFlag.AlignRight)
        box = QComboBox(parent)
        box.addItems([*[setting.blank] * field.optional, *map(setting.show, setting.choices or (True, False))])
        box.activated.connect(lambda: self.commitData.emit(box))
        box.activated.connect(lambda: self.closeEditor.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only as it opens: figures that arrive later must not replace what is being typed."""
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            if isinstance(editor, QComboBox):
                editor.setCurrentText(index.data())
            else:
                super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox | QLineEdit)
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        elif editor.isModified():  # merely looking at a placeholder doesn't enter it
            model.setData(index, editor.text())

    def _open_schedule(self, index: Index) -> None:
        model, row, column = self._model, index.row(), index.column()
        field = model.field(row)
        assert field
        dialog = ScheduleDialog(field.setting, field.value_in(model.bases[column]), self._grid)
        dialog.chosen.connect(lambda value: model.setData(model.index(row, column), as_text(field.setting, value)))
        dialog.open()


class _Labels(QHeaderView):
    """The settings' names, under their headings."""

    def __init__(self, model: BasesModel) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._model = model
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def paintSection(self, painter: QPainter, rect: QRect, row: int) -> None:
        is_heading, font = self._model.field(row) is None, self.font()
        font.setBold(is_heading)
        painter.fillRect(rect, QColor(colours().window if is_heading else colours().card))
        painter.setFont(font)
        painter.setPen(QColor(colours().text))
        text = self._model.headerData(row, Qt.Orientation.Vertical)
        painter.drawText(rect.adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)


class BasesGrid(QTableView):
    def __init__(self, model: BasesModel) -> None:
        super().__init__()
        self._model = model
        self.setVerticalHeader(_Labels(model))
        self.setModel(model)
        self.setItemDelegate(_Cells(model, self))
        self.setAccessibleName("Bases")
        self.setWordWrap(False)
        self.setStyleSheet("QTableCornerButton::section { background: transparent; border: none; }")
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setDefaultSectionSize(COLUMN_WIDTH)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight)
        self.horizontalHeader().setStyleSheet(_HEADLINE_STYLE)
        self.horizontalHeader().setHighlightSections(False)

    def go_to(self, index: QModelIndex) -> None:
        self.setCurrentIndex(index)
        self.scrollTo(index)
        self.setFocus()

    def paste(self) -> None:
        cells = self.selectedIndexes() or [self.currentIndex()]
        top, left = min(cell.row() for cell in cells), min(cell.column() for cell in cells)
        self._model.paste(QGuiApplication.clipboard().text(), top, left)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen, clipboard = self.selectedIndexes(), QGuiApplication.clipboard()
        rows, columns = [each.row() for each in chosen], [each.column() for each in chosen]
        if not chosen or self.state() == QTableView.State.EditingState:
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Copy):
            block = range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)
            clipboard.setText(self._model.as_text(*block))
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self._model.setData(self.currentIndex(), "")
        elif event.key() == Qt.Key.Key_Escape:
            self._model.forget_refusals()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
