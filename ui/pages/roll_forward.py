"""The position between valuations."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QSplitter

from calc.valuation.rolling import months_after
from models.analyses.roll_forward.roll_forward import ANALYSIS
from models.qt.document import Document
from models.qt.roll_points_model import RollPointsModel
from models.qt.runner import Runner
from models.result import Result
from ui.faults import explain
from ui.forms.roll_points_grid import RollPointsGrid
from ui.pages.page import Page
from ui.widgets import STRETCH, button, column, holder, label, message_label, row, set_message, viewing

_ABOUT = "Type or paste a row for each date. A blank rate carries on. Amounts paid are since the row before."
_HEIGHTS = [360, 170]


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
        self._writer = Runner(self)
        self.remove = button("Remove points", self.grid.remove_chosen)
        self.export = viewing(button("Export the actuarial report…", self._export))
        actions = row(label(_ABOUT, "muted"), STRETCH, self.remove, self.export)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.view)
        split.addWidget(holder(column(actions, self.outcome, self.grid, margin=6, spacing=4), "card"))
        split.setSizes(_HEIGHTS)
        split.setStretchFactor(0, 1)
        self.set_results_widget(split)
        self.offer_remedy("Add the first anniversary", self._add_first, lambda scheme: not scheme.job.roll_forward)

    def refresh_form(self) -> None:
        self.points.refresh()
        for each in (self.remove, self.export):
            each.setVisible(bool(self.document.scheme.job.roll_forward))

    def fit_to(self, height: int) -> None:
        self.view.fit_chart(self.view.height())

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [ANALYSIS.result(scheme)]

    def _add_first(self) -> None:
        self.points.enter(0, [{"date": months_after(self.document.scheme.job.scheme.valuation_date, 12).isoformat()}])

    def _export(self) -> None:
        from ui.report.actuarial_report import export_actuarial_report

        scheme = self.document.scheme
        name, _ = QFileDialog.getSaveFileName(
            self, "Export the actuarial report", "Actuarial report.pdf", "PDF files (*.pdf)"
        )
        if not name:
            return
        path = Path(name if name.lower().endswith(".pdf") else f"{name}.pdf")
        if path != Path(name) and path.exists():
            set_message(self.outcome, f"Nothing was written: {path.name} already exists. Give its full name to replace it.")
            return
        set_message(self.outcome, "")
        self._writer.start(
            lambda: export_actuarial_report(scheme, path),
            lambda _: self.wrote.emit([path]),
            lambda error: set_message(self.outcome, explain(error)[0]),
        )
