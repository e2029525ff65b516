"""The Statutory tables section of the Benefits page."""

from collections.abc import Callable, Sequence

from models.analyses.bases.statutory_rates import statutory_rates
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.statutory import Statutory
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page


class StatutoryPage(Page):
    title = "Benefits"
    tab = "Statutory tables"
    question = "Which published rates revalue deferred pensions?"
    manual = "contracted-out.md#Add a later year"
    order = 195

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "statutory", Statutory)
        self.set_bar(self.form, about="Add a year when it is published. The project keeps what you add.")

    def refresh_form(self) -> None:
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [statutory_rates(scheme)]
