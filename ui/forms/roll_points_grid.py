"""The grid in which the roll-forward's points are typed or pasted."""

from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from models.qt.roll_points_model import KEYS, RollPointsModel
from ui.forms.pasting import PastingCells

_NARROWEST = 96


class RollPointsGrid(QTableView):
    def __init__(self, points: RollPointsModel) -> None:
        super().__init__()
        self.points = points
        self.setModel(points)
        self.setItemDelegate(PastingCells(self, self.paste))
        self.setAccessibleName("Roll-forward points")
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setStyleSheet("QTableCornerButton::section { background: transparent; border: none; }")
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setMinimumSectionSize(_NARROWEST)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setHighlightSections(False)

    def paste(self) -> None:
        rows, columns = self._chosen()
        self.points.paste(QGuiApplication.clipboard().text(), rows[0] if rows else 0, columns[0] if columns else 0)

    def remove_chosen(self) -> None:
        self.points.remove(set(self._chosen()[0]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows, columns = self._chosen()
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif rows and event.matches(QKeySequence.StandardKey.Copy):
            lines = ("\t".join(self.points.index(row, column).data() for column in columns) for row in rows)
            QGuiApplication.clipboard().setText("\n".join(lines))
        elif rows and event.matches(QKeySequence.StandardKey.Delete):
            if len(columns) == len(KEYS):
                self.remove_chosen()
            else:
                self.points.enter(rows[0], [{KEYS[column]: "" for column in columns}] * len(rows))
        else:
            super().keyPressEvent(event)

    def _chosen(self) -> tuple[list[int], list[int]]:
        cells = self.selectedIndexes()
        return sorted({cell.row() for cell in cells}), sorted({cell.column() for cell in cells})
