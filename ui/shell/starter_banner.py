"""The line above every page that counts the placeholders, while any is in force."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from models.analyses.settings.placeholders import placeholders_in_force
from models.formats import counted
from models.scheme.scheme import Scheme
from ui.widgets import button, label, row


class StarterBanner(QFrame):
    list_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.text, self.button = label("", "warning"), button("Show placeholders", self.list_wanted.emit)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(self.text, self.button)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 1, 10, 1)
        self.setLayout(layout)

    def refresh(self, scheme: Scheme) -> None:
        left = len(placeholders_in_force(scheme))
        self.setVisible(bool(left))
        count = counted(left, "placeholder is", "placeholders are")
        self.text.setText(f"{count} left from a starter basis. Enter your own before relying on any figure.")
