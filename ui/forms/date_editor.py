"""The editor for a date."""

from datetime import date
from typing import Any

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QWidgetAction

from models import formats
from models.errors import InputError
from models.scheme.setting import read_date
from ui.widgets import icon


class DateEditor(QLineEdit):
    """Takes any text and explains a wrong one. Qt's own drops keys and clamps, and so gives a date nobody typed."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__(placeholderText="dd/mm/yyyy")
        self._held = date.today()
        self.editingFinished.connect(self._commit)
        calendar = self.addAction(icon("calendar-month-outline"), QLineEdit.ActionPosition.TrailingPosition)
        calendar.setToolTip("Choose from a calendar (F2)")
        calendar.setShortcut(QKeySequence("F2"))
        calendar.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        calendar.triggered.connect(self.open_calendar)

    def value(self) -> Any:
        if not self.text().strip():
            raise InputError("It can't be blank. Enter a date.")
        return read_date(self.text())

    def set_value(self, value: date) -> None:
        self._held = value
        self.setText(formats.DATE.show(value))

    def open_calendar(self) -> None:
        menu, calendar = QMenu(self), QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):  # their red can't be read on the dark theme
            calendar.setWeekdayTextFormat(day, calendar.weekdayTextFormat(Qt.DayOfWeek.Monday))
        calendar.setSelectedDate(QDate(self._held.year, self._held.month, self._held.day))
        for chosen in (calendar.clicked, calendar.activated):
            chosen.connect(menu.close)
            chosen.connect(self._take)
        action = QWidgetAction(menu)
        action.setDefaultWidget(calendar)
        menu.addAction(action)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()

    def _take(self, day: QDate) -> None:
        self.set_value(date(day.year(), day.month(), day.day()))
        self.edited.emit()

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.edited.emit()
