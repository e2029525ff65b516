"""The Actives section of the Financial page."""

from functools import partial
from typing import Any

from models.qt.document import Document
from models.scheme.decrements import Decrements
from models.scheme.mortality.notation import read_notation, write_notation
from models.scheme.traits import Called
from ui.forms.editors import NotationEditor
from ui.forms.form import Form
from ui.forms.greying import Greying
from ui.forms.panels import change_basis
from ui.forms.settings_form import SettingsForm
from ui.pages.page import Page
from ui.widgets import label

_MORTALITIES = {key: when.briefly for key, when in Decrements.traits(Called)}


class DecrementsPage(Page):
    title = "Bases"
    tab = "Actives"
    question = "How do members leave service?"
    manual = "benefits.md#Actives"
    order = 230

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._heading = label("", "heading", wrap=True)
        self.tables = SettingsForm(Decrements, self._change)
        self.mortalities = {key: Form(partial(self._change_mortality, key)) for key in _MORTALITIES}
        for key, form in self.mortalities.items():
            for sex, who in (("M", "Men"), ("F", "Women")):
                editor = NotationEditor()
                editor.setPlaceholderText("As their group. Or type, say, 60% S1PMA")
                form.add(sex, f"{who}, {_MORTALITIES[key]}", editor)
        self.set_form(self._heading, self.tables, label("Mortality", "heading"), *self.mortalities.values())

    def refresh_form(self) -> None:
        basis = self.document.scheme.job.headline
        self._heading.setText(f'Basis "{basis.name}"')
        self.tables.show_values(basis.decrements)
        Greying(self.document.scheme, basis).apply(self.tables, under="decrements")
        for key, form in self.mortalities.items():
            form.show_values(
                {sex: write_notation(held) if held else "" for sex, held in getattr(basis.decrements, key)}
            )

    def _change(self, key: str, value: Any) -> None:
        basis = self.document.scheme.job.headline
        change_basis(self.document, basis, "decrements", basis.decrements.changed(**{key: value}))

    def _change_mortality(self, key: str, sex: str, text: str) -> None:
        held = getattr(self.document.scheme.job.headline.decrements, key)
        self._change(key, held.changed(**{sex: read_notation(text) if text.strip() else None}))
