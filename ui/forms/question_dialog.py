"""A dialog that explains a step and asks for the few things that it needs."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from models.errors import InputError
from models.scheme.settings import SettingError
from ui.forms.form import Form
from ui.widgets import column, label, message_label, set_message


class QuestionDialog(QDialog):
    """Add editors to `form`. An InputError from `check` is shown, and keeps the dialog open."""

    def __init__(self, parent: QWidget, title: str, text: str, verb: str, check: Callable[[], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(460)
        self._check, self.form, self.problem = check, Form(lambda key, value: None), message_label("error")
        # Without its parent, the dialog wouldn't hear of the default button, and Enter would press Cancel.
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        ok = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        ok.setObjectName("primary")
        ok.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(label(text, wrap=True), self.form, self.problem, buttons, margin=14, spacing=10))

    def accept(self) -> None:
        try:
            self._check()
        except InputError as error:
            set_message(self.problem, error.problem if isinstance(error, SettingError) else str(error))
        else:
            super().accept()
