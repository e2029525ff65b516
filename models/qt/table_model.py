"""A table shown through a map of its rows, so that sorting and filtering copy nothing."""

import csv
import io
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from calc.arrays import Flags, Ints
from models import formats
from models.result import Column, Shown, Table

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
HEADING_WIDTH = 11
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    """Total rows stay at the foot, and are hidden while a filter is on."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.table = Table.of("", "", [], [])
        self.columns: tuple[Column, ...] = ()
        self.rows: Ints = np.arange(0)
        self._values: list[Any] = []
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self._filter = ("", -1)

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.columns = table, table.columns_for(Shown.SCREEN)
        self._values = [table.frame[column.key].array for column in self.columns]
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
        if role == Role.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Role.TextAlignmentRole:
            return self._side(index.column()) | Qt.AlignmentFlag.AlignVCenter
        if role == Role.FontRole and self.rows[index.row()] >= self._body_rows:
            font = QFont()
            font.setBold(True)
            return font
        return None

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
            writer.writerow([_pasted(self.columns[column].heading) for column in columns])
        chosen = self.rows[np.asarray(rows, dtype=np.int64)]
        writer.writerows(zip(*(map(_pasted, self._values[column][chosen]) for column in columns), strict=True))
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
            rows = rows[np.logical_or.reduce([self._shows(column, text) for column in searched])[: len(rows)]]
        column, order = self._sorting
        if 0 <= column < len(self.columns):
            values = pd.Series(self._values[column][rows], index=rows)
            rows = values.sort_values(ascending=order == Qt.SortOrder.AscendingOrder, kind="stable").index.to_numpy()
        return rows if text else np.concatenate([rows, np.arange(self._body_rows, len(self.table.frame))])

    def _shows(self, column: int, text: str) -> Flags:
        format = self.columns[column].format
        if format is not formats.TEXT and not any(character.isdigit() for character in text):
            return np.zeros(len(self.table.frame), dtype=bool)
        codes, distinct = pd.factorize(self._values[column], use_na_sentinel=False)
        wanted = text.replace(",", "")
        return np.array([wanted in format.show(value).casefold().replace(",", "") for value in distinct], bool)[codes]


def _pasted(value: Any) -> str:
    if formats.is_missing(value):
        return ""
    if isinstance(value, str):
        # A spreadsheet would take it for a formula.
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    return value.date().isoformat() if isinstance(value, pd.Timestamp) else f"{value:.15g}"
