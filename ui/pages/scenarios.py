"""The sections for scenarios."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from models.analyses.trends.scenario_paths import one_scenario, story_of
from models.analyses.trends.trend_notes import CAVEAT
from models.engine.trends.scenarios import settings_of
from models.errors import InputError
from models.qt.document import Document
from models.result import Result
from models.scheme.sections.scenario_stories import built_in, every_scenario
from models.scheme.sections.scenarios import Scenario, Scenarios
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.forms.settings_form import SectionForm, SettingsForm
from ui.pages.page import Page
from ui.widgets import STRETCH, button, column, holder, label, row, viewing


class ScenariosPage(Page):
    title, tab, order = "Trends", "Scenarios", 970
    question = "What if the future is different?"
    manual = "scenarios.md#Their effect"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "scenarios", Scenarios)
        self.set_bar(row(self.form, STRETCH), about=CAVEAT.text)

    def refresh_form(self) -> None:
        self.form.refresh()


class StoriesPage(Page):
    title, tab, order = "Trends", "Stories", 972
    heading = "Each scenario"
    question = "What happens in each scenario?"
    manual = "scenarios.md#Changing one, or adding yours"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._name = ""
        self.chooser = viewing(Form(lambda _, name: self.choose(name)))
        self.chooser.add("scenario", "Scenario", ChoiceEditor({}))
        self.form = SettingsForm(Scenario, self._change)
        self.add_button, self.remove_button = button("Add a copy", self.add), button("Remove", self.remove)
        self.set_form(self.chooser, row(self.add_button, self.remove_button), self.form)
        self.story = label("", wrap=True)
        self.set_results_widget(holder(column(self.story, self.view)))

    @property
    def scenarios(self) -> dict[str, Scenario]:
        return {each.name.casefold(): each for each in every_scenario(settings_of(self.document.scheme))}

    @property
    def chosen(self) -> Scenario:
        return self.scenarios.get(self._name.casefold()) or next(iter(self.scenarios.values()))

    def choose(self, name: str) -> None:
        self._name = name
        self.refresh_form()
        self.calculate()

    def refresh_form(self) -> None:
        chosen = self.chosen
        ours = built_in().get(chosen.name.casefold())
        self.chooser.set_choices("scenario", {each.name: each.name for each in self.scenarios.values()})
        self.chooser.show_values({"scenario": chosen.name})
        self.form.show_values(chosen)
        self.story.setText(story_of(chosen))
        self.form.editors["name"].setEnabled(ours is None)
        self.remove_button.setText("Restore the original" if ours else "Remove")
        self.remove_button.setEnabled(chosen != ours)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, chosen = self.document.scheme, self.chosen
        return lambda: [one_scenario(scheme, chosen)]

    def add(self) -> None:
        name = next(f"My scenario {n}" for n in count(1) if f"my scenario {n}" not in self.scenarios)
        self._swap("Add a scenario", None, self.chosen.changed(name=name, story=""))

    def remove(self) -> None:
        self._swap(f"{self.remove_button.text()}: {self.chosen.name}", self.chosen, None)

    def _change(self, key: str, value: Any) -> None:
        old = self.chosen
        new = old.changed(**{key: value})
        if self.scenarios.get(new.name.casefold(), old) != old:
            raise InputError("Another scenario has this name. Choose a different one.")
        if new != old:
            self._swap(f"Change the scenario {old.name}", old, new)

    def _swap(self, what: str, old: Scenario | None, new: Scenario | None) -> None:
        asked = settings_of(self.document.scheme)
        paths = [new if each == old else each for each in asked.paths] if old in asked.paths else [*asked.paths, new]
        self._name = new.name if new else self._name
        self.document.apply(
            what, self.document.scheme.changed(scenarios=asked.changed(paths=list(filter(None, paths))))
        )


class ProfilesPage(Page):
    title, tab, order = "Trends", "By scheme", 974
    heading = "Against other schemes"
    question = "Do the scenarios matter more to this scheme?"
    manual = "scenarios.md#Against other schemes"
