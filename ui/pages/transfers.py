"""Transfer values, and the factors for members' options."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QLineEdit

from models.analyses import Analysis
from models.analyses.transfers import option_factors, transfer_totals
from models.errors import InputError
from models.qt.document import Document
from models.result import Note, Result
from models.scheme.members import DEFERRED
from models.scheme.sections.transfers import Transfers
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, label, row, viewing


class _TransfersPage(Page):
    chart_first = False

    def __init__(self, document: Document, analysis: Analysis, *keys: str) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "transfers", Transfers, keys)
        self.offer_remedy("Include in exports", self._include, lambda scheme: not analysis.applies(scheme))

    def refresh_form(self) -> None:
        self.form.refresh()

    def _include(self) -> None:
        self.document.apply("Include transfer values and factors", self.document.scheme.changed(transfers={}))


class TransferValuesPage(_TransfersPage):
    title, tab, order = "Valuation", "Transfer values", 792
    question = "What is a deferred member's transfer value?"
    manual = "transfers.md#Transfer values"

    def __init__(self, document: Document) -> None:
        super().__init__(document, transfer_totals.ANALYSIS, "basis", "reduction", "reduce_to_funding_level")
        self.id = viewing(QLineEdit(maxLength=200))
        self.id.setAccessibleName("Deferred member's id")
        self.id.setFixedWidth(180)
        self.id.editingFinished.connect(self.calculate)
        finder = row(label("Deferred member's id"), self.id, label("This is personal data.", "muted"), STRETCH)
        self.set_bar(self.form, finder)

    def refresh_form(self) -> None:
        super().refresh_form()
        members, on = self.document.scheme.members, self.document.scheme.job.scheme.valuation_date
        if not self.id.text() and (deferred := members.in_scheme(on) & (members.status == DEFERRED)).any():
            self.id.setText(members.frame["id"].iloc[int(deferred.argmax())])

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, id = self.document.scheme, self.id.text().strip()

        def values() -> Sequence[Result]:
            try:
                member = [transfer_totals.one_transfer_value(scheme, id)] if id else []
            except InputError as error:  # as a result, so that the last member's figures go
                member = [Result("One member's transfer value", notes=(Note(str(error), True),))]
            return [*member, transfer_totals.ANALYSIS.result(scheme)]

        return values


class FactorsPage(_TransfersPage):
    title, tab, order = "Valuation", "Factors", 794
    question = "What terms for members' options are cost-neutral?"
    manual = "transfers.md#Factors"

    def __init__(self, document: Document) -> None:
        super().__init__(document, option_factors.ANALYSIS, "basis", "old_basis", "retirement_age", "age_step")
        self.set_bar(self.form)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [option_factors.ANALYSIS.result(scheme)]
