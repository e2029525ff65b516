"""How a signed valuation looks: a banner, and forms that can be read but not changed."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from models.exports.signature import signature_warning
from models.qt.document import Document
from models.qt.runner import Runner
from ui.faults import explain
from ui.forms.form import Form
from ui.widgets import button, column, label, message_label, row, set_message

_FROZEN = "frozen"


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
        line.setContentsMargins(10, 6, 10, 2)
        self.setLayout(column(line, self.mismatch, spacing=2))

    def refresh(self) -> None:
        scheme = self._document.scheme
        self.setVisible(self._document.is_locked)
        set_message(self.mismatch, "")
        if scheme.job.signed:
            self.text.setText(f"Locked: signed {scheme.job.signed.by_and_when}. You can view and export, but not edit.")
            show = partial(set_message, self.mismatch)
            self.runner.start(partial(signature_warning, scheme), show, lambda error: show(explain(error)[0]))


def freeze_forms(page: QWidget, frozen: bool) -> None:
    """Thawing leaves alone any form that the page itself has turned off."""
    for form in page.findChildren(Form):
        if frozen and form.isEnabled():
            form.setProperty(_FROZEN, True)
            form.setEnabled(False)
        elif not frozen and form.property(_FROZEN):
            form.setProperty(_FROZEN, False)
            form.setEnabled(True)
