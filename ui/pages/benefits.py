"""The Benefits page."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QMessageBox

from models.files.column_kinds import money_columns
from models.formats import counted
from models.qt.document import Document
from models.scheme import benefit_edits
from models.scheme.benefits import Benefits, Tranche
from models.scheme.contracted_out import set_up_contracted_out
from ui.forms.benefit_forms import DesignsForm, ListForm, column_keys, show_columns
from ui.forms.greying import Greying
from ui.forms.set_up_dialog import SetUpDialog
from ui.forms.settings_form import SettingsForm
from ui.pages.page import Page
from ui.widgets import button, label, message_box

# Room to see that another section follows.
_NEXT_HEADING = 34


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
        self.options = SettingsForm(Benefits, self._change, lists=(*column_keys(Benefits), "increase_month"))
        month = Benefits.setting("increase_month")
        self.options.set_choices("increase_month", {None: month.blank, **(month.names or {})})
        self.set_up = button("Set up contracted-out tranches", lambda: self.tranches.attempt(self._set_up))
        parts = (("Tranches", self.tranches), ("Accrual", self.designs), ("Other benefits", self.options))
        self.set_form(self.own, self.set_up, *(each for name, form in parts for each in (label(name, "heading"), form)))

    @property
    def benefits(self) -> Benefits:
        job = self.document.scheme.job
        return job.benefits_of(job.headline)

    def unroll(self) -> None:
        """The form is several screens long, so it scrolls by itself and the results stay beside it."""

    def fit_to(self, height: int) -> None:
        self.setFixedHeight(max(0, height - _NEXT_HEADING))
        super().fit_to(self.height())

    def refresh_form(self) -> None:
        scheme, benefits = self.document.scheme, self.benefits
        self.own.setChecked(scheme.job.headline.benefits is not None)
        greying = Greying(scheme, scheme.job.headline)
        self.tranches.show_items(benefits.tranches, scheme.members, greying)
        self.designs.show_items(benefits.designs, scheme.members, greying)
        greying.apply(self.options, under="benefits")
        self.options.show_values(dict(benefits) | show_columns(self.options, benefits, scheme.members))

    def _set_up(self) -> None:
        scheme, held = self.document.scheme, len(self.benefits.tranches)
        done = set_up_contracted_out(scheme, money_columns(scheme.members))
        if held:
            text = (
                f"Replace the {counted(held, 'tranche')} that you have with the usual ones of a contracted-out scheme?"
            )
            box = message_box(self, "Replace the tranches?", text)
            box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel)
            box.setDefaultButton(QMessageBox.StandardButton.Cancel)
            box.button(QMessageBox.StandardButton.Yes).setText("Replace")
            if box.exec() != QMessageBox.StandardButton.Yes:
                return
        self.document.apply("Set up contracted-out tranches", done.scheme)
        SetUpDialog(self, done).open()

    def _set_owner(self, own: bool) -> None:
        scheme = benefit_edits.keep_benefits_apart(self.document.scheme, own)
        self.document.apply("Give the basis its own benefits" if own else "Use the scheme's benefits", scheme)

    def _change(self, key: str, value: Any) -> None:
        scheme = benefit_edits.set_benefits(self.document.scheme, self.benefits.changed(**{key: value}))
        self.document.apply(f"Change {self.options.labels.get(key, key).lower()}", scheme)
