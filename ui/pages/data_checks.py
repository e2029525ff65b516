"""The Members page's tabs that check the data."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from models.analyses.members.queries import listed_queries
from models.engine.experience.usable_dates import usable_dates
from models.files.member_data import with_repeats_excluded
from models.formats import long_date
from models.qt.document import Document
from models.qt.runner import Runner
from models.result import Result
from models.scheme.job import Details
from ui.faults import explain
from ui.forms.form import Form
from ui.pages.members import MembersPage
from ui.pages.page import Page
from ui.preferences import Preferences
from ui.views.busy import BusyBar
from ui.widgets import STRETCH, button, label, message_label, row, set_message, viewing


class ChecksPage(Page):
    title = MembersPage.title
    tab = "Checks"
    question = "What should the administrator be asked?"
    manual = "warnings.md#Checks on records"
    order = 110

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._writer = Runner(self)
        self.export = viewing(button("Export queries for the administrator…", self._export, primary=True))
        self.outcome = message_label("muted")
        writing = BusyBar(self._writer, "")
        writing.cancelled.connect(lambda: set_message(self.outcome, "Cancelled. Nothing was written."))
        about = (
            "The queries are a workbook of the rejected rows, doubtful records and duplicates, with a column for each"
            " answer. It is personal data. The trustees' workbook has only the counts."
        )
        merging = "To study a person with several records as one life, tick Merge duplicates on the Experience page."
        self.repeats = Form.of(Details, ("exclude_repeats",), self._exclude_repeats)
        self.set_bar(row(self.export, writing, STRETCH, self.repeats), self.outcome, about=f"{about} {merging}")

    def refresh_form(self) -> None:
        self.repeats.show_values(self.document.scheme.job.scheme)

    def _exclude_repeats(self, key: str, excluded: bool) -> None:
        description = f"{'Exclude' if excluded else 'Use'} repeated rows"
        self.document.apply(description, with_repeats_excluded(self.document.scheme, excluded))

    def work(self) -> Callable[[], Sequence[Result]]:
        counts, scheme = super().work(), self.document.scheme
        return lambda: [*counts(), listed_queries(scheme)]

    def _export(self) -> None:
        from models.exports.queries import export_queries  # openpyxl is slow to load

        scheme, source = self.document.scheme, self.document.scheme.members.source
        proposed = (source.path.parent if source else Preferences().folder) / "Queries (personal data).xlsx"
        name, _ = QFileDialog.getSaveFileName(self, "Export queries", str(proposed), "Excel workbooks (*.xlsx)")
        if not name:
            return
        path = Path(name if name.lower().endswith(".xlsx") else f"{name}.xlsx")
        if path != Path(name) and path.exists():
            set_message(
                self.outcome, f"Nothing was written: {path.name} already exists. Give its full name to replace it."
            )
            return
        set_message(self.outcome, f"Writing {path.name}…")
        self._writer.start(
            lambda: export_queries(scheme, path),
            lambda _: self._say_written(path),
            lambda error: set_message(self.outcome, explain(error)[0]),
        )

    def _say_written(self, path: Path) -> None:
        set_message(self.outcome, "")
        self.wrote.emit([path])


class DeathsPage(Page):
    title = MembersPage.title
    tab = "Deaths"
    question = "Between which dates are the deaths all there?"
    manual = "warnings.md#Usable dates"
    order = 120

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._period = label()
        self.use_dates = button("Set the study to the usable dates", self._use_dates, primary=True)
        about = "Old deaths go missing from extracts, and recent ones are reported late. Either makes A/E too low."
        self.set_bar(row(label("Study", "heading"), self._period, self.use_dates, STRETCH), about=about)

    def refresh_form(self) -> None:
        study = self.document.scheme.job.study
        self._period.setText(f"{long_date(study.start)} to {long_date(study.end)}" if study else "There is no study.")

    def mark_stale(self) -> None:
        super().mark_stale()
        self.use_dates.setEnabled(False)

    def _show(self, results: Sequence[Result]) -> None:
        super()._show(results)
        scheme = self.document.scheme
        usable = usable_dates(scheme.members, scheme.job.scheme.valuation_date)
        self.use_dates.setEnabled(usable is not None and usable.study(scheme.job.study) != scheme.job.study)

    def _use_dates(self) -> None:
        scheme = self.document.scheme
        if usable := usable_dates(scheme.members, scheme.job.scheme.valuation_date):
            self.document.apply("Study the usable dates", scheme.changed(study=usable.study(scheme.job.study)))
