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
        self._settings = holder(column(self.form, *below))
        need = label(
            "There is no study yet. One needs a period, and member data that includes those who died in it.", wrap=True
        )
        self._invitation = holder(column(need, row(button("Start a study", self.start_study, primary=True), STRETCH)))
        self.set_form(label("Study", "heading"), self._settings, self._invitation)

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
    icon = "scale-balance"
    manual = "experience.md"
    order = 400

    def __init__(self, document: Document) -> None:
        keys = ("start", "end", "basis", "merge_duplicates", "exposure", "age", "adjustment")
        about = label("Pensioners and dependants are studied. Both days are included.", "muted", wrap=True)
        restating, restate = label("", "muted", wrap=True), button("", lambda: self.toggle_restating())
        buttons = row(restate, button("Remove the study", lambda: self.remove_study()), STRETCH)
        super().__init__(document, (*keys, "increasing_share", "increases"), about, restating, buttons)
        self._restating, self.restate = restating, restate

    def refresh_form(self) -> None:
        super().refresh_form()
        if (study := self.document.scheme.job.study) is None:
            return
        self.restate.setText("Stop restating" if study.restate_to else "Restate the dead")
        if study.restate_to:
            self._restating.setText(f"The pensions of the dead are restated to {long_date(study.restate_to)}.")
        elif restating_is_advised(self.document.scheme, study):
            self._restating.setText("This study is long. If the dead have their last pension, restate them.")
        else:
            self._restating.setText("The pensions of the dead are as recorded.")

    def toggle_restating(self) -> None:
        job = self.document.scheme.job
        self._change("restate_to", None if job.study and job.study.restate_to else job.scheme.valuation_date)

    def remove_study(self) -> None:
        self.document.apply("Remove the study", self.document.scheme.changed(study=None))
