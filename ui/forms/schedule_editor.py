"""Editing a figure that varies by age, year or term: typed in a line, or pasted into a grid."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from models.errors import InputError
from models.scheme.schedule import Schedule, pairs_in
from models.scheme.setting import Setting
from ui.widgets import STRETCH, button, column, fit_to_screen, icon, label, message_label, row, set_message

SPARE_ROWS = 20


class ScheduleEditor(QLineEdit):
    edited = Signal()

    def __init__(self, setting: Setting) -> None:
        super().__init__()
        self._setting, self._held = setting, Schedule()
        self.setPlaceholderText(setting.blank)
        self.editingFinished.connect(self._commit)
        grid = self.addAction(icon("table-edit"), QLineEdit.ActionPosition.TrailingPosition)
        grid.setToolTip("Edit as a table, or paste from Excel (F2)")
        grid.setShortcut(QKeySequence("F2"))
        grid.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        grid.triggered.connect(self.open_grid)

    def value(self) -> Any:
        return _as_typed(self._setting, pairs_in(self.text()))

    def set_value(self, value: Schedule) -> None:
        self._held = value
        self.setText(self._setting.show(value) if value else "")
        self.setCursorPosition(0)

    def open_grid(self) -> None:
        dialog = ScheduleDialog(self._setting, self._held, self)
        dialog.chosen.connect(self._take)
        dialog.open()

    def _take(self, value: Schedule) -> None:
        self.set_value(value)
        self.edited.emit()

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.edited.emit()


class ScheduleDialog(QDialog):
    chosen = Signal(object)

    def __init__(self, setting: Setting, schedule: Schedule, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(setting.label)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 420, 500)
        self._setting = setting
        self.grid, self.problem = QTableWidget(0, 2), message_label("error")
        self.grid.setAccessibleName(setting.label)
        self.grid.setHorizontalHeaderLabels([part.label for part in setting.columns])
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.verticalHeader().hide()
        place, entry = setting.columns
        self._held, self._shown = schedule, [(place.show_number(x), entry.show_number(y)) for x, y in schedule.points]
        self._fill(self._shown)
        QShortcut(QKeySequence.StandardKey.Paste, self.grid, self.paste)
        QShortcut(QKeySequence.StandardKey.Delete, self.grid, self._clear_selected)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        foot = row(button("Paste two columns", self.paste), STRETCH, buttons)
        self.setLayout(column(label(setting.help, "muted", wrap=True), self.grid, self.problem, foot, margin=14))

    def paste(self) -> None:
        try:
            pairs = pairs_in(QGuiApplication.clipboard().text())
        except InputError:
            set_message(self.problem, "Copy two columns side by side, with a figure in every cell.")
            return
        has_headings = pairs and not any(character.isdigit() for character in pairs[0][0])
        self._fill(pairs[1:] if has_headings else pairs)

    def accept(self) -> None:
        cells = [[self.grid.item(line, side) for side in (0, 1)] for line in range(self.grid.rowCount())]
        texts = [[cell.text().strip() if cell else "" for cell in line] for line in cells]
        pairs = [(place, entry) for place, entry in texts if place or entry]
        try:
            # A curve that was only looked at keeps its name and source.
            self.chosen.emit(self._held if pairs and pairs == self._shown else _as_typed(self._setting, pairs))
        except InputError as error:
            set_message(self.problem, str(error))
        else:
            super().accept()

    def _fill(self, pairs: list[tuple[str, str]]) -> None:
        set_message(self.problem, "")
        self.grid.clearContents()
        self.grid.setRowCount(len(pairs) + SPARE_ROWS)
        for line, pair in enumerate(pairs):
            for side, text in enumerate(pair):
                self.grid.setItem(line, side, QTableWidgetItem(text))

    def _clear_selected(self) -> None:
        for cell in self.grid.selectedItems():
            cell.setText("")


def _as_typed(setting: Setting, pairs: list[tuple[str, str]]) -> Schedule:
    return setting.read([(place, setting.columns[1].as_typed(entry)) for place, entry in pairs])
