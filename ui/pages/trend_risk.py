"""The Trend tab of the Risk page."""

from PySide6.QtWidgets import QInputDialog

from models.analyses.risk.trend_risk import improvement_tables
from models.engine.risk.trend_risk import settings_of
from models.formats import plain_number
from models.qt.document import Document
from models.scheme.imported import check_name
from models.scheme.library import ImportedGrid, Item, Population
from models.scheme.scheme import Scheme
from models.scheme.sections.trend_risk import TrendRisk
from ui.faults import explain
from ui.forms.settings_form import SectionForm
from ui.pages.library_actions import LibraryActions
from ui.pages.page import Page
from ui.widgets import button, label, row, tell

_FITTING = ("penalty", "population", "last_year", "fit_pandemic")


class TrendRiskPage(Page):
    title, tab, order = "Risk", "Trend", 930
    question = "What if mortality improves faster, or slower?"
    manual = "trend-risk.md"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "trend_risk", TrendRisk, _FITTING, lists=("population",))
        self.to_save = SectionForm(document, "trend_risk", TrendRisk, ("percentile",))
        self.library = LibraryActions(self, document)
        self.save_button = button("Save as an improvement table…", self.save)
        self.saved = label("", "muted", wrap=True)
        self.library.done.connect(lambda _: self.saved.setText("Saved to the library, for men and for women."))
        saving = row(self.to_save, self.save_button, self.saved)
        saving.setStretch(2, 1)
        self.set_bar(self.form, saving)

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        asked, names = settings_of(scheme), {each.name: each.name for each in scheme.library.of_kind(Population)}
        self.form.set_choices("population", {None: TrendRisk.setting("population").blank, **names})
        self.form.show_values(dict(asked) | {"population": getattr(asked.population_in(scheme.library), "name", None)})
        self.to_save.show_values(asked)
        self.saved.clear()

    def save(self) -> None:
        scheme = self.document.scheme
        asked = settings_of(scheme)
        offered = f"P-spline {asked.penalty} p{plain_number(asked.percentile)}"
        name, chosen = QInputDialog.getText(self, "Save as an improvement table", "Name", text=offered)
        if chosen:
            self.library.runner.start(
                lambda: _tables(scheme, name.strip()), self.library.add, lambda e: tell(self, "Not saved", *explain(e))
            )


def _tables(scheme: Scheme, name: str) -> list[Item]:
    check_name(ImportedGrid, name)
    tables = improvement_tables(scheme, name)
    for table in tables:
        check_name(ImportedGrid, table.name)
    return [*tables]
