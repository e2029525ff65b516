"""The Valuation page's tabs for detail, the recovery plan and sensitivities."""

from collections.abc import Callable, Sequence

from models.analyses.valuation.recovery_plan import recovery_plan
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.recovery import Recovery
from models.scheme.sections.sensitivities import Sensitivities
from ui.forms.panels import DetailsPanel
from ui.forms.settings_form import SectionForm
from ui.pages.funding_code import MATURITY_KEYS
from ui.pages.page import Page
from ui.widgets import STRETCH, row


class BreakdownPage(Page):
    title, tab, order = "Valuation", "In detail", 710
    question = "What makes up the liability?"
    manual = "valuation.md#Liabilities"


class RecoveryPage(Page):
    title, tab, order = "Valuation", "Recovery plan", 730
    question = "What clears the deficit?"
    manual = "funding-valuation.md#The recovery plan"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        keys = [key for key, _ in Recovery.declared() if key not in MATURITY_KEYS]
        self.details = DetailsPanel(document, ("assets",))
        self.form = SectionForm(document, "recovery", Recovery, keys)
        self.set_bar(row(self.details, STRETCH), self.form)

    def refresh_form(self) -> None:
        self.details.refresh()
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [recovery_plan(scheme)]


class SensitivitiesPage(Page):
    title, tab, order = "Valuation", "Sensitivities", 740
    question = "Which assumptions matter most?"
    manual = "valuation.md#Sensitivities"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "sensitivities", Sensitivities)
        self.set_bar(self.form)

    def refresh_form(self) -> None:
        self.form.refresh()
