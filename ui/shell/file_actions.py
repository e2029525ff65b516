"""Opening files from the window. A failure leaves the scheme and any earlier file as they were."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ui.shell.file_dialogs import MEMBER_FILES, FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.import_actions import ImportActions
from ui.shell.open_project import OpenProject

if TYPE_CHECKING:
    from models.files.member_import import MemberImport
    from models.files.project import Opened
    from models.scheme.scheme import Scheme

ANY_FILE = (
    f"Members, jobs and projects ({MEMBER_FILES} *.toml *.lifebasis);;Projects (*.lifebasis);;"
    f"Job files (*.toml);;Member files ({MEMBER_FILES});;All files (*)"
)


@dataclass(eq=False)
class FileActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _dialogs: FileDialogs
    _importing: ImportActions
    _may_leave: Callable[[], bool]

    def choose_and_open(self) -> None:
        if path := self._dialogs.file_to_open("Open", ANY_FILE):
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
            self._window.show_scheme(opened.scheme, path if opened.stamp else None)
            self._project.document.key, self._project.document.stamp = opened.key, opened.stamp

        if self._may_leave():
            self._work.start(f"Opening {path.name}…", read, show, "The file was not opened", locked=True)

    def open_demo(self) -> None:
        def invent() -> "Scheme":
            from models.demo import demo_scheme
            from models.files.opening import with_user_library

            return with_user_library(demo_scheme())

        if self._may_leave():
            self._work.start(
                "Making the demo…", invent, self._window.show_scheme, "The demo was not opened", locked=True
            )

    def _open_members(self, path: Path) -> None:
        def read() -> "MemberImport":
            from models.files.member_import import MemberImport

            return MemberImport.of(path)

        def start_scheme(draft: "MemberImport") -> None:
            self._window.remember(path)
            self._window.show_scheme(draft.starter_scheme())

        def confirm(draft: "MemberImport") -> None:
            if draft.needs_no_guess:
                start_scheme(draft)
            else:
                self._importing.confirm("Import members", draft, start_scheme)

        if self._may_leave():
            self._work.start(f"Opening {path.name}…", read, confirm, "The file was not opened", locked=True)
