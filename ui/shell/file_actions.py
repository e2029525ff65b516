"""Opening files from the window. A failure leaves the scheme and any earlier file as they were.

The modules that do the work are imported as they are needed, so that the start page doesn't wait for them.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from models.errors import InputError
from ui.shell.save_actions import SaveActions
from ui.widgets import tell

if TYPE_CHECKING:
    from models.files.member_import import MemberImport
    from models.files.project import Opened
    from models.scheme.members import Members
    from models.scheme.scheme import Scheme
    from models.scheme.sections.reading import Reading
    from ui.pages.page import OnRead

MEMBER_FILES = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt"
ANY_FILE = (
    f"Members, jobs and projects ({MEMBER_FILES} *.toml *.lifebasis);;Projects (*.lifebasis);;"
    f"Job files (*.toml);;Member files ({MEMBER_FILES});;All files (*)"
)


class FileActions(SaveActions):
    def choose_and_open(self) -> None:
        if path := self._file_to_open("Open", ANY_FILE):
            self.open(path)

    def open(self, path: Path) -> None:
        if f"*{path.suffix.lower()}" in MEMBER_FILES.split():
            self._open_members(path)
            return

        def read() -> "Opened":
            from models.files.logo import with_logo
            from models.files.opening import open_file

            opened = open_file(path)
            return replace(opened, scheme=with_logo(opened.scheme, path))

        def show(opened: "Opened") -> None:
            self._window.remember(path)
            self._show(opened.scheme, path if opened.stamp else None)
            self._window.document.key, self._window.document.stamp = opened.key, opened.stamp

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

    def save_job(self) -> None:
        from models.files.job_file import save_job

        if path := self._file_to_save("Write a job file", "Job files", ".toml"):
            scheme = self._scheme()
            self._write(path, lambda: save_job(scheme, path))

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
        from models.scheme.named_columns import named_columns

        def use(draft: MemberImport) -> None:
            on_read(draft.members, draft.choices.columns, draft.choices.reading)

        details = self._scheme().job.scheme
        in_use, named = Choices(details.columns, details.reading), named_columns(self._scheme().job)
        read = partial(MemberImport.of, path, details.valuation_date, in_use, known, named)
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
        if elsewhere := self.claim.take(project):
            tell(self._window, "Open twice", elsewhere)
        if problems := user_library.problems():
            self._window.say(f"Warning: {problems[0]}")
