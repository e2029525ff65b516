"""The Experience page."""

from typing import Any

from models.qt.document import Document
from models.scheme.study import Study
from ui.forms.form import Form
from ui.pages.page import Page
from ui.widgets import STRETCH, button, column, holder, label, row


class ExperiencePage(Page):
    title = "Experience"
    question = "Did members die as expected?"
    icon = "scale-balance"
    manual = "methods.md#Experience"
    order = 400

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = Form.of(Study, ("start", "end", "basis", "merge_duplicates"), self._change, lists=("basis",))
        about = label("Pensioners and dependants are studied. Both days are included.", "muted", wrap=True)
        self._settings = holder(column(self.form, about, row(button("Remove the study", self.remove_study), STRETCH)))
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

    def start_study(self) -> None:
        scheme = self.document.scheme
        self.document.apply(
            "Start a study", scheme.changed(study=Study.three_years_to(scheme.job.scheme.valuation_date))
        )

    def remove_study(self) -> None:
        self.document.apply("Remove the study", self.document.scheme.changed(study=None))

    def _change(self, key: str, value: Any) -> None:
        scheme = self.document.scheme
        assert scheme.job.study is not None
        # With both dates as shown, since one may have been refused only because the other had yet to move.
        dates = {name: self.form.editors[name].value() for name in ("start", "end")}
        self.document.apply("Change the study", scheme.changed(study=scheme.job.study.changed(**dates | {key: value})))
