"""The calculator."""

from collections.abc import Callable, Sequence
from typing import Any

from models.analyses.expectancy.factors import calculator, filled_in, year_of_use
from models.engine.expectancy.life_expectancy import largest_group
from models.qt.document import Document
from models.result import Result
from models.scheme.job import assumption_of, place_of
from models.scheme.mortality.assumption import Assumption
from models.scheme.sections.calculator import Calculator
from ui.forms.assumption_form import AssumptionForm
from ui.forms.editors import SwitchEditor
from ui.forms.form import Form
from ui.pages.page import Page
from ui.widgets import STRETCH, button, label, row

_TERMS = ("increase", "timing", "guarantee", "deferred_to", "revaluation")


class CalculatorPage(Page):
    """Nothing here changes a basis."""

    title = "Calculator"
    question = "What is 1 a year worth?"
    icon = "calculator-variant-outline"
    manual = "life-expectancy.md#The calculator"
    order = 980
    chart_first = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = Form.of(Calculator, ("ages", "date", "discount"), self._edit)
        self.terms = Form.of(Calculator, _TERMS, self._edit)
        self.first = AssumptionForm(self._change_first)
        self.switch = Form(self._switch_second)
        self.switch.add("second", "Add a second life", SwitchEditor(), help="For annuities on two lives.")
        self.gap = Form.of(Calculator, ("younger_by",), self._edit)
        self.second = AssumptionForm(lambda what, new: self._change(f"second life's {what}", second_life=new))
        self.reset = button("Start again", self.start_again)
        self.set_form(
            *(self.form, row(STRETCH, self.reset), label("Mortality", "heading"), self.first),
            *(label("Annuity", "heading"), self.terms),
            *(label("Second life", "heading"), self.switch, self.gap, self.second),
        )

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        asked = filled_in(scheme)
        assert asked.mortality is not None
        self.form.show_values(asked)
        self.terms.show_values(asked)
        self.terms.editors["revaluation"].setEnabled(asked.deferred_to is not None)
        self.gap.show_values(asked)
        self.first.show_assumption(asked.mortality, scheme.library)
        self.switch.show_values({"second": asked.second_life is not None})
        if asked.second_life:
            self.second.show_assumption(asked.second_life, scheme.library)
        for part in (self.gap, self.second):
            part.setVisible(asked.second_life is not None)
        self.reset.setEnabled(scheme.job.calculator is not None)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [calculator(scheme)]

    def start_again(self) -> None:
        self.document.apply("Clear the calculator", self.document.scheme.changed(calculator=None))

    @property
    def _asked(self) -> Calculator:
        return self.document.scheme.job.calculator or Calculator()

    def _change_first(self, what: str, assumption: Assumption) -> None:
        """A newly given year of use takes over from any date chosen before."""
        before = self._asked.mortality and year_of_use(self._asked.mortality)
        date = self._asked.date if year_of_use(assumption) in (None, before) else None
        self._change(what, mortality=assumption, date=date)

    def _switch_second(self, _key: str, wanted: bool) -> None:
        """It starts as the spouse of the group that the first life starts as."""
        scheme, basis = self.document.scheme, self.document.scheme.job.headline
        groups = scheme.job.groups_of(basis)
        group = groups[place_of(largest_group(scheme, basis), groups)]
        spouse = assumption_of(basis, group.spouse or group.name)
        self._change("second life", second_life=spouse if wanted else None, younger_by=0)

    def _edit(self, key: str, value: Any) -> None:
        if value != getattr(filled_in(self.document.scheme), key):
            self._change(Calculator.setting(key).label.lower(), **{key: value})

    def _change(self, what: str, **changes: Any) -> None:
        scheme = self.document.scheme.changed(calculator=self._asked.changed(**changes))
        self.document.apply(f"Change the calculator's {what}", scheme)
