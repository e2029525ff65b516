"""From one valuation to the next: signing, comparing and moving on."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMessageBox

from ui.shell.file_dialogs import FileDialogs
from ui.shell.file_work import FileWork
from ui.shell.host import Host
from ui.shell.import_actions import ImportActions
from ui.shell.open_project import OpenProject
from ui.widgets import message_box, tell

if TYPE_CHECKING:
    from models.scheme.scheme import Scheme

Button = QMessageBox.StandardButton
_NEXT = (
    "The groups, bases, benefits and settings carry over to a new project, and today's members become its previous"
    " data. The assets, corrections, further files and overrides stay behind. This valuation's file is not changed."
)
_ONE_BASIS = "This scheme has only one basis. Add another on the Mortality page first."
_PROJECTS = "Projects and job files (*.lifebasis *.toml)"
_SIGN = (
    "This records who signed, the headline figures and a fingerprint of the inputs, and locks the valuation against"
    " edits. You can still view it, export it and roll it forward. Earlier edits can no longer be undone."
)


@dataclass(eq=False)
class ValuationActions:
    _window: Host
    _project: OpenProject
    _work: FileWork
    _dialogs: FileDialogs
    _importing: ImportActions
    _may_leave: Callable[[], bool]

    def start_next(self) -> None:
        from models.files.next_valuation import check_next_date, usual_next_date
        from ui.forms.editors import DateEditor
        from ui.forms.question_dialog import QuestionDialog

        job, day, title = self._project.scheme().job, DateEditor(), "Start the next valuation"
        dialog = QuestionDialog(
            self._window.widget, title, _NEXT, "Choose the member file…", lambda: check_next_date(job, day.value())
        )
        dialog.form.add("date", "New valuation date", day)
        day.set_value(usual_next_date(job))
        dialog.accepted.connect(lambda: self._import_next(day.value()))
        dialog.open()

    def sign(self) -> None:
        from models.errors import at
        from models.exports.signature import signed
        from models.scheme.sections.signing import Signed
        from ui.forms.question_dialog import QuestionDialog

        def answer(key: str) -> object:
            with at(Signed.setting(key).label):
                return Signed.setting(key).read(dialog.form.editors[key].value())

        def lock(locked: "Scheme") -> None:
            self._project.document.set_signature(locked)
            self._window.say("Signed and locked. Save the project to keep the signature.")

        def start() -> None:
            work = partial(signed, scheme, dialog.form.editors["by"].value(), dialog.form.editors["date"].value())
            self._work.start("Signing…", work, lock, "The valuation was not signed", locked=True)

        scheme = self._project.scheme()
        dialog = QuestionDialog(
            self._window.widget, "Sign and lock", _SIGN, "Sign", lambda: (answer("by"), answer("date"))
        )
        dialog.form.add_settings(Signed, ("by", "date"))
        dialog.form.show_values({"by": "", "date": date.today()})
        dialog.accepted.connect(start)
        dialog.open()

    def unlock(self) -> None:
        from models.exports.signature import unsigned

        box = message_box(self._window.widget, "Unlock", "Remove the signature, so that this valuation can be edited?")
        box.setStandardButtons(Button.Yes | Button.No)
        box.setDefaultButton(Button.No)
        if box.exec() == Button.Yes:
            self._project.document.set_signature(unsigned(self._project.scheme()))

    def compare_bases(self) -> None:
        from models.analyses.comparison import Side
        from ui.shell.compare_dialog import CompareDialog

        scheme = self._project.scheme()
        if (other := scheme.job.comparison) is None:
            tell(self._window.widget, "Compare two bases", _ONE_BASIS)
        else:
            sides = Side("From", scheme, other), Side("To", scheme, scheme.job.headline)
            CompareDialog(self._window.widget, *sides).open()

    def compare_projects(self) -> None:
        from models.analyses.comparison import Side
        from models.files.opening import open_scheme
        from ui.shell.compare_dialog import CompareDialog

        def show(name: str, other: "Scheme") -> None:
            sides = Side(name, other, other.job.headline), Side("This project", scheme, scheme.job.headline)
            CompareDialog(self._window.widget, *sides).open()

        scheme = self._project.scheme()
        if path := self._dialogs.file_to_open("Compare with another project", _PROJECTS):
            read = partial(open_scheme, path)
            self._work.start(
                f"Opening {path.name}…", read, partial(show, path.name), "The file was not opened", locked=True
            )

    def _import_next(self, on: date) -> None:
        from models.files.member_import import Choices, MemberImport
        from models.files.next_valuation import next_valuation
        from models.formats import long_date
        from models.scheme.named_columns import named_columns

        def begin(draft: MemberImport) -> None:
            following = next_valuation(scheme, on, draft.members, draft.choices.columns, draft.choices.reading)
            if self._may_leave():
                key = self._project.document.key
                self._window.show_scheme(following)
                self._project.document.key = key
                self._project.document.history.resetClean()
                self._window.say("The next valuation has begun. Enter its assets, then review its basis.")

        scheme, title = self._project.scheme(), f"Members at {long_date(on)}"
        if path := self._dialogs.member_file(title):
            in_use = Choices(scheme.job.scheme.columns, scheme.job.scheme.reading)
            read = partial(MemberImport.of, path, on, in_use, named=named_columns(scheme.job))
            confirm = partial(self._importing.confirm, title, on_import=begin)
            self._work.start(f"Reading {path.name}…", read, confirm, "The file was not read", locked=True)
