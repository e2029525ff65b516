"""The Proposal page."""

from collections.abc import Callable, Sequence

from models.engine.rating.evidence import settings_of, study_basis
from models.engine.rating.proposal import adopt, proposal, same_mortality
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.blend import LIMITED, Blend
from ui.forms.proposal_group import ProposalGroupForm
from ui.forms.settings_form import SectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, Item, button, column, holder, label, row

_STANDARD = ("tolerance", "confidence")


class _NeedsStudy:
    """Shows a tab's settings once there is a study, and until then offers to start one."""

    def __init__(self, page: Page, place: Callable[..., None], *settings: Item) -> None:
        self._document = page.document
        self.button = button("Start a study", page.start_study, primary=True)
        need = "A proposal needs an experience study: a period, and member data that includes those who died in it."
        self._invitation = holder(column(label(need, wrap=True), row(self.button, STRETCH)))
        self._settings = holder(column(*settings, spacing=8))
        place(self._settings, self._invitation)

    def refresh(self) -> bool:
        has_study = self._document.scheme.job.study is not None
        self._settings.setVisible(has_study)
        self._invitation.setVisible(not has_study)
        return has_study


class ProposalPage(Page):
    title, tab, order = "Proposal", "Multipliers", 600
    question = "What multiplier should the trustees adopt, and what does it cost?"
    manual = "proposal.md"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.method, self.counting, self.limited, self.prudence = (
            SectionForm(document, "blend", Blend, keys)
            for keys in (
                ("method",),
                ("deaths",),
                (*_STANDARD, "run_off_from", "run_off_to"),
                ("margin", "percentile", "extra_long_term_rate", "round_to"),
            )
        )
        self.group = ProposalGroupForm(document, figures=True)
        self.study = _NeedsStudy(
            self,
            self.set_form,
            *(label("Best estimate", "heading"), self.method, self.counting, self.limited),
            *(label("Prudence", "heading"), self.prudence),
            *(label("One group", "heading"), self.group),
        )
        self.adopt_button = button("Adopt", self.adopt, primary=True)
        self.move_button = button("Study the headline basis", self.move_study)
        self.move_button.setToolTip("Measure the multipliers on the headline basis's groups, tables and improvements.")
        self.outcome = label("", "muted", wrap=True)
        bar = row(self.adopt_button, self.outcome, self.move_button)
        bar.setStretch(1, 1)
        self._bar = holder(bar)
        self.set_results_widget(holder(column(self._bar, self.view)))

    def refresh_form(self) -> None:
        job = self.document.scheme.job
        self._bar.setVisible(job.study is not None)
        if self.study.refresh():
            for form in (self.method, self.counting, self.limited, self.prudence, self.group):
                form.refresh()
            self.counting.setVisible(settings_of(job).method != LIMITED)
            self.limited.setVisible(settings_of(job).method == LIMITED)
            self.move_button.setVisible(study_basis(job) is not job.headline)

    def mark_stale(self) -> None:
        super().mark_stale()
        self.adopt_button.setEnabled(False)

    def adopt(self) -> None:
        self.document.apply("Adopt the proposal", adopt(self.document.scheme))

    def move_study(self) -> None:
        scheme = self.document.scheme
        assert scheme.job.study is not None
        study = scheme.job.study.changed(basis=scheme.job.headline.name)
        self.document.apply("Study the headline basis", scheme.changed(study=study))

    def _show(self, results: Sequence[Result]) -> None:
        super()._show(results)
        job, found = self.document.scheme.job, proposal(self.document.scheme)
        if found is None or found.problem:
            self.outcome.clear()
        elif same_mortality(job, job.headline, found.basis):
            self.outcome.setText(f'The headline basis, "{job.headline.name}", has the mortality proposed here.')
            self.move_button.hide()
        else:
            self.outcome.setText(f'Makes a new headline basis, "{found.basis.name}". You can undo it.')
            self.adopt_button.setEnabled(True)


class CredibilityPage(Page):
    title, tab, order = "Proposal", "Credibility", 610
    question = "How far can the scheme's own experience be trusted?"
    manual = "proposal.md#Limited fluctuation"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.standard = SectionForm(document, "blend", Blend, _STANDARD)
        self.group = ProposalGroupForm(document, figures=False)
        bar = row(label("Full credibility", "heading"), self.standard, self.group, STRETCH, spacing=10)
        self.study = _NeedsStudy(self, self.set_bar, bar)

    def refresh_form(self) -> None:
        if self.study.refresh():
            self.standard.refresh()
            self.group.refresh()
