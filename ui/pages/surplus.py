"""The full analysis of surplus."""

from collections.abc import Callable, Sequence

from models.analyses.gains.surplus import surplus
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.surplus import Surplus
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import label


class SurplusPage(Page):
    title, tab, order = "Surplus", "Analysis", 800
    question = "Why has the position changed since last time?"
    manual = "surplus.md"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "surplus", Surplus)
        about = "Amounts paid are totals since the last valuation: enter 0 for none. Rates are yearly averages."
        self.set_form(self.form, label(about, "muted", wrap=True))
        self.offer_remedy(
            "Add the last valuation's members",
            lambda: self.page_wanted.emit("Members", "Sources"),
            lambda scheme: scheme.job.previous is None,
        )

    def refresh_form(self) -> None:
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [surplus(scheme)]
