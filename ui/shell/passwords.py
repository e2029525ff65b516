"""Asking for a file's password. Once the file has been read, only a key made from it is kept."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QInputDialog, QLabel, QLineEdit, QWidget

if TYPE_CHECKING:
    from models.files.protection import Key
    from models.scheme.scheme import Scheme


class WorkbookKeys:
    """Members who came from an encrypted workbook are autosaved under its password, until the project has its own."""

    def __init__(self) -> None:
        self._by_fingerprint: dict[str, Key] = {}

    def note(self, outcome: object, password: str) -> None:
        """`outcome` is what was read with the password. Slow, so not for the window's thread."""
        from models.files.member_import import MemberImport
        from models.files.project import Opened
        from models.files.protection import new_key

        if isinstance(outcome, MemberImport):
            self._by_fingerprint[outcome.source.fingerprint] = new_key(password)
        elif isinstance(outcome, Opened):
            self.lend(new_key(password), outcome.scheme)

    def lend(self, key: "Key", scheme: "Scheme") -> None:
        self._by_fingerprint |= dict.fromkeys(_fingerprints(scheme), key)

    def forget(self, scheme: "Scheme") -> None:
        """Once the user has chosen to save these members with no password."""
        for fingerprint in _fingerprints(scheme):
            self._by_fingerprint.pop(fingerprint, None)

    def key_for(self, scheme: "Scheme") -> "Key | None":
        return next(filter(None, map(self._by_fingerprint.get, _fingerprints(scheme))), None)


def _fingerprints(scheme: "Scheme") -> list[str]:
    return [file.source.fingerprint for file in (*scheme.supplied, scheme.previous) if file and file.source]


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
