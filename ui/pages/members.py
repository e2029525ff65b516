"""The Members page."""

from PySide6.QtCore import Signal

from models.analyses.members.columns import unused_columns
from models.analyses.overview.guesses import guessed_date
from models.qt.document import Document
from models.scheme.scheme import Scheme
from ui.forms.panels import DetailsPanel
from ui.pages.page import Page
from ui.widgets import button, label, message_label, row, set_message

_UNUSED_NAMED = 8


def _first_steps(scheme: Scheme) -> str:
    guess = guessed_date(scheme)
    return f"The valuation date is {guess.value}. Enter it above, or keep it on the Overview." if guess else ""


def _unused(scheme: Scheme) -> str:
    headings = [f'"{heading}"' for heading in unused_columns(scheme)]
    if len(headings) > _UNUSED_NAMED:
        return f"{len(headings):,} columns are not used. They are listed below the chart."
    return f"Columns not used: {', '.join(headings)}." if headings else "Every column is used."


class MembersPage(Page):
    title = "Members"
    question = "Who is in the scheme, and can the data be trusted?"
    manual = "member-files.md"
    order = 100

    members_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.details = DetailsPanel(document, ("name", "valuation_date", "assets"))
        self._source, self.unused = label("", "muted", wrap=True), label("", "muted", wrap=True)
        self.first_steps = message_label("muted")
        data = row(self._source, self.unused, button("Use another member file…", self.members_wanted.emit))
        data.setStretch(1, 1)
        self.set_bar(self.details, data, self.first_steps)

    def refresh_form(self) -> None:
        self.details.refresh()
        set_message(self.first_steps, _first_steps(self.document.scheme))
        self.unused.setText(_unused(self.document.scheme))
        names = [file.source.path.name for file in self.document.scheme.supplied if file.source]
        self._source.setText(f"From {', '.join(names)}." if names else "Held in this project.")
