"""The Valuation page."""

from models.qt.document import Document
from ui.forms.panels import DetailsPanel, FinancialPanel
from ui.pages.page import Page
from ui.widgets import label


class ValuationPage(Page):
    title = "Valuation"
    question = "What are the liabilities?"
    manual = "valuation.md#Liabilities"
    tab = "Liabilities"
    order = 700

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.details = DetailsPanel(document, ("valuation_date", "assets"))
        self._heading = label("", "heading", wrap=True)
        self.financial = FinancialPanel(document, lambda: document.scheme.job.headline)
        self.set_form(label("Scheme", "heading"), self.details, self._heading, self.financial)

    def refresh_form(self) -> None:
        self._heading.setText(f'Basis "{self.document.scheme.job.headline.name}"')
        self.details.refresh()
        self.financial.refresh()
