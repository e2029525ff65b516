"""Setting, changing or removing a project's password."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QWidget

from models.files.protection import check_new_password
from ui.forms.editors import TextEditor
from ui.forms.question_dialog import QuestionDialog

_WARNING = (
    "The project, its backup and its autosaves are encrypted with the password. Exports are not."
    " Nobody can recover a forgotten password, so keep it somewhere safe. The project will be saved at once."
)


class PasswordDialog(QuestionDialog):
    """The password `chosen` is empty if it is to be removed."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget, *, has_password: bool) -> None:
        self.password, self.again = TextEditor(), TextEditor()
        state, verb = ("a", "Change") if has_password else ("no", "Set")
        text = f"This project has {state} password.\n\n{_WARNING}"
        super().__init__(parent, "Password", text, f"{verb} the password", self._check_typing)
        for name, editor in {"New password": self.password, "Type it again": self.again}.items():
            editor.setEchoMode(QLineEdit.EchoMode.Password)
            self.form.add(name, name, editor)
        self.accepted.connect(lambda: self.chosen.emit(self.password.text()))
        if has_password and (buttons := self.findChild(QDialogButtonBox)):
            self.remove = buttons.addButton("Remove the password", QDialogButtonBox.ButtonRole.ResetRole)
            self.remove.clicked.connect(self._remove)

    def _check_typing(self) -> None:
        check_new_password(self.password.text(), self.again.text())

    def _remove(self) -> None:
        self.reject()
        self.chosen.emit("")
