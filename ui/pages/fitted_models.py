"""The tabs of the Experience page that fit models, and save them to the library."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QInputDialog

from models.analyses.study.graduation import graduation
from models.analyses.study.model_items import law_tables, rating_models, whittaker_tables
from models.analyses.study.poisson_model import poisson_model
from models.analyses.study.survival_model import survival_model
from models.errors import InputError
from models.qt.document import Document
from models.result import Result
from models.scheme.imported import check_name
from models.scheme.library import Item
from models.scheme.scheme import Scheme
from models.scheme.sections.fits import Models
from models.scheme.settings import SettingError
from ui.forms.settings_form import SectionForm
from ui.pages.library_actions import LibraryActions
from ui.pages.page import Page
from ui.widgets import Choice, button, label, row, tell

_CHOICE_WIDTH = 320
_NOTHING = "There is nothing to save until a fit gives rates that rise with age."


class _ModelPage(Page):
    keys: tuple[str, ...] = ()
    saving = "Save as a table…"
    report: Callable[[Scheme], Result]
    offer: Callable[[Scheme], list[Item]]

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "models", Models, ("group", *self.keys, "youngest", "oldest"), ("group",))
        self.library = LibraryActions(self, document)
        self.choice = Choice()
        self.choice.setAccessibleName("What to save")
        self.choice.setFixedWidth(_CHOICE_WIDTH)
        self.save_button = button(self.saving, self.save)
        self.reason = label("", "muted", wrap=True)
        self._items: list[Item] = []
        saving = row(self.choice, self.save_button, self.reason)
        saving.setStretch(2, 1)
        self.set_bar(self.form, saving)
        self.offer_remedy("Start a study", self.start_study, lambda scheme: scheme.job.study is None)

    def refresh_form(self) -> None:
        job = self.document.scheme.job
        groups = job.groups_of(job.basis(job.study.basis if job.study else None))
        self.form.set_choices("group", {None: "All groups", **{group.name: group.name for group in groups}})
        self.form.refresh()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, report = self.document.scheme, type(self).report
        return lambda: [report(scheme)]

    def mark_stale(self) -> None:
        super().mark_stale()
        self.save_button.setEnabled(False)

    def save(self) -> None:
        item = self._items[self.choice.currentIndex()]
        name, chosen = QInputDialog.getText(self, self.saving.rstrip("…"), "Name", text=item.name)
        if not chosen:
            return
        try:
            check_name(type(item), name.strip())
        except SettingError as error:
            tell(self, "Not saved", error.problem)
        else:
            self.library.add([replace(item, name=name.strip())])

    def _show(self, results: Sequence[Result]) -> None:
        super()._show(results)
        try:
            # The fit is cached by now.
            self._items = type(self).offer(self.document.scheme) if results[0].blocks else []
            self.reason.setText("It goes to your library, for use in any scheme." if self._items else _NOTHING)
        except InputError as error:
            self._items = []
            self.reason.setText(str(error))
        chosen = self.choice.currentText()
        self.choice.clear()
        self.choice.addItems([item.name for item in self._items])
        self.choice.setCurrentText(chosen)
        self.choice.setVisible(len(self._items) > 1)
        self.save_button.setEnabled(bool(self._items))


class GlmPage(_ModelPage):
    title, tab, order = "Experience", "GLM", 440
    heading = "Generalised linear model"
    question = "Which factors explain the deaths?"
    manual = "models.md#The GLM"
    keys = ("glm_factors", "glm_by_age", "selection", "criterion", "one_table_per_sex")
    saving = "Save as a rating model…"
    report, offer = staticmethod(poisson_model), staticmethod(rating_models)


class SurvivalModelPage(_ModelPage):
    title, tab, order = "Experience", "Survival model", 450
    question = "Which law fits the members' lifetimes?"
    manual = "models.md#Survival models"
    keys = ("law", "factors", "by_age", "select_period")
    report, offer = staticmethod(survival_model), staticmethod(law_tables)


class GraduationPage(_ModelPage):
    title, tab, order = "Experience", "Graduation", 460
    question = "What are the scheme's own rates, smoothed?"
    manual = "models.md#Graduation"
    keys = ("smoothing", "differences")
    report, offer = staticmethod(graduation), staticmethod(whittaker_tables)
