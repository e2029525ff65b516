"""Saving the project, and its password. A failure leaves the work in the window, and the file as it was."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMessageBox

from ui.shell.autosaver import Autosaver
from ui.shell.file_dialogs import FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.open_project import OpenProject
from ui.widgets import message_box, tell

if TYPE_CHECKING:
    from models.files.protection import Key

Button = QMessageBox.StandardButton
_FROM_WORKBOOK = (
    "These members came from a workbook with a password. Protect the project with the same password?\n\n"
    "Without one, anyone who has the project can read it."
)


@dataclass(eq=False)
class SaveActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _dialogs: FileDialogs
    _autosaver: Autosaver

    def save(self) -> bool:
        path = self._project.document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        path = self._project_to_save()
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        key = self._project.document.key
        if key is None and (borrowed := self._project.workbook_keys.key_for(self._project.scheme())):
            answer = self._ask("Password", _FROM_WORKBOOK, {Button.Yes: "Protect it", Button.No: "No password"})
            if answer not in (Button.Yes, Button.No):
                return False
            key = borrowed if answer == Button.Yes else None
        return self._save(path, key)

    def choose_password(self) -> None:
        from ui.shell.password_dialog import PasswordDialog

        dialog = PasswordDialog(self._window.widget, has_password=self._project.document.key is not None)
        dialog.chosen.connect(self.set_password)
        dialog.open()

    def set_password(self, password: str) -> None:
        """Empty removes it. The project is saved at once, so that no copy is left as it was."""
        from models.files.protection import new_key

        keys: list[Key | None] = []
        if path := self._project.document.path or self._project_to_save():
            self._work.start(
                "Setting the password…",
                lambda: new_key(password) if password else None,
                keys.append,
                "Not saved",
                locked=True,
            )
            self._work.wait()
            if keys:
                self._save(path, keys[0])

    def may_leave(self) -> bool:
        """Whether the open scheme may be closed, having offered to save any unsaved work."""
        if not self._project.is_open:
            return True
        name = self._project.scheme().job.scheme.name
        self._work.wait()
        if not self._project.document.has_unsaved_work:
            return True
        box = message_box(self._window.widget, "Unsaved work", f'Save the changes to "{name}" first?')
        box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        box.setDefaultButton(Button.Save)
        answer = box.exec()
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _save(self, path: Path, key: "Key | None", *, overwrite: bool = False) -> bool:
        """Waits for the save, with the window alive but locked, since the caller may be about to close it."""
        from models.files.project import BackupNotKept, ChangedOnDisk, save_project
        from models.files.recovery import protect_autosaves

        document, scheme = self._project.document, self._project.scheme()
        is_own = document.path is not None and path.absolute() == document.path.absolute()
        former, expected = document.key, document.stamp if is_own and not overwrite else None

        def write() -> str | ChangedOnDisk:
            try:
                stamp = save_project(scheme, path, key, former=former, expected=expected)
            except ChangedOnDisk as conflict:
                return conflict
            except BackupNotKept as problem:
                stamp = problem.stamp
                problems.append(str(problem))
            if key and key != former:
                protect_autosaves(path, key, former)
            return stamp

        outcomes: list[str | ChangedOnDisk] = []
        problems: list[str] = []
        self._work.start(f"Saving {path.name}…", write, outcomes.append, "Not saved", locked=True)
        self._work.wait()
        if not outcomes:
            return False
        if isinstance(outcomes[0], ChangedOnDisk):
            return self._settle_conflict(str(outcomes[0]), path, key)
        document.path, document.key, document.stamp = path, key, outcomes[0]
        document.history.setClean()
        self._autosaver.discard()
        if key is None:
            self._project.workbook_keys.forget(scheme)
        self._window.remember(path)
        self._window.say(f"Saved {path}{', with a password' if key else ''}. {self._project.claim.take(path)}".strip())
        for problem in problems:
            tell(self._window.widget, "Backup", problem)
        return True

    def _settle_conflict(self, conflict: str, path: Path, key: "Key | None") -> bool:
        text = f"{conflict} Save yours under another name, to keep both? If you replace it, it becomes the backup."
        answer = self._ask("Changed on disk", text, {Button.Save: "Save as…", Button.Yes: "Replace it"})
        if answer == Button.Save and (other := self._project_to_save()):
            return self._save(other, key)
        return answer == Button.Yes and self._save(path, key, overwrite=True)

    def _ask(self, title: str, text: str, choices: dict[Button, str]) -> int:
        """The first choice is the default, and Cancel is added."""
        box = message_box(self._window.widget, title, text)
        box.setStandardButtons(Button.Cancel)
        for button, words in choices.items():
            box.addButton(button).setText(words)
        box.setDefaultButton(next(iter(choices)))
        return box.exec()

    def _project_to_save(self) -> Path | None:
        return self._dialogs.file_to_save("Save the project", "Projects", ".lifebasis")
