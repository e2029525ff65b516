"""The Members page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from models.analyses.membership import members_table, rejects_table
from models.qt.document import Document
from models.scheme.members import Members
from ui.forms.panels import DetailsPanel
from ui.pages.page import Page
from ui.views.table_view import TableCard
from ui.widgets import STRETCH, button, label, row


class MembersPage(Page):
    title = "Members"
    question = "Who is in the scheme, and can the data be trusted?"
    icon = "account-group-outline"
    manual = "member-files.md"
    order = 100

    members_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._listed: Members | None = None
        self.details = DetailsPanel(document, ("name", "valuation_date", "assets"))
        self._source = label("", "muted", wrap=True)
        replace = row(button("Use another member file…", self.members_wanted.emit), STRETCH)
        self.set_form(label("Scheme", "heading"), self.details, label("Member data", "heading"), self._source, replace)

        self.members, self.rejects = TableCard(fit_rows=False), TableCard(fit_rows=False)
        self.tabs = QTabWidget(documentMode=True)
        for widget, name in ((self.view, "Summary"), (self.members, "Records"), (self.rejects, "Rejected rows")):
            self.tabs.addTab(widget, name)
        self.set_results_widget(self.tabs)

    def refresh_form(self) -> None:
        self.details.refresh()
        members = self.document.scheme.members
        if members is not self._listed:
            self._listed = members
            self._source.setText(f"From {members.source.path.name}" if members.source else "Held in this project")
            self.members.set_block(members_table(self.document.scheme))
            self.rejects.set_block(rejects_table(self.document.scheme))
            self.tabs.setTabText(1, f"Records ({len(members):,})")
            self.tabs.setTabText(2, f"Rejected rows ({len(members.rejects):,})")
