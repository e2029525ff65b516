"""The import dialog's tables: the columns, the file's own words, and its first rows."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from models.files.member_import import PART
from models.files.members import ColumnFound, SheetFound, WordFound
from models.files.sheets import column_letter
from models.scheme.sections.reading import MEANINGS, READER_FIELDS
from ui import widgets
from ui.forms.editors import ChoiceEditor, tame
from ui.theme import colours

_MARGIN, _PADDING = 4, 20
_WRAPPED = Qt.TextFlag.TextWordWrap
_WORD_KINDS = {"statuses": "Status", "sexes": "Sex", "reasons": "Reason for ceasing"}


def for_the_window(message: str) -> str:
    """Without the sentences that say what to write in a job file."""
    sentences = re.split(r"(?<=[.?]) (?=[A-Z])", message)
    kept = [each for each in sentences if "job file" not in each]
    return message if kept == sentences or not kept else " ".join([*kept, "Choose in this dialog."])


class _Grid(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)

    def _put(self, row: int, column: int, text: str, *, marked: bool = False) -> None:
        item = QTableWidgetItem(text)
        item.setToolTip(widgets.tip(text))
        if marked:
            item.setBackground(QColor(colours().warning))
            item.setForeground(QColor(colours().warning_text))
        self.setItem(row, column, item)


class _ChoiceGrid(_Grid):
    """Each row has a list to choose from in its second column. `chosen` gives the row's subject and the choice."""

    chosen = Signal(object, object)

    def __init__(self, name: str, widths: Mapping[str, int]) -> None:
        super().__init__(name)
        self.subjects: Sequence[Any] = ()
        self.setColumnCount(len(widths))
        self.setHorizontalHeaderLabels(list(widths))
        self.setShowGrid(False)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().sectionResized.connect(self.resizeRowsToContents)
        for place, width in enumerate(widths.values()):
            self.setColumnWidth(place, width)

    def sizeHintForRow(self, row: int) -> int:
        """Qt wraps the text without allowing for the cells' padding, and so leaves too few lines for it."""
        heights = (
            self.fontMetrics().boundingRect(0, 0, self.columnWidth(place) - _PADDING, 0, _WRAPPED, item.text()).height()
            for place in range(self.columnCount())
            if (item := self.item(row, place))
        )
        return max([super().sizeHintForRow(row), *heights]) + 2 * _MARGIN

    def editor(self, row: int) -> ChoiceEditor:
        """Kept from one survey to the next, so that it keeps the keyboard."""
        cell = self.cellWidget(row, 1)
        editor = cell.findChild(ChoiceEditor) if cell else None
        if editor is None:
            editor = ChoiceEditor({})
            tame(editor)
            editor.edited.connect(lambda: self.chosen.emit(self.subjects[row], self.editor(row).value()))
            self.setCellWidget(row, 1, widgets.holder(widgets.row(editor)))
        return editor

    def _show_row(self, row: int, texts: Sequence[str], choices: Mapping[Any, str], value: Any, doubted: bool) -> None:
        for place, text in enumerate(texts):
            self._put(row, place, text, marked=doubted)
        self.editor(row).set_choices(choices)
        self.editor(row).set_value(value)
        self.editor(row).setAccessibleName(texts[0])


class ColumnGrid(_ChoiceGrid):
    def __init__(self) -> None:
        super().__init__("Columns", {"Column": 170, "Read as": 230, "Samples": 180, "Reading": 150})

    def show_columns(self, columns: Sequence[ColumnFound], pension_parts: Sequence[str], asked: str = "") -> None:
        """Those in doubt come first. `asked` is the question on show, which is not repeated."""
        if [column.key for column in columns] != getattr(self, "_keys", None):
            self._keys = [column.key for column in columns]
            self._order = sorted(range(len(columns)), key=lambda n: (not columns[n].unsafe, not columns[n].doubt))
        self.subjects = [columns[place] for place in self._order]
        self.setRowCount(len(columns))
        for row, column in enumerate(self.subjects):
            choices: dict[str | None, str] = {None: "Other column", **READER_FIELDS}  # type: ignore[dict-item]
            choices[PART] = "Part of the pension"
            texts = (f"{column.letter}: {column.heading}", "", " · ".join(column.samples[:2]))
            undecided = column.unsafe and bool(column.about)
            is_part = len(pension_parts) > 1 and column.key in pension_parts
            value = PART if is_part else "undecided" if undecided else column.field
            is_asked = asked and column.doubt.startswith(asked)
            reading = "See the question above." if is_asked else for_the_window(column.doubt) or column.reading
            self._show_row(row, (*texts, reading), choices, value, bool(column.doubt))
            self.editor(row).setPlaceholderText("Choose…")


class WordGrid(_ChoiceGrid):
    def __init__(self) -> None:
        super().__init__("Words", {"The file's word": 240, "Means": 200, "In": 180, "Rows": 80})

    def show_words(self, words: Sequence[WordFound]) -> None:
        self.subjects = words
        self.setRowCount(len(words))
        for row, word in enumerate(words):
            texts = (word.word or "(blank)", "", _WORD_KINDS[word.key], f"{word.rows:,}")
            self._show_row(row, texts, MEANINGS[word.key], word.meaning, word.meaning is None)
            self.editor(row).setPlaceholderText("Choose…")


class PreviewGrid(_Grid):
    def __init__(self) -> None:
        super().__init__("The sheet's first rows")

    def show_sheet(self, sheet: SheetFound) -> None:
        width = max(map(len, sheet.first_rows), default=0)
        self.clear()
        self.setRowCount(len(sheet.first_rows))
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([column_letter(place) for place in range(width)])
        for row, texts in enumerate(sheet.first_rows):
            for place, text in enumerate(texts):
                self._put(row, place, text, marked=row + 1 == sheet.header_row)
        self.resizeColumnsToContents()
        for place in range(width):
            self.setColumnWidth(place, min(self.columnWidth(place) + 12, 200))
