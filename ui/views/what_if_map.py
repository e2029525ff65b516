"""The what-if grid as a heat map, with the figures in its cells."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from models.analyses.valuation.what_if import WhatIfGrid
from models.chart_shapes import HEAT_COLOURS

# The paler part of the scale, on which black can be read in either theme.
_SHADES = np.array([QColor(colour).getRgb()[:3] for colour in HEAT_COLOURS[1:-1]])  # type: ignore[index]
_ROW_HEIGHT = 44


class WhatIfMap(QTableWidget):
    """A click or Enter makes a cell's scale and long-term rate the `chosen` ones."""

    chosen = Signal(float, object)

    def __init__(self) -> None:
        super().__init__()
        self._grid: WhatIfGrid | None = None
        self._measure = ""
        self.setAccessibleName("What-if grid")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setSectionsClickable(False)
        self.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("£10,000,000") + 20)
        self.cellClicked.connect(self._choose)

    def show_grid(self, grid: WhatIfGrid, measure: str) -> None:
        self._grid, self._measure = grid, measure
        self.setRowCount(len(grid.scales))
        self.setColumnCount(len(grid.rates))
        self.setVerticalHeaderLabels([grid.scale_label(scale) for scale in grid.scales])
        self.setHorizontalHeaderLabels([grid.rate_label(rate) for rate in grid.rates])
        figures = np.array([[grid.figure(measure, x, y) for y in grid.rates] for x in grid.scales], dtype=float)
        changes = figures - (grid.current(measure) or 0)
        widest, form = np.abs(np.nan_to_num(changes)).max() or 1, grid.format(measure)
        for (line, place), figure in np.ndenumerate(figures):
            change, cell = float(changes[line, place]), QTableWidgetItem()
            if np.isfinite(figure):
                is_current = (grid.scales[line], grid.rates[place]) == (1, grid.current_rate)
                cell.setText(f"{form.show(figure)}\n{'◆ Current' if is_current else form.show(change, signed=True)}")
                font = self.font()
                font.setBold(is_current)
                cell.setFont(font)
                cell.setBackground(_shade(change / widest))
            cell.setForeground(QColor("black"))
            cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.setItem(line, place, cell)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            if not event.isAutoRepeat():
                self._choose(self.currentRow(), self.currentColumn())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """As numbers, for Excel."""
        if grid := self._grid:
            lines = [["Multipliers", *map(grid.rate_label, grid.rates)]]
            for scale in grid.scales:
                figures = (grid.figure(self._measure, scale, rate) for rate in grid.rates)
                lines.append([grid.scale_label(scale), *("" if each is None else str(each) for each in figures)])
            QGuiApplication.clipboard().setText("\n".join(map("\t".join, lines)))

    def _choose(self, line: int, place: int) -> None:
        if (grid := self._grid) and grid.figure("liability", grid.scales[line], grid.rates[place]) is not None:
            self.chosen.emit(grid.scales[line], grid.rates[place])


def _shade(share: float) -> QColor:
    """Blue below the current figure, and red above."""
    return QColor(*(round(np.interp(-share, (-1, 0, 1), channel)) for channel in _SHADES.T))
