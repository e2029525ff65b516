"""Two bases, or two projects, side by side."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from models.analyses.comparison import Side, compare_bases, compare_projects
from models.qt.runner import Runner
from models.result import Result
from ui.faults import explain
from ui.forms.editors import ChoiceEditor
from ui.views.busy import BusyBar, Fader
from ui.views.result_view import ResultView
from ui.widgets import STRETCH, button, column, fit_to_screen, label, message_label, row, set_message


class CompareDialog(QDialog):
    """Sides with the one scheme are compared as bases."""

    def __init__(self, parent: QWidget, first: Side, second: Side) -> None:
        super().__init__(parent)
        self._sides, self._one_scheme = (first, second), first.scheme is second.scheme
        self.setWindowTitle("Compare two bases" if self._one_scheme else "Compare two projects")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 1100, 660)
        self.runner, self.view, self.problem = Runner(self), ResultView(), message_label("warning")
        self._fader = Fader(self.view)
        self.bases = [ChoiceEditor({each.name: each.name for each in side.scheme.job.bases}) for side in self._sides]
        choices = row()
        for side, editor in zip(self._sides, self.bases, strict=True):
            editor.set_value(side.basis.name)
            editor.setAccessibleName(side.title)
            editor.setMinimumWidth(180)
            editor.edited.connect(self._calculate)
            choices.addLayout(row(label(side.title, "muted"), editor))
        top = row(choices, STRETCH, BusyBar(self.runner), button("Close", self.reject))
        self.setLayout(column(top, self.problem, self.view, margin=12))
        self._calculate()

    def done(self, result: int) -> None:
        self.runner.stop()
        super().done(result)

    def _calculate(self) -> None:
        first, second = (
            Side(side.title, side.scheme, side.scheme.job.basis(editor.value()))
            for side, editor in zip(self._sides, self.bases, strict=True)
        )
        work = partial(compare_projects, first, second)
        if self._one_scheme:
            work = partial(compare_bases, first.scheme, first.basis.name, second.basis.name)
        self._fader.set_stale(True)
        self.runner.start(work, self._show, lambda error: set_message(self.problem, explain(error)[0]))

    def _show(self, result: Result) -> None:
        set_message(self.problem, "")
        self.view.show_results([result])
        self._fader.set_stale(False)
