"""Asking for a file's password. It is held only until the file has been read."""

from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QInputDialog, QLabel, QLineEdit, QWidget


def ask_password(parent: QWidget, reason: str) -> str | None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("Password")
    dialog.setTextEchoMode(QLineEdit.EchoMode.Password)
    dialog.setLabelText(f"{reason}\n\nPassword:")
    for text in dialog.findChildren(QLabel):
        text.setTextFormat(Qt.TextFormat.PlainText)
        text.setWordWrap(True)
        text.setMinimumWidth(380)
    password = dialog.textValue() if dialog.exec() == QDialog.DialogCode.Accepted else None
    dialog.deleteLater()
    return password


def trying(passwords: tuple[str, ...], work: Callable[[], Any]) -> Any:
    """Do `work`, offering each of `passwords` to every file that wants one."""
    from models.files.sheets.passwords import asking

    untried: Iterator[str] = iter(())

    def offer(last_was_wrong: bool) -> str | None:
        nonlocal untried
        untried = untried if last_was_wrong else iter(passwords)
        return next(untried, None)

    with asking(offer):
        return work()
