"""How a signed valuation looks: a banner, and controls that can be read but not used."""

from collections.abc import Iterator
from functools import partial

from PySide6 import QtWidgets
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from models.exports.signature import signature_warning
from models.qt.document import Document
from models.qt.runner import Runner
from ui.faults import explain
from ui.forms.form import Form
from ui.widgets import EDITING, VIEWING, button, column, label, message_label, row, set_message

_FROZEN = "frozen"
_CONTROLS = (
    Form,
    QAbstractItemView,
    QtWidgets.QAbstractSpinBox,
    QtWidgets.QCheckBox,
    QtWidgets.QComboBox,
    QtWidgets.QLineEdit,
    QtWidgets.QPlainTextEdit,
    QtWidgets.QPushButton,
    QtWidgets.QSlider,
)


class LockBanner(QWidget):
    unlock_wanted = Signal()
    next_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.runner = document, Runner(self)
        self.text, self.mismatch = label("", "heading", wrap=True), message_label("warning")
        self.unlock = button("Unlock…", self.unlock_wanted.emit)
        line = row(self.text, self.unlock, button("Start the next valuation…", self.next_wanted.emit))
        line.setStretch(0, 1)
        line.setContentsMargins(10, 2, 10, 0)
        self.setLayout(column(line, self.mismatch, spacing=2))

    def refresh(self) -> None:
        scheme = self._document.scheme
        self.setVisible(self._document.is_locked)
        set_message(self.mismatch, "")
        if scheme.job.signed:
            self.text.setText(f"Locked: signed {scheme.job.signed.by_and_when}. You can view, export and roll forward.")
            show = partial(set_message, self.mismatch)
            self.runner.start(partial(signature_warning, scheme), show, lambda error: show(explain(error)[0]))


def freeze(page: QWidget) -> None:
    """Turn off every control that isn't marked as `viewing`. Tables can still be read, sorted and copied."""
    for control in _controls(page):
        if isinstance(control, QAbstractItemView):
            if control.property(_FROZEN) is None:
                control.setProperty(_FROZEN, control.editTriggers().value)
                control.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        elif not control.testAttribute(Qt.WidgetAttribute.WA_ForceDisabled):
            control.setProperty(_FROZEN, True)
            control.setEnabled(False)
    page.setProperty(_FROZEN, True)


def thaw(page: QWidget) -> None:
    """Leaves alone whatever the page itself had turned off."""
    for control in _controls(page) if page.property(_FROZEN) else ():
        if (before := control.property(_FROZEN)) is not None:
            control.setProperty(_FROZEN, None)
            if isinstance(control, QAbstractItemView):
                control.setEditTriggers(QAbstractItemView.EditTrigger(before))
            else:
                control.setEnabled(True)
    page.setProperty(_FROZEN, None)


def _controls(parent: QWidget) -> Iterator[QWidget]:
    for child in parent.children():
        if isinstance(child, QWidget) and not child.isWindow() and not child.property(VIEWING):
            is_control = isinstance(child, _CONTROLS) or child.property(EDITING)
            yield from [child] if is_control else _controls(child)
