"""The Improvements tab of the Mortality page."""

from collections.abc import Callable, Sequence

from models.analyses.bases.improvement_detail import improvement_detail
from models.qt.document import Document
from models.result import Result
from ui.forms.panels import MortalityPanel
from ui.pages.page import Page


class ImprovementsPage(Page):
    title = "Bases"
    tab = "Improvements"
    question = "How fast do we assume that mortality improves?"
    manual = "improvements.md"
    order = 210

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.mortality = MortalityPanel(document, lambda: document.scheme.job.headline)
        self.mortality.group_chosen.connect(self.calculate)
        self.set_form(self.mortality)

    def refresh_form(self) -> None:
        self.mortality.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, group = self.document.scheme, self.mortality.group
        return lambda: [improvement_detail(scheme, group)]
