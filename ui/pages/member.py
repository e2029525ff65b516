"""The Member tab of the Valuation page."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QLineEdit

from models.analyses.valuation.member_build_up import member_build_up
from models.errors import InputError
from models.qt.document import Document
from models.result import Note, Result
from ui.pages.page import Page
from ui.widgets import column, holder, label, row, viewing


class MemberPage(Page):
    title = "Valuation"
    tab = "Member"
    question = "How is one member's value built up?"
    manual = "valuation.md#One member"
    order = 790

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.id = viewing(QLineEdit(maxLength=200))
        self.id.setAccessibleName("Member's id")
        self.id.setFixedWidth(180)
        self.id.editingFinished.connect(self.calculate)
        hint = label("Or select a member under Members, Records, and press Enter. This is personal data.", "muted")
        bar = row(label("Member's id"), self.id, hint)
        bar.setStretch(2, 1)
        self.set_results_widget(holder(column(bar, self.view)))

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        if not self.id.text() and (valued := scheme.members.in_scheme(scheme.job.scheme.valuation_date)).any():
            self.id.setText(scheme.members.frame["id"].iloc[int(valued.argmax())])

    def show_member(self, id: str) -> None:
        self.id.setText(id)
        self.calculate()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, id = self.document.scheme, self.id.text().strip()

        def build_up() -> Sequence[Result]:
            try:
                return [member_build_up(scheme, id) if id else Result("One member", notes=(Note("Type an id."),))]
            except InputError as error:  # as a result, so that the last member's figures go
                return [Result("One member", notes=(Note(str(error), True),))]

        return build_up
