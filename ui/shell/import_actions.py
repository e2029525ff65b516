"""Reading a member file into the open scheme, once the user has confirmed how it is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from models.errors import InputError
from ui.shell.file_dialogs import FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.open_project import OpenProject

if TYPE_CHECKING:
    from models.files.member_import import MemberImport
    from models.scheme.members import Members
    from models.scheme.sections.reading import Reading
    from ui.pages.page import OnRead


@dataclass(eq=False)
class ImportActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _dialogs: FileDialogs

    def choose_members(self) -> None:
        if path := self._dialogs.member_file("Use another member file"):
            self.replace_members(path)

    def replace_members(self, path: Path) -> None:
        from models.files.member_data import with_members

        document = self._project.document

        def use(members: "Members", columns: Mapping[str, str], reading: "Reading") -> None:
            document.apply(f"Use members from {path.name}", with_members(document.scheme, members, columns, reading))

        self._import_to_scheme("Use another member file", path, use)

    def ask_for_members(self, title: str, on_read: "OnRead", is_earlier: bool = False) -> None:
        if path := self._dialogs.member_file(title):
            self._import_to_scheme(
                title, path, on_read, known=self._project.scheme().supplied[0], is_earlier=is_earlier
            )

    def confirm(self, title: str, draft: "MemberImport", on_import: Callable[["MemberImport"], None]) -> None:
        from ui.importing.member_dialog import ImportDialog

        def finish(chosen: "MemberImport") -> None:
            try:
                on_import(chosen)
            except InputError as error:
                self._window.report(error, "The members were not imported")

        dialog = ImportDialog(title, draft, self._window.widget)
        dialog.imported.connect(finish)
        dialog.runner.carry_on(dialog.open)  # building it has been enough for one turn of the event loop

    def _import_to_scheme(
        self, title: str, path: Path, on_read: "OnRead", known: "Members | None" = None, *, is_earlier: bool = False
    ) -> None:
        from models.files.member_import import Choices, MemberImport
        from models.scheme.named_columns import named_columns

        def use(draft: MemberImport) -> None:
            on_read(draft.members, draft.choices.columns, draft.choices.reading)

        details = self._project.scheme().job.scheme
        in_use, named = Choices(details.columns, details.reading), named_columns(self._project.scheme().job)
        read = partial(MemberImport.of, path, details.valuation_date, in_use, known, named, is_earlier=is_earlier)
        confirm = partial(self.confirm, title, on_import=use)
        self._work.start(f"Reading {path.name}…", read, confirm, "The file was not read", locked=True)
