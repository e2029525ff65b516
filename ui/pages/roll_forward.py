"""The position between valuations."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QSplitter

from calc.valuation.rolling import months_after
from models.analyses.roll_forward.roll_forward import ANALYSIS
from models.files.curves import curve_sheets
from models.qt.document import Document
from models.qt.roll_points_model import RollPointsModel
from models.qt.runner import Runner
from models.result import Result
from ui.faults import explain
from ui.forms.roll_points_grid import RollPointsGrid
from ui.importing.curve_dialog import CURVE_FILES, PointCurveDialog
from ui.pages.page import Page
from ui.preferences import Preferences
from ui.widgets import STRETCH, button, column, holder, label, message_label, row, set_message, viewing

_ABOUT = "Type or paste. Blank rates carry on. Payments are since the row before."
_HEIGHTS = [380, 150]


class RollForwardPage(Page):
    title, tab, order = "Surplus", "Roll-forward", 850
    question = "Roughly where does the scheme stand since the valuation?"
    manual = "roll-forward.md"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.points = RollPointsModel(document)
        self.grid = RollPointsGrid(self.points)
        self.outcome = message_label("warning")
        self.points.said.connect(partial(set_message, self.outcome))
        self._files = Runner(self)
        self.remove = button("Remove points", self.grid.remove_chosen)
        self.export = button("Export the actuarial report…", self._export)
        self.import_curve = button("Import a curve…", self._choose_curve)
        actions = row(label(_ABOUT, "muted"), STRETCH, self.import_curve, self.remove, self.export)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.view)
        split.addWidget(viewing(holder(column(actions, self.outcome, self.grid, margin=6, spacing=4), "card")))
        split.setSizes(_HEIGHTS)
        split.setStretchFactor(0, 1)
        self.set_results_widget(split)
        self.offer_remedy("Add the first anniversary", self._add_first, lambda scheme: not scheme.job.roll_forward)
        viewing(self.remedy)

    def refresh_form(self) -> None:
        self.points.refresh()
        for each in (self.import_curve, self.remove, self.export):
            each.setVisible(bool(self.document.scheme.job.roll_forward))

    def fit_to(self, height: int) -> None:
        self.view.fit_chart(self.view.height())

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [ANALYSIS.result(scheme)]

    def _add_first(self) -> None:
        self.points.enter(0, [{"date": months_after(self.document.scheme.job.scheme.valuation_date, 12).isoformat()}])

    def _choose_curve(self) -> None:
        """For the selected point, or else the last."""
        last, current = len(self.document.scheme.job.roll_forward) - 1, self.grid.currentIndex().row()
        name, _ = QFileDialog.getOpenFileName(self, "Import a curve", str(Preferences().folder), CURVE_FILES)
        if name:
            path, place = Path(name), current if 0 <= current < last else last
            self._files.start(
                partial(curve_sheets, path),
                lambda sheets: PointCurveDialog(self.document, place, path.name, sheets, self).open(),
                self._say_why_not,
            )

    def _say_why_not(self, error: Exception) -> None:
        set_message(self.outcome, explain(error)[0])

    def _export(self) -> None:
        from ui.report.actuarial_report import export_actuarial_report

        scheme = self.document.scheme
        proposed = str(Path(Preferences().folder) / "Actuarial report.pdf")
        name, _ = QFileDialog.getSaveFileName(self, "Export the actuarial report", proposed, "PDF files (*.pdf)")
        if not name:
            return
        path = Path(name if name.lower().endswith(".pdf") else f"{name}.pdf")
        if path != Path(name) and path.exists():
            set_message(
                self.outcome, f"Nothing was written: {path.name} already exists. Give its full name to replace it."
            )
            return
        set_message(self.outcome, "")
        self._files.start(
            lambda: export_actuarial_report(scheme, path),
            lambda _: self.wrote.emit([path]),
            self._say_why_not,
        )
