"""The Experience page."""

from collections.abc import Sequence
from typing import Any

from models.analyses.study.experience import restating_is_advised
from models.formats import long_date
from models.qt.document import Document
from models.scheme.sections.study import Study
from ui.forms.settings_form import SettingsForm
from ui.pages.page import Page
from ui.widgets import STRETCH, Item, button, column, holder, label, row


class StudyPage(Page):
    """Edits some of the study's settings, or invites the user to start one."""

    def __init__(self, document: Document, keys: Sequence[str], *below: Item) -> None:
        super().__init__(document)
        self.form = SettingsForm(Study, self._change, keys, lists=("basis", "split_by", "then_by"))
        self._settings = holder(column(row(self.form, STRETCH), *below, spacing=2))
        need = label(
            "There is no study yet. One needs a period, and member data that includes those who died in it.", wrap=True
        )
        self._invitation = holder(column(need, row(button("Start a study", self.start_study, primary=True), STRETCH)))
        self.set_bar(self._settings, self._invitation)

    def refresh_form(self) -> None:
        job = self.document.scheme.job
        self._settings.setVisible(job.study is not None)
        self._invitation.setVisible(job.study is None)
        if job.study is not None:
            self.form.set_choices("basis", {None: "The headline basis", **{b.name: b.name for b in job.bases}})
            self.form.show_values(job.study)

    def _change(self, key: str, value: Any) -> None:
        scheme = self.document.scheme
        assert scheme.job.study is not None
        # With both dates as shown, since one may have been refused only because the other had yet to move.
        dates = {name: self.form.editors[name].value() for name in ("start", "end") if key in ("start", "end")}
        self.document.apply("Change the study", scheme.changed(study=scheme.job.study.changed(**dates | {key: value})))


class ExperiencePage(StudyPage):
    title = "Experience"
    question = "Did members die as expected?"
    manual = "experience.md"
    order = 400
    chart_first = False

    def __init__(self, document: Document) -> None:
        keys = ("start", "end", "basis", "merge_duplicates", "exposure", "age", "adjustment")
        restating, restate = label("", "muted", wrap=True), button("", lambda: self.toggle_restating())
        buttons = row(restating, restate, button("Remove the study", lambda: self.remove_study()))
        buttons.setStretch(0, 1)
        super().__init__(document, (*keys, "increasing_share", "increases"), buttons)
        self._restating, self.restate = restating, restate

    def refresh_form(self) -> None:
        super().refresh_form()
        if (study := self.document.scheme.job.study) is None:
            return
        self.restate.setText("Use pensions as recorded" if study.restate_to else "Revalue deceased members' pensions")
        if study.restate_to:
            pensions = f"Deceased members' pensions are revalued to {long_date(study.restate_to)}."
        elif restating_is_advised(self.document.scheme, study):
            pensions = "This study is long. If deceased members' pensions stand as they were at death, revalue them."
        else:
            pensions = "Deceased members' pensions are as recorded."
        self._restating.setText(f"Pensioners and dependants are studied, both days included. {pensions}")

    def toggle_restating(self) -> None:
        job = self.document.scheme.job
        self._change("restate_to", None if job.study and job.study.restate_to else job.scheme.valuation_date)

    def remove_study(self) -> None:
        self.document.apply("Remove the study", self.document.scheme.changed(study=None))
