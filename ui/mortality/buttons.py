"""A row of buttons, of which one is pressed."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QToolButton, QWidget

from ui.widgets import row


class Buttons(QWidget):
    chosen = Signal()

    def __init__(self, texts: Mapping[str, str]) -> None:
        super().__init__()
        self.buttons = {key: QToolButton() for key in texts}
        self._group = QButtonGroup(self)
        for key, each in self.buttons.items():
            each.setText(texts[key])
            each.setObjectName("segment")
            each.setCheckable(True)
            self._group.addButton(each)
        self._group.buttons()[0].setChecked(True)
        self._group.buttonClicked.connect(lambda: self.chosen.emit())
        self.setLayout(row(*self.buttons.values(), spacing=2))

    @property
    def key(self) -> str:
        return next(key for key, each in self.buttons.items() if each.isChecked())
