"""Editing the conditions that put a member in a group."""

import csv
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCompleter, QDialog, QDialogButtonBox, QLineEdit, QWidget

from models.errors import InputError
from models.scheme.groups import Band, Condition, column_label, find_column, value_in_words
from models.scheme.members import Members
from ui.widgets import (
    STRETCH,
    Choice,
    button,
    column,
    fit_to_screen,
    label,
    message_label,
    row,
    set_message,
    tool_button,
)

MOST_SUGGESTIONS = 50


class ConditionRow(QWidget):
    """A column, and either some values or a range."""

    edited = Signal()

    def __init__(self, members: Members, name: str, condition: Condition) -> None:
        super().__init__()
        self._members = members
        self.column, self.kind = Choice(), Choice()
        for each in members.frame.columns:
            self.column.addItem(column_label(each), each)
        self.column.setCurrentIndex(self.column.findData(find_column(members, name)))
        self.kind.addItems(["is", "is from"])
        self.first, self.below, self._below_label = QLineEdit(), QLineEdit(), label("and below")
        self.below.setPlaceholderText("no limit")
        if isinstance(condition, Band):
            self.kind.setCurrentIndex(1)
            for editor, limit in ((self.first, condition.start), (self.below, condition.below)):
                editor.setText("" if limit is None else value_in_words(limit))
        else:
            words = map(value_in_words, condition)
            self.first.setText(", ".join(f'"{word}"' if "," in word or not word else word for word in words))
        self.setLayout(row(self.column, self.kind, self.first, self._below_label, self.below))
        for box, text in ((self.column, "Column"), (self.kind, "Kind of condition")):
            box.setAccessibleName(text)
            box.currentIndexChanged.connect(self._adapt)
        for editor, text in ((self.first, "Values, or lower limit"), (self.below, "Upper limit")):
            editor.setAccessibleName(text)
            editor.textChanged.connect(lambda: self.edited.emit())
        self._adapt()

    def condition(self) -> Any:
        """As the job file would give it."""
        if self.kind.currentIndex():
            return {"from": self.first.text().strip() or None, "below": self.below.text().strip() or None}
        return [value.strip() for value in next(csv.reader([self.first.text()], skipinitialspace=True), [])]

    def _adapt(self) -> None:
        is_range = bool(self.kind.currentIndex())
        self.below.setVisible(is_range)
        self._below_label.setVisible(is_range)
        values = self._members.frame[self.column.currentData()]
        found = [] if values.dtype.kind in "Mf" else list(map(str, values.dropna().unique()[:MOST_SUGGESTIONS]))
        self.first.setCompleter(QCompleter([] if is_range else found, self))
        self.first.setPlaceholderText("no limit" if is_range else f"such as {', '.join(found[:2])}" if found else "")
        self.edited.emit()


class Conditions(QWidget):
    edited = Signal()

    def __init__(self, members: Members, where: Mapping[str, Condition]) -> None:
        super().__init__()
        self._members = members
        self.rows: list[ConditionRow] = []
        self._stack = column()
        self.setLayout(column(self._stack, row(button("Add a condition", self.add), STRETCH), STRETCH))
        for name, condition in where.items():
            self.add(name, condition)

    def add(self, name: str = "", condition: Condition = ()) -> None:
        used = {line.column.currentData() for line in self.rows}
        name = name or next((each for each in ("sex", "status") if each not in used), self._members.frame.columns[-1])
        line = ConditionRow(self._members, name, condition)
        layout = line.layout()
        assert layout is not None
        layout.addWidget(tool_button("close", "Remove this condition", lambda: self._remove(line)))
        line.edited.connect(self.edited)
        self.rows.append(line)
        self._stack.addWidget(line)
        self.edited.emit()

    def where(self) -> dict[str, Any]:
        found = {line.column.currentData(): line.condition() for line in self.rows}
        if len(found) < len(self.rows):
            raise InputError("A column has two conditions. List its values in one, with commas between them.")
        if not all(found.values()):
            raise InputError("A condition has no value. Enter one, or remove the condition.")
        return found

    def _remove(self, line: ConditionRow) -> None:
        self.rows.remove(line)
        line.hide()
        line.deleteLater()
        self.edited.emit()


class ConditionsDialog(QDialog):
    """`on_edit(where)` makes the edit, or raises an InputError."""

    def __init__(self, conditions: Conditions, on_edit: Callable[[dict[str, Any]], None], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Who is in it")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 620, 280)
        self.conditions, self._on_edit, self.problem = conditions, on_edit, message_label("error")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        about = label("Members who meet all of these. With no conditions, everyone left.", "muted")
        self.setLayout(column(about, conditions, self.problem, buttons, margin=14))

    def accept(self) -> None:
        try:
            self._on_edit(self.conditions.where())
        except InputError as error:
            set_message(self.problem, str(error))
        else:
            super().accept()
