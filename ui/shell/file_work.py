"""What every file action needs: file dialogs, and work in the background that may ask for a password."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEventLoop, QObject
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from models.qt.runner import Runner
from ui.shell.passwords import WorkbookKeys, ask_password, trying
from ui.shell.preloading import load_analyses
from ui.widgets import message_box

if TYPE_CHECKING:
    from models.scheme.scheme import Scheme
    from ui.shell.window import MainWindow

Button = QMessageBox.StandardButton


class FileWork(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.runner, self.workbook_keys = Runner(self), WorkbookKeys()

    def _scheme(self) -> "Scheme":
        """With anything half typed counted in."""
        if (editor := QApplication.focusWidget()) is not None:
            editor.clearFocus()
            editor.setFocus()
        return self._window.document.scheme

    def _write(self, path: Path, work: Callable[[], Path | None]) -> None:
        def say(also: Path | None) -> None:
            self._window.say(f"Wrote {path}" + (f", and the members to {also.name}" if also else ""))

        self._start(f"Writing {path.name}…", work, say, "The file was not written")

    def _start(
        self, doing: str, work: Callable[[], Any], on_done: Callable[[Any], None], failure: str, *, locked: bool = False
    ) -> None:
        """`locked` keeps the user from making edits that the outcome would overwrite or miss."""

        def run(passwords: tuple[str, ...], of_workbook: bool) -> Any:
            load_analyses()
            outcome = trying(passwords, work)
            if of_workbook:
                self.workbook_keys.note(outcome, passwords[0])
            return outcome

        def attempt(passwords: tuple[str, ...], of_workbook: bool = False) -> None:
            self._window.show_work(doing, locked=locked)
            self.runner.start(partial(run, passwords, of_workbook), on_done, partial(fail, passwords))

        def fail(passwords: tuple[str, ...], error: Exception) -> None:
            from models.files.protection import ProjectPasswordNeeded
            from models.files.sheets.passwords import PasswordNeeded

            if not isinstance(error, PasswordNeeded):
                self._window.report(error, failure)
            elif (password := ask_password(self._window, str(error))) is not None:
                attempt((password, *passwords), not isinstance(error, ProjectPasswordNeeded))

        self._wait()
        attempt(())

    def _wait(self) -> None:
        """For the file being read or written, which starting on another would cancel."""
        if self.runner.busy:
            loop = QEventLoop()
            self.runner.busy_changed.connect(loop.quit)
            loop.exec()

    def _file_to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._window.preferences.folder), kinds)
        return Path(name) if name else None

    def _file_to_save(self, title: str, kind: str, suffix: str, ending: str = "") -> Path | None:
        details = self._scheme().job.scheme
        stem = re.sub(r'[\\/:*?"<>|\s]+', " ", f"{details.name[:80]} {details.valuation_date.year}{ending}")
        proposed = self._window.preferences.folder / f"{stem}{suffix}"
        parent = QApplication.activeModalWidget() or self._window
        name, _ = QFileDialog.getSaveFileName(parent, title, str(proposed), f"{kind} (*{suffix})")
        if not name or name.lower().endswith(suffix):
            return Path(name) if name else None
        path = Path(name + suffix)
        box = message_box(parent, title, f"{path.name} already exists. Replace it?")
        box.setStandardButtons(Button.Yes | Button.No)
        return path if not path.exists() or box.exec() == Button.Yes else None
