"""Reading and writing files in the background, asking for a password where one is needed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop

from models.qt.runner import Runner
from ui.shell.host import Host
from ui.shell.passwords import WorkbookKeys, ask_password, trying
from ui.shell.preloading import load_analyses


class FileWork:
    def __init__(self, window: Host, workbook_keys: WorkbookKeys) -> None:
        self._window, self._workbook_keys = window, workbook_keys
        self.runner = Runner(window.widget)

    def write(self, path: Path, work: Callable[[], Path | None]) -> None:
        def say(also: Path | None) -> None:
            self._window.show_written([path, also] if also else [path])

        self.start(f"Writing {path.name}…", work, say, "The file was not written")

    def start(
        self, doing: str, work: Callable[[], Any], on_done: Callable[[Any], None], failure: str, *, locked: bool = False
    ) -> None:
        """`locked` keeps the user from making edits that the outcome would overwrite or miss."""

        def run(passwords: tuple[str, ...], of_workbook: bool) -> Any:
            load_analyses()
            outcome = trying(passwords, work)
            if of_workbook:
                self._workbook_keys.note(outcome, passwords[0])
            return outcome

        def attempt(passwords: tuple[str, ...], of_workbook: bool = False) -> None:
            self._window.show_work(doing, locked=locked)
            self.runner.start(partial(run, passwords, of_workbook), on_done, partial(fail, passwords))

        def fail(passwords: tuple[str, ...], error: Exception) -> None:
            from models.files.protection import ProjectPasswordNeeded
            from models.files.sheets.passwords import PasswordNeeded

            if not isinstance(error, PasswordNeeded):
                self._window.report(error, failure)
            elif (password := ask_password(self._window.widget, str(error))) is not None:
                attempt((password, *passwords), not isinstance(error, ProjectPasswordNeeded))

        self.wait()
        attempt(())

    def wait(self) -> None:
        """For the file being read or written, which starting on another would cancel."""
        if self.runner.busy:
            loop = QEventLoop()
            self.runner.busy_changed.connect(loop.quit)
            loop.exec()
