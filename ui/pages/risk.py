"""The Risk page: its summary, concentration, the run-off and shocks."""

from models.qt.document import Document
from models.scheme.sections.risk import Risk
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, row


class ConcentrationPage(Page):
    title, tab, order = "Risk", "Concentration", 905
    question = "How much rests on a few lives?"
    manual = "risk.md#Concentration"


class RunOffPage(Page):
    title, tab, order = "Risk", "Run-off", 910
    question = "What could chance alone cost?"
    manual = "risk.md#Simulation"
    keys: tuple[str, ...] = ("percentile", "simulations", "seed", "insured")

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "risk", Risk, self.keys)
        self.set_bar(row(self.form, STRETCH))

    def refresh_form(self) -> None:
        self.form.refresh()


class RiskSummaryPage(RunOffPage):
    title, tab, order = "Risk", "Summary", 900
    question = "How wrong could the liability be?"
    manual = "risk.md#Summary"
    keys = ("percentile", "simulations", "seed", "shock")


class ShocksPage(RunOffPage):
    title, tab, order = "Risk", "Shocks", 920
    question = "What if mortality fell for good?"
    manual = "risk.md#Shocks"
    keys = ("shock",)
