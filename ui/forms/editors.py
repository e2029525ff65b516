"""One editor for each kind of setting. Each emits `edited`, and gives and takes a plain value."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QWidget,
)

from models.errors import InputError
from models.formats import plain_number
from models.scheme.setting import Kind, Setting, read_number
from models.scheme.typed import read_typed
from ui.forms.date_editor import DateEditor as DateEditor
from ui.forms.schedule_editor import ScheduleEditor
from ui.widgets import Choice

TYPING_PAUSE_MS = 900


class NumberEditor(QAbstractSpinBox):
    """Takes any text, so that a wrong entry is explained rather than ignored or clamped. The arrows step it."""

    edited = Signal()

    def __init__(self, setting: Setting, *, optional: bool = False) -> None:
        super().__init__()
        self._setting, self._optional = setting, optional
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._commit_if_valid)
        self._typing = False  # our own record, since Qt clears the line's when Return is pressed
        self.lineEdit().textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._commit)
        if optional:
            self.lineEdit().setPlaceholderText(setting.blank)
        if setting.kind is Kind.POUNDS:
            self.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls instead

    def value(self) -> Any:
        return read_typed(self._setting, self.text(), optional=self._optional)

    def set_value(self, value: Any) -> None:
        if self._typing and self._holds(value):
            return
        self._typing = False
        self._pause.stop()
        self.lineEdit().setText("" if value is None else self._setting.show_number(value))

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return QAbstractSpinBox.StepEnabledFlag.StepUpEnabled | QAbstractSpinBox.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        setting = self._setting
        try:
            now = self.value()
        except InputError:
            return
        if now is None and not setting.low <= 0 <= setting.high:
            return
        now = now or 0
        step = 1 if setting.kind is not Kind.PERCENT else 0.01 if setting.high >= 1 else 0.0005
        stepped = read_number(plain_number(min(setting.high, max(setting.low, now + steps * step))))
        self.lineEdit().setText(setting.show_number(stepped))
        self.edited.emit()

    def sizeHint(self) -> QSize:
        return QSize(90, super().sizeHint().height())

    def _note_typing(self) -> None:
        self._typing = True
        self._pause.start()

    def _holds(self, value: Any) -> bool:
        try:
            return self.value() == value
        except InputError:
            return False

    def _commit_if_valid(self) -> None:
        try:
            self.value()
        except InputError:
            return
        self.edited.emit()

    def _commit(self) -> None:
        self._pause.stop()
        if self._typing:
            self._typing = False
            self.edited.emit()


class TextEditor(QLineEdit):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.editingFinished.connect(self._commit)

    def value(self) -> Any:
        return self.text()

    def set_value(self, value: Any) -> None:
        self.setText(value or "")
        self.setCursorPosition(0)

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.edited.emit()


class NotationEditor(QPlainTextEdit):
    """Two lines of text that wrap. Enter, pasting or leaving it makes the edit."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 12)

    def value(self) -> Any:
        return self.toPlainText()

    def set_value(self, value: str) -> None:
        self.setPlainText(value)
        self.document().setModified(False)

    def isModified(self) -> bool:
        return self.document().isModified()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._commit()
        else:
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        replaces_all = self.textCursor().selectedText() == self.toPlainText()
        self.insertPlainText(source.text().strip())
        if replaces_all:
            self._commit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._commit()

    def _commit(self) -> None:
        if self.isModified():
            self.document().setModified(False)
            self.edited.emit()


class ChoiceEditor(Choice):
    edited = Signal()

    def __init__(self, choices: Mapping[Any, str]) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setMaxVisibleItems(22)
        self._choices: list[tuple[Any, str]] = []
        self.set_choices(choices)
        self.currentIndexChanged.connect(lambda: self.edited.emit())

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """From each value to its label."""
        if list(choices.items()) != self._choices:
            self._choices = list(choices.items())
            self.blockSignals(True)
            self.clear()
            self.addItems(list(choices.values()))
            self.blockSignals(False)
            self.view().setMinimumWidth(min(520, self.view().sizeHintForColumn(0) + 30))

    def value(self) -> Any:
        return self._choices[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        self.blockSignals(True)
        self.setCurrentIndex(next((place for place, (held, _) in enumerate(self._choices) if _same(held, value)), -1))
        self.blockSignals(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        """A long choice ends in an ellipsis, where Qt would cut it through a letter."""
        painter, option, box = QStylePainter(self), QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self).width()
        text = self.currentText() or self.placeholderText()
        option.currentText = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room - 2)
        painter.drawComplexControl(box, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
        painter.end()


class SwitchEditor(QCheckBox):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.clicked.connect(lambda: self.edited.emit())

    def value(self) -> Any:
        return self.isChecked()

    def set_value(self, value: Any) -> None:
        self.setChecked(bool(value))


WideEditor = TextEditor | NotationEditor | ScheduleEditor
Editor = NumberEditor | WideEditor | DateEditor | ChoiceEditor | SwitchEditor


def editor_for(setting: Setting, *, optional: bool = False) -> Editor:
    match setting.kind:
        case Kind.TEXT:
            text = TextEditor()
            text.setPlaceholderText(setting.blank if optional or setting.may_be_blank else "")
            return text
        case Kind.DATE:
            return DateEditor()
        case Kind.CHOICE:
            return ChoiceEditor(({None: setting.blank} if optional else {}) | dict(setting.choices or {}))
        case Kind.SWITCH:
            return SwitchEditor()
        case Kind.SCHEDULE:
            return ScheduleEditor(setting)
    return NumberEditor(setting, optional=optional)


def tame(editor: QWidget) -> None:
    """It fills its cell, and scrolling past it doesn't give it the keyboard."""
    editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    editor.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)


def _same(one: Any, other: Any) -> bool:
    return one == other or (isinstance(one, str) and isinstance(other, str) and one.casefold() == other.casefold())
