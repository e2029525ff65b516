"""Pasting a block into a grid while one of its cells is open."""

from collections.abc import Callable
from typing import cast

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QStyledItemDelegate, QWidget

from models.qt.group_grid import block_in


class PastingCells(QStyledItemDelegate):
    """A click may have opened the cell, and a block is still meant for the grid's `paste`."""

    def __init__(self, grid: QWidget, paste: Callable[[], None]) -> None:
        super().__init__(grid)
        self._paste = paste

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        is_key = event.type() == QEvent.Type.KeyPress
        is_paste = is_key and cast(QKeyEvent, event).matches(QKeySequence.StandardKey.Paste)
        if is_paste and sum(map(len, block_in(QGuiApplication.clipboard().text()))) > 1:
            self.closeEditor.emit(editor)
            self._paste()
            return True
        return super().eventFilter(editor, event)
