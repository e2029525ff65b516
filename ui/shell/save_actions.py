"""Saving the project, and its password. A failure leaves the work in the window, and the file as it was."""

from pathlib import Path
from typing import TYPE_CHECKING

from ui.shell.claims import ProjectClaim
from ui.shell.file_work import Button, FileWork
from ui.widgets import message_box

if TYPE_CHECKING:
    from models.files.protection import Key
    from ui.shell.window import MainWindow

_FROM_WORKBOOK = (
    "These members came from a workbook with a password. Protect the project with the same password?\n\n"
    "Without one, anyone who has the project can read it."
)


class SaveActions(FileWork):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.claim = ProjectClaim()

    def save(self) -> bool:
        path = self._window.document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        path = self._project_to_save()
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        key = self._window.document.key
        if key is None and (borrowed := self.workbook_keys.key_for(self._scheme())):
            answer = self._ask("Password", _FROM_WORKBOOK, {Button.Yes: "Protect it", Button.No: "No password"})
            if answer not in (Button.Yes, Button.No):
                return False
            key = borrowed if answer == Button.Yes else None
        return self._save(path, key)

    def choose_password(self) -> None:
        from ui.shell.password_dialog import PasswordDialog

        dialog = PasswordDialog(self._window, has_password=self._window.document.key is not None)
        dialog.chosen.connect(self.set_password)
        dialog.open()

    def set_password(self, password: str) -> None:
        """Empty removes it. The project is saved at once, so that no copy is left as it was."""
        from models.files.protection import new_key

        keys: list[Key | None] = []
        if path := self._window.document.path or self._project_to_save():
            self._start(
                "Setting the password…",
                lambda: new_key(password) if password else None,
                keys.append,
                "Not saved",
                locked=True,
            )
            self._wait()
            if keys:
                self._save(path, keys[0])

    def may_leave(self) -> bool:
        """Whether the open scheme may be closed, having offered to save any unsaved work."""
        if self._window.workspace is None:
            return True
        name = self._scheme().job.scheme.name
        self._wait()
        if not self._window.document.has_unsaved_work:
            return True
        box = message_box(self._window, "Unsaved work", f'Save the changes to "{name}" first?')
        box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        box.setDefaultButton(Button.Save)
        answer = box.exec()
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _save(self, path: Path, key: "Key | None", *, overwrite: bool = False) -> bool:
        """Waits for the save, with the window alive but locked, since the caller may be about to close it."""
        from models.files.project import ChangedOnDisk, save_project
        from models.files.recovery import protect_autosaves

        document, scheme = self._window.document, self._scheme()
        is_own = document.path is not None and path.absolute() == document.path.absolute()
        former, expected = document.key, document.stamp if is_own and not overwrite else None

        def write() -> str | ChangedOnDisk:
            try:
                stamp = save_project(scheme, path, key, former=former, expected=expected)
            except ChangedOnDisk as conflict:
                return conflict
            if key and key != former:
                protect_autosaves(path, key, former)
            return stamp

        outcomes: list[str | ChangedOnDisk] = []
        self._start(f"Saving {path.name}…", write, outcomes.append, "Not saved", locked=True)
        self._wait()
        if not outcomes:
            return False
        if isinstance(outcomes[0], ChangedOnDisk):
            return self._settle_conflict(str(outcomes[0]), path, key)
        document.path, document.key, document.stamp = path, key, outcomes[0]
        document.history.setClean()
        self._window.autosaver.discard()
        if key is None:
            self.workbook_keys.forget(scheme)
        self._window.remember(path)
        self._window.say(f"Saved {path}{', with a password' if key else ''}. {self.claim.take(path)}".strip())
        return True

    def _settle_conflict(self, conflict: str, path: Path, key: "Key | None") -> bool:
        text = f"{conflict} Save yours under another name, to keep both? If you replace it, it becomes the backup."
        answer = self._ask("Changed on disk", text, {Button.Save: "Save as…", Button.Yes: "Replace it"})
        if answer == Button.Save and (other := self._project_to_save()):
            return self._save(other, key)
        return answer == Button.Yes and self._save(path, key, overwrite=True)

    def _ask(self, title: str, text: str, choices: dict[Button, str]) -> int:
        """The first choice is the default, and Cancel is added."""
        box = message_box(self._window, title, text)
        box.setStandardButtons(Button.Cancel)
        for button, words in choices.items():
            box.addButton(button).setText(words)
        box.setDefaultButton(next(iter(choices)))
        return box.exec()

    def _project_to_save(self) -> Path | None:
        return self._file_to_save("Save the project", "Projects", ".lifebasis")
