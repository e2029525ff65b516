"""Any table, on a card: it sorts, filters, and copies as numbers."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QTableView

from models.qt.table_model import TableModel
from models.result import Table
from ui.widgets import Choice, column, label, message_label, row, set_message, tool_button, viewing

ROWS_WITHOUT_SCROLLING = 16
ROWS_MEASURED = 60
WIDEST_COLUMN = 620


class Grid(QTableView):
    """Columns are as wide as their contents need, and share any room left over."""

    def __init__(self, model: TableModel, *, fit_rows: bool) -> None:
        super().__init__()
        self.source, self._fit_rows = model, fit_rows
        self._widths: list[int] = []
        self.setModel(model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        # A header that shares the selection looks at every row of a selected column each time that it is drawn.
        header.setSelectionModel(QItemSelectionModel(model, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def measure(self) -> None:
        model, metrics = self.source, self.fontMetrics()
        rows = np.unique(np.linspace(0, model.rowCount() - 1, min(ROWS_MEASURED, model.rowCount())).astype(int))
        self._widths = []
        for place in range(model.columnCount()):
            heading = model.headerData(place, Qt.Orientation.Horizontal).split("\n")
            cells = max((metrics.horizontalAdvance(model.text(row, place)) for row in rows), default=0)
            needed = max(
                int(cells * (1.14 if model.table.total_rows else 1)) + 20,
                *(metrics.horizontalAdvance(line) + 20 for line in heading),
            )
            self._widths.append(min(needed, WIDEST_COLUMN))
        self._share_width()

    def chosen_places(self) -> list[int]:
        """The places in the table of the rows that have a selected cell."""
        rows = self.source.rows
        parts = [rows[part.top() : part.bottom() + 1] for part in self.selectionModel().selection().toList()]
        return np.unique(np.concatenate(parts)).tolist() if parts else []

    def copy(self, *, everything: bool = False) -> None:
        model, ranges = self.source, self.selectionModel().selection().toList()
        rows = sorted({row for part in ranges for row in range(part.top(), part.bottom() + 1)})
        columns = sorted({place for part in ranges for place in range(part.left(), part.right() + 1)})
        if everything or not rows:
            rows, columns = list(range(model.rowCount())), list(range(model.columnCount()))
        QGuiApplication.clipboard().setText(model.as_text(rows, columns, headings=len(rows) == model.rowCount()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        spare = self.viewport().width() - sum(self._widths)
        for place, width in enumerate(self._widths):
            self.setColumnWidth(place, width + max(0, spare) // len(self._widths))
        if self._fit_rows:
            rows = min(len(self.source.table.frame), ROWS_WITHOUT_SCROLLING)
            height = self.horizontalHeader().sizeHint().height() + rows * self.verticalHeader().defaultSectionSize()
            self.setFixedHeight(height + 2 + (self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0))


class TableCard(QFrame):
    """With `fit_rows` it is as tall as its rows, up to a limit. Without, it fills the room it is given."""

    def __init__(self, *, fit_rows: bool = True) -> None:
        super().__init__()
        self.setObjectName("card")
        self.model = TableModel(self)
        self.grid = Grid(self.model, fit_rows=fit_rows)
        self._title, self._count, self._note = (
            label("", "heading", wrap=True),
            label("", "muted"),
            message_label("muted"),
        )
        self.filter, self.filter_column = viewing(QLineEdit()), viewing(Choice())
        self.filter.setPlaceholderText("Filter")
        self.filter.setAccessibleName("Filter")
        self.filter.setClearButtonEnabled(True)
        self.filter.setFixedWidth(150)
        self.filter_column.setAccessibleName("Column to filter")
        self.filter_column.setFixedWidth(140)
        pause = QTimer(self, singleShot=True, interval=200)
        pause.timeout.connect(self._apply_filter)
        self.filter.textChanged.connect(lambda: pause.start())
        self.filter_column.activated.connect(self._apply_filter)
        copy = tool_button(
            "content-copy", "Copy the table, to paste into Excel", lambda: self.grid.copy(everything=True)
        )
        self.header = row(self._title, self._count, self.filter, self.filter_column, copy)
        self.header.setStretch(0, 1)
        self._nothing = message_label("muted")
        self.setLayout(column(self.header, self._nothing, self.grid, self._note, margin=10, spacing=4))

    def set_block(self, table: Table) -> None:
        before, position = self.model.columns, self.grid.verticalScrollBar().value()
        current, rows = self.grid.currentIndex(), self.model.rows
        self.model.set_table(table)
        if current.isValid() and self.model.editable and np.array_equal(rows, self.model.rows):
            self.grid.setCurrentIndex(self.model.index(current.row(), current.column()))
        self._title.setText(table.title)
        self.grid.setAccessibleName(table.title)
        # An empty table says why at the top, where it will be seen.
        set_message(self._nothing, "" if len(table.frame) else table.note)
        set_message(self._note, table.note if len(table.frame) else "")
        if before != self.model.columns:
            self.filter_column.clear()
            self.filter_column.addItems(["in any column", *(f"in {each.label}" for each in self.model.columns)])
            self.filter.clear()
        for widget in (self.filter, self.filter_column, self._count):
            widget.setVisible(len(table.frame) > ROWS_WITHOUT_SCROLLING or bool(self.filter.text()))
        self.grid.measure()
        self.grid.verticalScrollBar().setValue(position)
        self._show_count()

    def _apply_filter(self) -> None:
        self.model.set_filter(self.filter.text(), self.filter_column.currentIndex() - 1)
        self.grid.measure()
        self._show_count()

    def _show_count(self) -> None:
        shown, rows = self.model.rowCount(), len(self.model.table.frame)
        self._count.setText(f"{rows:,} rows" if shown == rows else f"{shown:,} of {rows:,} rows")
