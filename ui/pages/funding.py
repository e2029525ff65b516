"""The Valuation page's sections for solvency, the assets and contributions."""

from collections.abc import Callable, Sequence

from models.analyses.valuation import asset_classes, contributions, solvency
from models.engine.valuation.recovery import DAY, months_after
from models.qt.document import Document
from models.result import Result
from models.scheme import edits
from models.scheme.role_names import Role
from models.scheme.sections.assets import AssetClass
from models.scheme.sections.contributions import ContributionSchedule, RateChange
from models.scheme.sections.solvency import Solvency
from models.scheme.settings import Settings
from ui.forms.panels import DetailsPanel
from ui.forms.rows_form import RowsForm
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, row


class SolvencyPage(Page):
    title, tab, order = "Valuation", "Solvency", 712
    question = "How far would the assets go on winding up?"
    manual = "funding-valuation.md#Solvency"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.details, self.form = DetailsPanel(document, ("assets",)), SectionForm(document, "solvency", Solvency)
        self.set_bar(row(self.details, self.form, STRETCH))
        self.offer_basis("Add a solvency basis", Role.SOLVENCY, "solvency")

    def refresh_form(self) -> None:
        self.details.refresh()
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [solvency.solvency(scheme)]


class AssetsPage(Page):
    title, tab, order = "Valuation", "Assets", 714
    question = "What are the assets invested in?"
    manual = "funding-valuation.md#Solvency"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.classes = RowsForm(AssetClass, "class", self._new, self._change)
        self.set_bar(self.classes, about="Their total is the scheme's assets, unless you enter another figure.")

    def refresh_form(self) -> None:
        self.classes.show_items(self.document.scheme.job.scheme.asset_classes)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [asset_classes.asset_classes(scheme)]

    def _new(self) -> AssetClass:
        taken = (each.name for each in self.document.scheme.job.scheme.asset_classes)
        return AssetClass(name=edits.unused_name("New class", taken), amount=0)

    def _change(self, classes: list[Settings]) -> None:
        self.document.apply("Change the assets", edits.change_details(self.document.scheme, asset_classes=classes))


class ContributionsPage(Page):
    title, tab, order = "Valuation", "Contributions", 732
    question = "Who pays what, and when?"
    manual = "funding-valuation.md#The schedule of contributions"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "contributions", ContributionSchedule)
        self.changes = RowsForm(RateChange, "change of rates", self._new, self._change)
        self.set_bar(self.form, self.changes)

    def refresh_form(self) -> None:
        self.form.refresh()
        self.changes.show_items(self._asked.changes)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [contributions.contributions(scheme)]

    @property
    def _asked(self) -> ContributionSchedule:
        return self.document.scheme.job.contributions or ContributionSchedule()

    def _new(self) -> RateChange:
        first = self.document.scheme.job.scheme.valuation_date + DAY
        return RateChange(date=months_after(max([first, *(each.date for each in self._asked.changes)]), 12))

    def _change(self, changes: list[Settings]) -> None:
        scheme = self.document.scheme.changed(contributions=self._asked.changed(changes=changes))
        self.document.apply("Change the rates of contribution", scheme)
