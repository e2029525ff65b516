"""The Surplus page's sections for the mortality gain."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from models.analyses.gains.typed_gain import typed_gain, typed_lines
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.mortality_gain import GainLine, MortalityGain
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.pages.experience import StudyPage
from ui.pages.page import Page
from ui.widgets import STRETCH, button, column, holder, label, row, viewing


class MortalityGainPage(StudyPage):
    title, tab, order = "Surplus", "Mortality gain", 820
    question = "What did deaths gain or lose the scheme?"
    manual = "mortality-gain.md"

    def __init__(self, document: Document) -> None:
        about = label("These are the settings of the Experience page's study.", "muted", wrap=True)
        super().__init__(document, ("start", "end", "basis", "merge_duplicates"), about)


class TypedGainPage(Page):
    title, tab, order = "Surplus", "Typed figures", 830
    heading = "Gain from summary figures"
    question = "What gain do the totals in an old report give?"
    manual = "mortality-gain.md#Summary figures"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._place = 0
        self.chooser = viewing(Form(self._choose))
        self.chooser.add("line", "Line", ChoiceEditor({}))
        keys = [key for key, _ in GainLine.declared()]
        sides = ([key for key in keys if key.startswith(side)] for side in ("actual", "expected"))
        self.forms = about, actual, expected = [
            Form.of(GainLine, chosen, self._change) for chosen in (("name", "spouse_fraction", "married"), *sides)
        ]
        self.add_button, self.remove_button = button("Add a line", self.add), button("Remove", self.remove)
        headings = label("Actual deaths", "heading"), label("Expected deaths", "heading")
        self._figures = holder(column(self.chooser, about, headings[0], actual, headings[1], expected))
        self.set_form(row(self.add_button, self.remove_button, STRETCH), self._figures)

    def refresh_form(self) -> None:
        lines = typed_lines(self.document.scheme)
        self._figures.setVisible(bool(lines))
        self.remove_button.setEnabled(bool(lines))
        if lines:
            self._place = min(self._place, len(lines) - 1)
            self.chooser.set_choices("line", {place: line.name for place, line in enumerate(lines)})
            self.chooser.show_values({"line": self._place})
            for form in self.forms:
                form.show_values(lines[self._place])

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: [typed_gain(scheme)]

    def add(self) -> None:
        lines = typed_lines(self.document.scheme)
        name = next(name for n in count(len(lines) + 1) if (name := f"Line {n}") not in [line.name for line in lines])
        self._place = len(lines)
        self._apply("Add a line of summary figures", [*lines, GainLine.read({"name": name})])

    def remove(self) -> None:
        lines = list(typed_lines(self.document.scheme))
        self._apply(f"Remove {lines.pop(self._place).name}", lines)

    def _choose(self, _key: str, place: int) -> None:
        self._place = place
        self.refresh_form()

    def _change(self, key: str, value: Any) -> None:
        lines = list(typed_lines(self.document.scheme))
        if value != getattr(lines[self._place], key):
            lines[self._place] = lines[self._place].changed(**{key: value})
            self._apply("Change the summary figures", lines)

    def _apply(self, what: str, lines: Sequence[GainLine]) -> None:
        section = MortalityGain.read({"lines": lines}) if lines else None
        self.document.apply(what, self.document.scheme.changed(mortality_gain=section))
