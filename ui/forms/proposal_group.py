"""The form for one group of the proposal: a postcode rating from elsewhere, and an override with its reason."""

from typing import Any

from models.engine.rating.evidence import chosen_group, settings_of, study_basis
from models.qt.document import Document
from models.scheme.job import assumption_of
from models.scheme.mortality.assumption import table_of
from models.scheme.sections.blend import POSTCODE, Blend, Override
from ui.forms.editors import NumberEditor
from ui.forms.form import Form
from ui.widgets import set_message


class ProposalGroupForm(Form):
    """Without `figures` it only chooses the group. An override counts once it has both a figure and a reason."""

    def __init__(self, document: Document, *, figures: bool) -> None:
        super().__init__(self._change)
        self._document = document
        self._group = self._table = ""
        self.add_settings(Blend, ("group",), lists=("group",))
        if figures:
            for key, setting in (("postcode", POSTCODE), ("multiplier", Override.setting("multiplier"))):
                self.add(key, setting.label, NumberEditor(setting, optional=True), help=setting.help)
            self.add_settings(Override, ("reason",))

    def refresh(self) -> None:
        scheme = self._document.scheme
        basis = study_basis(scheme.job)
        tables = {group.name: table_of(assumption_of(basis, group.name)) for group in scheme.job.groups_of(basis)}
        self._group = chosen_group(scheme)
        self._table = tables[self._group]
        self.set_choices("group", {name: f"{name} ({table})" for name, table in tables.items()})
        postcode, override = settings_of(scheme.job).typed_for(self._group, self._table)
        blank = {"group": self._group, "postcode": postcode, "multiplier": None, "reason": ""}
        self.show_values(blank | dict(override or {}))

    def _change(self, key: str, value: Any) -> None:
        settings = settings_of(self._document.scheme.job)
        if key == "group":
            self._apply("Choose a group", settings.changed(group=value))
            return
        postcode, override = settings.typed_for(self._group, self._table)
        if key == "postcode":
            changed = settings.with_typed(self._group, self._table, value, override)
            self._apply(f"Change the postcode rating of {self._group}", changed)
            return
        multiplier, reason = self.editors["multiplier"].value(), self.editors["reason"].value().strip()
        if multiplier is not None and not reason:
            other = "reason" if key == "multiplier" else "multiplier"
            needed = "An override needs a reason. Give one, or clear the override."
            set_message(self.problems[other], f"{needed} Until then the figures don't change.")
        elif multiplier is not None or override:
            new = None if multiplier is None else Override.read({"multiplier": multiplier, "reason": reason})
            changed = settings.with_typed(self._group, self._table, postcode, new)
            self._apply(f"{'Override' if new else 'Stop overriding'} the proposal for {self._group}", changed)

    def _apply(self, description: str, settings: Blend) -> None:
        self._document.apply(description, self._document.scheme.changed(blend=settings))
