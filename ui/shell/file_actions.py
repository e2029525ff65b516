"""Opening and saving from the window. A failure leaves the scheme and any earlier file as they were.

The modules that do the work are imported as they are needed, so that the start page doesn't wait for them.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEventLoop, QObject
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from models.errors import InputError
from models.qt.runner import Runner
from ui.shell.passwords import ask_password, trying
from ui.widgets import message_box

if TYPE_CHECKING:
    from models.files.member_import import MemberImport
    from models.scheme.members import Members
    from models.scheme.scheme import Scheme
    from models.scheme.sections.reading import Reading
    from ui.pages.page import OnRead
    from ui.shell.window import MainWindow

Button = QMessageBox.StandardButton
MEMBER_FILES = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt"
ANY_FILE = (
    f"Members, jobs and projects ({MEMBER_FILES} *.toml *.lifebasis);;Projects (*.lifebasis);;"
    f"Job files (*.toml);;Member files ({MEMBER_FILES});;All files (*)"
)


class FileActions(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.runner = Runner(self)

    def choose_and_open(self) -> None:
        if path := self._file_to_open("Open", ANY_FILE):
            self.open(path)

    def open(self, path: Path) -> None:
        if f"*{path.suffix.lower()}" in MEMBER_FILES.split():
            self._open_members(path)
            return

        def read() -> "Scheme":
            from models.files.logo import with_logo
            from models.files.opening import open_scheme

            return with_logo(open_scheme(path), path)

        def show(scheme: "Scheme") -> None:
            self._window.remember(path)
            self._show(scheme, path if path.suffix.lower() == ".lifebasis" else None)

        if self.may_leave():
            self._start(f"Opening {path.name}…", read, show, "The file was not opened", locked=True)

    def open_demo(self) -> None:
        def invent() -> "Scheme":
            from models.demo import demo_scheme
            from models.files.opening import with_user_library

            return with_user_library(demo_scheme())

        if self.may_leave():
            self._start("Making the demo…", invent, self._show, "The demo was not opened", locked=True)

    def choose_members(self) -> None:
        if path := self._member_file("Use another member file"):
            self.replace_members(path)

    def replace_members(self, path: Path) -> None:
        from models.files.member_data import with_members

        document = self._window.document

        def use(members: "Members", columns: Mapping[str, str], reading: "Reading") -> None:
            document.apply(f"Use members from {path.name}", with_members(document.scheme, members, columns, reading))

        self._import_to_scheme("Use another member file", path, use)

    def ask_for_members(self, title: str, on_read: "OnRead") -> None:
        if path := self._member_file(title):
            self._import_to_scheme(title, path, on_read, known=self._scheme().supplied[0])

    def save(self) -> bool:
        path = self._window.document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        path = self._file_to_save("Save the project", "Projects", ".lifebasis")
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Waits for the save, with the window alive but locked, since the caller may be about to close it."""
        from models.files.project import save_project

        document, scheme = self._window.document, self._scheme()
        saved: list[None] = []
        self._start(f"Saving {path.name}…", lambda: save_project(scheme, path), saved.append, "Not saved", locked=True)
        self._wait()
        if saved:
            document.path = path
            document.history.setClean()
            self._window.remember(path)
            self._window.say(f"Saved {path}")
        return bool(saved)

    def save_job(self) -> None:
        from models.files.job_file import save_job

        if path := self._file_to_save("Write a job file", "Job files", ".toml"):
            scheme = self._scheme()
            self._write(path, lambda: save_job(scheme, path))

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

    def _open_members(self, path: Path) -> None:
        def read() -> "MemberImport":
            from models.files.member_import import MemberImport

            return MemberImport.of(path)

        def start_scheme(draft: "MemberImport") -> None:
            self._window.remember(path)
            self._show(draft.starter_scheme())

        def confirm(draft: "MemberImport") -> None:
            if draft.needs_no_guess:
                start_scheme(draft)
            else:
                self._confirm("Import members", draft, start_scheme)

        if self.may_leave():
            self._start(f"Opening {path.name}…", read, confirm, "The file was not opened", locked=True)

    def _import_to_scheme(self, title: str, path: Path, on_read: "OnRead", known: "Members | None" = None) -> None:
        from models.files.member_import import Choices, MemberImport

        def use(draft: MemberImport) -> None:
            on_read(draft.members, draft.choices.columns, draft.choices.reading)

        details = self._scheme().job.scheme
        read = partial(MemberImport.of, path, details.valuation_date, Choices(details.columns, details.reading), known)
        confirm = partial(self._confirm, title, on_import=use)
        self._start(f"Reading {path.name}…", read, confirm, "The file was not read", locked=True)

    def _confirm(self, title: str, draft: "MemberImport", on_import: Callable[["MemberImport"], None]) -> None:
        from ui.importing.member_dialog import ImportDialog

        def finish(chosen: "MemberImport") -> None:
            try:
                on_import(chosen)
            except InputError as error:
                self._window.report(error, "The members were not imported")

        dialog = ImportDialog(title, draft, self._window)
        dialog.imported.connect(finish)
        dialog.open()

    def _member_file(self, title: str) -> Path | None:
        return self._file_to_open(title, f"Member files ({MEMBER_FILES});;All files (*)")

    def _show(self, scheme: "Scheme", project: Path | None = None) -> None:
        from models.files import user_library

        self._window.show_scheme(scheme, project)
        if problems := user_library.problems():
            self._window.say(f"Warning: {problems[0]}")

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

        def attempt(passwords: tuple[str, ...]) -> None:
            self._window.show_work(doing, locked=locked)
            self.runner.start(partial(trying, passwords, work), on_done, partial(fail, passwords))

        def fail(passwords: tuple[str, ...], error: Exception) -> None:
            from models.files.sheets.passwords import PasswordNeeded

            if not isinstance(error, PasswordNeeded):
                self._window.report(error, failure)
            elif (password := ask_password(self._window, str(error))) is not None:
                attempt((password, *passwords))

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
