"""The Solver tab of the Mortality page."""

from collections.abc import Callable, Sequence
from typing import Any

from models.analyses.expectancy.solver import solver
from models.engine.expectancy.solver import measure, problem_of, solve
from models.errors import InputError
from models.qt.document import Document
from models.result import Result
from models.scheme import edits
from models.scheme.sections.expectancy import Solver
from ui.forms.assumption_form import AssumptionForm
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.forms.group_section import GroupSectionForm
from ui.pages.page import Page
from ui.widgets import STRETCH, button, column, holder, label, row

_AIMS = {"own": "The group's assumption", "match": "Another assumption", "target": "A figure"}


class SolverPage(Page):
    title, tab, order = "Life expectancy", "Solver", 350
    question = "What gives the same strength?"
    manual = "life-expectancy.md#The solver"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        keys = [key for key, _ in Solver.declared() if key != "target"]
        self.form = GroupSectionForm(document, "solver", Solver, keys)
        self.aim = Form(self._choose_aim)
        self.aim.add("aim", "Take the target from", ChoiceEditor(_AIMS))
        self.target = Form.of(Solver, ("target",), lambda _, figure: self._change("target", target=figure))
        self.match = AssumptionForm(lambda what, new: self._change(f"{what} to match", match=new))
        self.start = AssumptionForm(lambda what, new: self._change(f"{what} to adjust", mortality=new))
        self.reset = button("Use the group's", lambda: self._change("assumption to adjust", mortality=None))
        heading = row(label("Assumption to adjust", "heading"), STRETCH, self.reset)
        self._assumptions = holder(column(self.aim, self.target, self.match, heading, self.start))
        self.set_form(self.form, self._assumptions)
        self.apply_button = button("Apply the answer", self.apply, primary=True)
        self._destination = label("", "muted", wrap=True)
        bar = row(self.apply_button, self._destination)
        bar.setStretch(1, 1)
        self.set_results_widget(holder(column(bar, self.view)))

    def refresh_form(self) -> None:
        self.form.refresh()
        try:
            problem = problem_of(self.document.scheme)
        except InputError:  # the group has gone, and the results say so
            self._assumptions.hide()
            self._destination.clear()
            return
        asked, library = problem.asked, self.document.scheme.library
        aim = "target" if asked.target is not None else "match" if asked.match else "own"
        self._assumptions.show()
        self.aim.show_values({"aim": aim})
        self.target.show_values(asked)
        self.target.setVisible(aim == "target")
        if aim == "match":
            self.match.show_assumption(problem.match, library)
        self.match.setVisible(aim == "match")
        self.start.show_assumption(problem.start, library)
        self.reset.setEnabled(asked.mortality is not None)
        self._destination.setText(
            f'It replaces the mortality of "{problem.group}" on the basis "{problem.basis.name}".'
        )

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [solver(scheme)]

    def mark_stale(self) -> None:
        super().mark_stale()
        self.apply_button.setEnabled(False)

    def apply(self) -> None:
        scheme = self.document.scheme
        problem = problem_of(scheme)
        changed = edits.set_assumption(scheme, problem.basis.name, problem.group, solve(scheme, problem).assumption)
        # Cleared, so that this group's table isn't offered to the next group chosen.
        changed = changed.changed(solver=scheme.job.solver and scheme.job.solver.changed(mortality=None))
        self.document.apply(f"Apply the solver's answer to {problem.group}", changed)

    def _show(self, results: Sequence[Result]) -> None:
        super()._show(results)
        self.apply_button.setEnabled(bool(results[0].figures))

    def _choose_aim(self, _key: str, aim: str) -> None:
        scheme = self.document.scheme
        problem = problem_of(scheme)
        figure = round(measure(scheme, problem, problem.match), 2) if aim == "target" else None
        self._change("target", target=figure, match=problem.match if aim == "match" else None)

    def _change(self, what: str, **changes: Any) -> None:
        scheme = self.document.scheme.changed(solver=self.form.values.changed(**changes))
        self.document.apply(f"Change the solver's {what}", scheme)
