"""A table shown through a map of its rows, so that sorting and filtering copy nothing."""

import csv
import io
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QFont

from calc.arrays import Ints
from models import formats
from models.qt.table_search import ColumnSearch
from models.result import Column, Shown, Table

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
HEADING_WIDTH = 11
_ROOT = QModelIndex()
# Looked up once, since a view asks about every role of every cell that it draws.
_DISPLAY, _EDIT, _ALIGNMENT, _FONT = map(int, (Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole, Role.FontRole))
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemNeverHasChildren
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class TableModel(QAbstractTableModel):
    """Total rows stay at the foot, and are hidden while a filter is on.

    An edit to a column that is `editable` changes nothing here. It is passed on by `edited`, with the row's place in
    the table, the column's key and what was typed.
    """

    edited = Signal(int, str, str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.table = Table.of("", "", [], [])
        self.columns: tuple[Column, ...] = ()
        self.rows: Ints = np.arange(0)
        self.editable: set[str] = set()
        self._values: list[Any] = []
        self._searches: list[ColumnSearch] = []
        self._alignments: list[Qt.AlignmentFlag] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self._filter = ("", -1)

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        if table is not self.table:
            earlier = dict(zip(self.columns, self._searches, strict=True))
            self.table, self.columns = table, table.columns_for(Shown.SCREEN)
            self._values = [table.frame[column.key].array for column in self.columns]
            self._alignments = [self._side(place) | Qt.AlignmentFlag.AlignVCenter for place in range(len(self.columns))]
            self._searches = [
                earlier[column]
                if column in earlier and earlier[column].is_of(values)
                else ColumnSearch(values, column.format)
                for column, values in zip(self.columns, self._values, strict=True)
            ]
        self.rows = self._arranged()
        self.endResetModel()

    def set_filter(self, text: str, column: int = -1) -> None:
        """Keep the rows that show `text` in that column, or in any."""
        self._filter = (text.strip().casefold(), column)
        self.set_table(self.table)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.set_table(self.table)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def value(self, row: int, column: int) -> Any:
        return self._values[column][self.rows[row]]

    def text(self, row: int, column: int) -> str:
        return self.columns[column].format.show(self.value(row, column))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _EDIT:
            return _as_typed(self.value(index.row(), index.column()), self.columns[index.column()].format)
        if role == _ALIGNMENT:
            return self._alignments[index.column()]
        if role == _FONT and self.table.total_rows and self.rows[index.row()] >= self._body_rows:
            font = QFont()
            font.setBold(True)
            return font
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.columns[index.column()].key in self.editable else _FIXED

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            edit = (int(self.rows[index.row()]), self.columns[index.column()].key, str(value))
            # Once the editor has closed, since the answer is a new table.
            QTimer.singleShot(0, self, lambda: self.edited.emit(*edit))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        if role == Role.DisplayRole:
            column = self.columns[section]
            lines = textwrap.wrap(column.label, max(HEADING_WIDTH, len(column.label) // 2 + 2), break_long_words=False)
            return "\n".join([*lines, f"({column.unit})"] if column.unit else lines)
        if role == Role.TextAlignmentRole:
            return self._side(section) | Qt.AlignmentFlag.AlignBottom
        return None

    def as_text(self, rows: Sequence[int], columns: Sequence[int], *, headings: bool) -> str:
        """Tab-separated, with figures unrounded, for pasting into a spreadsheet."""
        lines = io.StringIO()
        writer = csv.writer(lines, delimiter="\t", lineterminator="\n")
        if headings:
            writer.writerow([as_pasted(self.columns[column].heading) for column in columns])
        chosen = self.rows[np.asarray(rows, dtype=np.int64)]
        writer.writerows(zip(*(map(as_pasted, self._values[column][chosen]) for column in columns), strict=True))
        return lines.getvalue()

    @property
    def _body_rows(self) -> int:
        return len(self.table.frame) - self.table.total_rows

    def _side(self, column: int) -> Qt.AlignmentFlag:
        return Qt.AlignmentFlag.AlignRight if self.columns[column].format.is_number else Qt.AlignmentFlag.AlignLeft

    def _arranged(self) -> Ints:
        text, filtered = self._filter
        rows = np.arange(self._body_rows)
        if text:
            searched = [filtered] if 0 <= filtered < len(self.columns) else range(len(self.columns))
            rows = rows[np.logical_or.reduce([self._searches[column].shows(text) for column in searched])[: len(rows)]]
        column, order = self._sorting
        if 0 <= column < len(self.columns):
            rows = self._searches[column].order(rows, ascending=order == Qt.SortOrder.AscendingOrder)
        return rows if text else np.concatenate([rows, np.arange(self._body_rows, len(self.table.frame))])


def _as_typed(value: Any, format: formats.Format) -> str:
    """Unrounded, so that editing a cell loses no digits."""
    if not isinstance(value, float) or formats.is_missing(value):
        return format.show(value)
    return formats.plain_percent(value) if format.suffix == "%" else formats.plain_number(value)


def as_pasted(value: Any) -> str:
    if formats.is_missing(value):
        return ""
    if isinstance(value, str):
        # A spreadsheet would take it for a formula.
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    return value.date().isoformat() if isinstance(value, pd.Timestamp) else f"{value:.15g}"
