"""The Valuation page."""

from models.qt.document import Document
from ui.forms.panels import DetailsPanel
from ui.pages.page import Page
from ui.widgets import STRETCH, button, row, viewing


class ValuationPage(Page):
    title = "Valuation"
    question = "What are the liabilities?"
    manual = "valuation.md#Liabilities"
    tab = "Liabilities"
    order = 700

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.details = DetailsPanel(document, ("valuation_date", "assets"))
        self.assumptions = viewing(
            button("Go to the financial assumptions", lambda: self.page_wanted.emit("Financial", ""))
        )
        self.set_bar(row(self.details, STRETCH, self.assumptions))

    def refresh_form(self) -> None:
        self.details.refresh()
