"""The Life expectancy tab of the Mortality page."""

from models.qt.document import Document
from ui.forms.panels import MortalityPanel
from ui.pages.page import Page
from ui.widgets import label


class LifeExpectancyPage(Page):
    title = "Life expectancy"
    question = "How long will members live?"
    manual = "life-expectancy.md#Life expectancy"
    order = 300

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._heading = label("", "heading", wrap=True)
        self.mortality = MortalityPanel(document, lambda: document.scheme.job.headline)
        self.set_form(self._heading, self.mortality)

    def refresh_form(self) -> None:
        self._heading.setText(f'Mortality on the basis "{self.document.scheme.job.headline.name}"')
        self.mortality.refresh()
