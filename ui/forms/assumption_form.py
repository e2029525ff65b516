"""The form for one mortality assumption, and its notation."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from models.scheme.library import NO_IMPORTS, ImportedGrid, Library, Population
from models.scheme.mortality.apci import BUILT_IN_YEARS
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import IMPROVEMENT_MODELS, TableImprovement
from models.scheme.mortality.long_term_rate import rate_of
from models.scheme.mortality.notation import in_words
from models.scheme.mortality.rates import every_grid, every_table, find_grid, find_table
from models.scheme.table_names import sex_of_table
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.forms.notation_form import NotationForm
from ui.forms.settings_form import SettingsForm
from ui.widgets import column, label, tab_next_to

USUAL_RATE = 0.0125
_NO_RATE = "this table is not a projection imported with its long-term rate"


class AssumptionForm(QWidget):
    """`on_edit(what, assumption)` makes the edit, or raises an InputError. `has_slider` omits the long-term rate."""

    def __init__(self, on_edit: Callable[[str, Assumption], None], *, has_slider: bool = False) -> None:
        super().__init__()
        self._on_edit, self._has_slider = on_edit, has_slider
        self.notation = NotationForm(partial(on_edit, "mortality"))
        self.offer = self.notation.offer
        self.form = Form.of(Assumption, ("table", "multiplier", "rating"), self._edit, lists=("table",))
        models = ChoiceEditor({name: model.label for name, model in IMPROVEMENT_MODELS.items()})
        self.form.add("improvement", "Improvements", models, help="How mortality falls after the table's base date.")
        self.model_forms: dict[str, SettingsForm] = {}
        self._models = column()
        advanced = [key for key, setting in Assumption.declared() if setting.advanced]
        self.rest = SettingsForm(Assumption, self._edit, advanced, folded="Age bands and year of use")
        self.words = label("", "muted", wrap=True)
        self.setLayout(
            column(self.notation, self.notation.remedies, self.form, self._models, self.rest, self.words, spacing=5)
        )

    def show_assumption(self, assumption: Assumption, library: Library = NO_IMPORTS) -> None:
        self._assumption, self._library = assumption, library
        tables = every_table(library)
        self.form.set_choices("table", {table.name: f"{table.name}  –  {table.description}" for table in tables})
        shown = {"table": find_table(assumption.table, library).name, "improvement": assumption.improvement.model}
        self.form.show_values(dict(assumption) | shown)
        self._show_model()
        self.rest.show_values(assumption)
        self.notation.show_assumption(assumption, library)
        self.words.setText(in_words(assumption, library))

    def _show_model(self) -> None:
        model, library = self._assumption.improvement, self._library
        if model.model not in self.model_forms:
            keys = [key for key, _ in model.declared() if not (self._has_slider and key == "long_term_rate")]
            form = SettingsForm(type(model), self._edit_model, keys, ("name", "population"), "More of the model")
            self.model_forms[model.model] = form
            self._models.addWidget(form)
            tab_next_to(self.form.editors["improvement"], form)
        for name, form in self.model_forms.items():
            form.setVisible(name == model.model and bool(form.editors))
        form, values = self.model_forms[model.model], dict(model)
        if isinstance(model, TableImprovement):
            form.set_choices("name", {grid.name: grid.name for grid in every_grid(library)})
            values["name"] = find_grid(model.name, self._assumption.table, library).name
        if isinstance(model, TableImprovement) and not self._has_slider:
            values["long_term_rate"] = rate_of(self._assumption, library)
            form.editors["long_term_rate"].setEnabled(values["long_term_rate"] is not None)
            form.names["long_term_rate"].show_idle(_NO_RATE if values["long_term_rate"] is None else "")
        if "population" in values:
            imported = {population.name: population.name for population in library.of_kind(Population)}
            form.set_choices("population", {None: model.setting("population").blank, **imported})
            values["population"] = getattr(library.find(Population, values["population"] or ""), "name", None)
        form.show_values(values)

    def _edit(self, key: str, value: Any) -> None:
        changes = {key: self._first_settings(value) if key == "improvement" else value}
        if key == "use" and value != "U" and self._assumption.use_year is None:
            changes["use_year"] = 1960 if value == "B" else BUILT_IN_YEARS[-1]
        self._on_edit((self.form.labels | self.rest.labels)[key].lower(), self._assumption.changed(**changes))

    def _first_settings(self, model: str) -> dict[str, Any]:
        """What a newly chosen model starts with, where its settings have no default."""
        sex = sex_of_table(self._assumption.table) or "M"
        grids = [grid.name for grid in self._library.of_kind(ImportedGrid)]
        settings: dict[str, dict[str, Any]] = {
            "flat": {"rate": USUAL_RATE},
            "apci": {"sex": sex, "year": BUILT_IN_YEARS[-1], "long_term_rate": USUAL_RATE},
            "table": {"name": grids[0] if grids else f"MP-2020 {sex}"},
        }
        return {"model": model, **settings.get(model, {})}

    def _edit_model(self, key: str, value: Any) -> None:
        changes = {key: value, "floor_from": None} if (key, value) == ("floor", None) else {key: value}
        model = self._assumption.improvement
        if isinstance(model, TableImprovement) and (key, value) == ("long_term_rate", None):
            changes = {"name": find_grid(model.name, self._assumption.table, self._library).name}
        improvement = model.changed(**changes)
        self._on_edit("improvements", self._assumption.changed(improvement=improvement))
