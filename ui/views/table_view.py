"""Any table, on a card: it sorts, filters, and copies as numbers."""

import numpy as np
from pandas.api.types import is_numeric_dtype
from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QTableView

from models.qt.table_model import TableModel
from models.result import Table
from ui.widgets import Choice, column, label, message_label, row, set_message, tool_button, viewing

ROWS_WITHOUT_SCROLLING = 16
# A table that is only a little longer is shown whole, since a scroll bar would hide its last lines.
_ROWS_SHOWN_WHOLE = 24
ROWS_MEASURED = 60
WIDEST_COLUMN = 620
NARROWEST_WRAPPED = 260
_PADDING = 20


class Grid(QTableView):
    """Columns are as wide as their contents need, and share any room left over. In a short table, long text wraps."""

    def __init__(self, model: TableModel, *, fit_rows: bool) -> None:
        super().__init__()
        self.source, self._fit_rows = model, fit_rows
        self._widths: list[int] = []
        self._prose: int | None = None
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
        header.sortIndicatorChanged.connect(self._share_width)

    def measure(self) -> None:
        model, metrics = self.source, self.fontMetrics()
        count = model.rowCount()
        spread = np.linspace(0, count - 1, min(ROWS_MEASURED, count)).astype(int)
        rows = np.union1d(spread, np.arange(min(ROWS_WITHOUT_SCROLLING, count)))
        self._widths = []
        for place, held in enumerate(model.columns):
            heading = model.headerData(place, Qt.Orientation.Horizontal).split("\n")
            texts = [model.text(row, place) for row in rows]
            if count > len(rows) and is_numeric_dtype(values := model.table.frame[held.key]):
                texts += map(held.format.show, (values.min(), values.max()))  # no figure may be cut short
            cells = max(map(metrics.horizontalAdvance, texts), default=0)
            needed = max(int(cells * (1.14 if model.table.total_rows else 1)), *map(metrics.horizontalAdvance, heading))
            self._widths.append(min(needed + _PADDING, WIDEST_COLUMN))
        widest = max(self._widths, default=0)
        wraps = self._fit_rows and len(model.table.frame) <= ROWS_MEASURED and widest > NARROWEST_WRAPPED
        self._prose = self._widths.index(widest) if wraps else None
        self.setWordWrap(wraps)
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
        widths, prose, room = self._widths.copy(), self._prose, self.viewport().width()
        if prose is not None and sum(widths) > room:
            widths[prose] = max(NARROWEST_WRAPPED, widths[prose] + room - sum(widths))
        spare = room - sum(widths)
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width + max(0, spare) // len(widths))
        if self._fit_rows:
            for line in range(min(self.source.rowCount(), ROWS_MEASURED)):
                self.setRowHeight(line, self._height_of(line))
            count = len(self.source.table.frame)
            rows = range(count if count <= _ROWS_SHOWN_WHOLE else ROWS_WITHOUT_SCROLLING)
            height = self.horizontalHeader().sizeHint().height() + sum(map(self._height_of, rows))
            self.setFixedHeight(height + 2 + (self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0))

    def _height_of(self, line: int) -> int:
        usual, metrics = self.verticalHeader().defaultSectionSize(), self.fontMetrics()
        if self._prose is None or line >= self.source.rowCount() or self._prose >= self.source.columnCount():
            return usual
        width, text = self.columnWidth(self._prose) - _PADDING + 2, self.source.text(line, self._prose)
        needed = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height()
        return usual + max(0, needed - metrics.height())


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
