"""At the start, offering the unsaved work of a window that never closed."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile, Qt
from PySide6.QtWidgets import QMessageBox

from models.files.recovery import Autosave, autosaves, folder
from ui.shell.autosaver import Autosaver
from ui.shell.claims import lock_for
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.open_project import OpenProject
from ui.widgets import message_box

if TYPE_CHECKING:
    from models.files.project import Opened

Button = QMessageBox.StandardButton


@dataclass(eq=False)
class RecoveryActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _autosaver: Autosaver
    _may_leave: Callable[[], bool]

    def offer_recovery(self) -> None:
        self._offer(autosaves())

    def _offer(self, waiting: list[Autosave]) -> None:
        for place, autosave in enumerate(waiting):
            if (lock := lock_for(autosave.path)).tryLock(0) and autosave.path.is_file():
                self._ask_about(autosave, lock, waiting[place + 1 :])
                return

    def _ask_about(self, autosave: Autosave, lock: QLockFile, others: list[Autosave]) -> None:
        def act(answer: int) -> None:
            if answer == Button.Open:
                self._recover(autosave, lock)
                return
            if answer == Button.Discard:
                autosave.remove()
            lock.unlock()
            self._offer(others)

        project, when = autosave.origin.project, datetime.fromtimestamp(autosave.path.stat().st_mtime)
        what = f"unsaved changes to {project.name}" if project else "a scheme that had not been saved"
        text = f"Lifebasis did not close properly. It kept {what}, as at {when:%H:%M} on {when.day} {when:%B %Y}."
        box = message_box(self._window.widget, "Recover your work", text)
        box.setStandardButtons(Button.Open | Button.Discard | Button.Cancel)
        for button, words in {
            Button.Open: "Recover",
            Button.Discard: "Discard",
            Button.Cancel: "Ask next time",
        }.items():
            box.button(button).setText(words)
        box.setDefaultButton(Button.Open)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.finished.connect(act)
        box.open()

    def _recover(self, autosave: Autosave, lock: QLockFile) -> None:
        from models.files.project import read_project

        def show(opened: "Opened") -> None:
            self._window.show_scheme(opened.scheme, origin.project)
            document = self._project.document
            document.stamp = origin.stamp
            if opened.key and origin.borrowed:
                self._project.workbook_keys.lend(opened.key, opened.scheme)
            else:
                document.key = opened.key
            document.history.resetClean()
            self._autosaver.adopt(autosave, lock)
            self._window.say("Your work is recovered. Check it, and save it.")

        origin = autosave.origin
        read = partial(read_project, autosave.path, origin.project.parent if origin.project else folder())
        if self._may_leave():
            self._work.start("Recovering…", read, show, "The work was not recovered", locked=True)
