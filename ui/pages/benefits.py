"""The Benefits page."""

from typing import Any

from PySide6.QtWidgets import QCheckBox

from models.files.column_kinds import money_columns
from models.qt.document import Document
from models.scheme import benefit_edits
from models.scheme.benefits import Benefits, Tranche
from ui.forms.benefit_forms import DesignsForm, ListForm, show_columns
from ui.forms.greying import Greying
from ui.forms.settings_form import SettingsForm
from ui.pages.page import Page
from ui.widgets import label


class BenefitsPage(Page):
    title = "Benefits"
    question = "What are the members promised?"
    icon = "hand-coin-outline"
    manual = "benefits.md"
    order = 190

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.own = QCheckBox("For the headline basis only")
        self.own.clicked.connect(self._set_owner)
        self.tranches = ListForm(
            Tranche,
            lambda: benefit_edits.new_tranche(document.scheme, money_columns(document.scheme.members)),
            lambda new: self._change("tranches", new),
        )
        self.designs = DesignsForm(
            lambda: benefit_edits.new_design(document.scheme), lambda new: self._change("designs", new)
        )
        self.options = SettingsForm(Benefits, self._change, lists=("married_column",))
        parts = (("Tranches", self.tranches), ("Accrual", self.designs), ("Other benefits", self.options))
        self.set_form(self.own, *(each for name, form in parts for each in (label(name, "heading"), form)))

    @property
    def benefits(self) -> Benefits:
        job = self.document.scheme.job
        return job.benefits_of(job.headline)

    def refresh_form(self) -> None:
        scheme, benefits = self.document.scheme, self.benefits
        self.own.setChecked(scheme.job.headline.benefits is not None)
        greying = Greying(scheme, scheme.job.headline)
        self.tranches.show_items(benefits.tranches, scheme.members, greying)
        self.designs.show_items(benefits.designs, scheme.members, greying)
        greying.apply(self.options, under="benefits")
        self.options.show_values(
            dict(benefits) | show_columns(self.options, "married_column", benefits, scheme.members)
        )

    def _set_owner(self, own: bool) -> None:
        scheme = benefit_edits.keep_benefits_apart(self.document.scheme, own)
        self.document.apply("Give the basis its own benefits" if own else "Use the scheme's benefits", scheme)

    def _change(self, key: str, value: Any) -> None:
        scheme = benefit_edits.set_benefits(self.document.scheme, self.benefits.changed(**{key: value}))
        self.document.apply(f"Change {self.options.labels.get(key, key).lower()}", scheme)
