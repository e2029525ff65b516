"""The Members page."""

from PySide6.QtCore import Signal

from models.qt.document import Document
from ui.forms.panels import DetailsPanel
from ui.pages.page import Page
from ui.widgets import STRETCH, button, label, message_label, row, set_message

_FIRST_STEPS = (
    "Check the valuation date, which starts as our guess, and enter the assets. Then set your assumptions under Bases,"
    " and work down the pages."
)


class MembersPage(Page):
    title = "Members"
    question = "Who is in the scheme, and can the data be trusted?"
    icon = "account-group-outline"
    manual = "member-files.md"
    order = 100

    members_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.details = DetailsPanel(document, ("name", "valuation_date", "assets"))
        self._source = label("", "muted", wrap=True)
        replace = row(button("Use another member file…", self.members_wanted.emit), STRETCH)
        self._first_steps = message_label("muted")
        scheme = label("Scheme", "heading"), self.details, self._first_steps
        self.set_form(*scheme, label("Member data", "heading"), self._source, replace)

    def refresh_form(self) -> None:
        self.details.refresh()
        set_message(self._first_steps, _FIRST_STEPS if self.document.scheme.job.headline.starter else "")
        names = [file.source.path.name for file in self.document.scheme.supplied if file.source]
        self._source.setText(f"From {', '.join(names)}" if names else "Held in this project")
