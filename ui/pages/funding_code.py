"""The sections for the funding code's figures."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from models.files.curves import curve_sheets
from models.qt.document import Document
from models.qt.runner import Runner
from models.scheme.role_names import Role
from models.scheme.sections.funding_code import FastTrack, FundingCode, March2023
from models.scheme.sections.recovery import Recovery
from ui.faults import explain
from ui.forms.settings_form import SectionForm
from ui.importing.curve_dialog import CURVE_FILES, March2023CurveDialog
from ui.pages.page import Page
from ui.preferences import Preferences
from ui.widgets import STRETCH, button, label, row, tell

MATURITY_KEYS = ("maturity_basis", "duration")


def _offer_basis(page: Page) -> None:
    page.offer_basis("Add a low dependency basis", Role.LOW_DEPENDENCY, "low-dependency")


class MaturityPage(Page):
    title, tab, order = "Valuation", "Maturity", 720
    heading = "Maturity and journey"
    question = "When is the scheme mature, and how well funded by then?"
    manual = "funding-code.md"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "recovery", Recovery, MATURITY_KEYS)
        self.journey = SectionForm(document, "funding_code", FundingCode)
        self.economy = SectionForm(document, "march_2023", March2023)
        self.import_curve, self._reader = button("Import a curve…", self._choose_curve), Runner(self)
        heading = label("At 31 March 2023, for the duration", "heading")
        self.set_form(self.form, self.journey, heading, self.economy, row(self.import_curve, STRETCH))
        _offer_basis(self)

    def refresh_form(self) -> None:
        for form in (self.form, self.journey, self.economy):
            form.refresh()

    def _choose_curve(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import a curve", str(Preferences().folder), CURVE_FILES)
        if name:
            self._reader.start(
                partial(curve_sheets, Path(name)),
                lambda sheets: March2023CurveDialog(self.document, Path(name).name, sheets, self).open(),
                lambda error: tell(self, "Nothing was imported", *explain(error)),
            )


class FastTrackPage(Page):
    title, tab, order = "Valuation", "Fast Track", 735
    question = "Are the figures within the limits?"
    manual = "funding-code.md#Fast Track"
    chart_first = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "fast_track", FastTrack)
        self.set_bar(self.form)
        _offer_basis(self)

    def refresh_form(self) -> None:
        self.form.refresh()
