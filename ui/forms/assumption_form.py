"""The form for one mortality assumption."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from models.scheme.assumption import IMPROVEMENT_MODELS, Assumption
from models.scheme.notation import in_words
from models.scheme.standard_tables import standard_tables
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.widgets import column, label

# What a newly chosen model starts with, where its settings have no default.
_FIRST_SETTINGS: dict[str, dict[str, Any]] = {"flat": {"rate": 0.0125}}


class AssumptionForm(QWidget):
    """`on_edit(what, assumption)` makes the edit, or raises an InputError."""

    def __init__(self, on_edit: Callable[[str, Assumption], None]) -> None:
        super().__init__()
        self._on_edit = on_edit
        self.form = Form.of(Assumption, ("table", "multiplier", "rating"), self._edit, lists=("table",))
        self.form.set_choices("table", {t.name: f"{t.name}  –  {t.description}" for t in standard_tables().values()})
        models = ChoiceEditor({name: model.label for name, model in IMPROVEMENT_MODELS.items()})
        self.form.add("improvement", "Improvements", models, help="How mortality falls after the table's base date.")
        self.model_forms = {
            name: Form.of(model, [key for key, _ in model.declared()], self._edit_improvement)
            for name, model in IMPROVEMENT_MODELS.items()
        }
        self.words = label("", "muted", wrap=True)
        self.setLayout(column(self.form, *self.model_forms.values(), self.words, spacing=5))

    def show_assumption(self, assumption: Assumption) -> None:
        self._assumption = assumption
        model = assumption.improvement.model
        self.form.show_values({**dict(assumption), "improvement": model})
        self.model_forms[model].show_values(assumption.improvement)
        for name, form in self.model_forms.items():
            form.setVisible(name == model and bool(form.editors))
        self.words.setText(in_words(assumption))

    def _edit(self, key: str, value: Any) -> None:
        if key == "improvement":
            value = {"model": value, **_FIRST_SETTINGS.get(value, {})}
        self._on_edit(self.form.labels[key].lower(), self._assumption.changed(**{key: value}))

    def _edit_improvement(self, key: str, value: Any) -> None:
        improvement = self._assumption.improvement.changed(**{key: value})
        self._on_edit("improvements", self._assumption.changed(improvement=improvement))
