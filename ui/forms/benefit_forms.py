"""Forms for a list of tranches or designs, and for the rules by which they rise."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QListWidget, QWidget

from models.errors import InputError
from models.files.column_kinds import marital_columns, money_columns
from models.scheme.benefit_edits import tranche_changes, with_index
from models.scheme.benefits import FUNDED_DESIGNS, INDICES, Design, Rule, Tranche
from models.scheme.groups import Group, column_label, find_column
from models.scheme.members import Members
from models.scheme.settings import Place, SettingError, Settings
from models.scheme.traits import Called, Override
from ui.forms.conditions import Conditions, ConditionsDialog
from ui.forms.form import Form
from ui.forms.greying import Greying
from ui.forms.settings_form import SettingsForm
from ui.widgets import STRETCH, button, column, editing, holder, label, message_label, row, set_message, tool_button

_TO_BUY = ("column", "annuity_factor")
Named = TypeVar("Named", Tranche, Design)


def column_keys(kind: type[Settings]) -> list[str]:
    """The settings that name a column of the member file."""
    return [key for key, _ in kind.declared() if key.endswith("column")]


def show_columns(form: SettingsForm, held: Settings, members: Members) -> dict[str, Any]:
    """Offer the members' columns that suit each such setting, and give its value as they spell it."""
    values = {}
    for key in filter(form.editors.__contains__, column_keys(type(held))):
        values[key] = chosen = getattr(held, key) and find_column(members, getattr(held, key))
        names = filter(None, (*(marital_columns if key == "married_column" else money_columns)(members), chosen))
        form.set_choices(key, {None: held.setting(key).blank, **{name: column_label(name) for name in names}})
    return values


class RuleForm(QWidget):
    def __init__(self, heading: str, on_edit: Callable[[Rule], None], *, is_revaluation: bool) -> None:
        super().__init__()
        self._on_edit = on_edit
        self.form = Form.of(Rule, ("index", "floor", "cap"), self._change)
        if not is_revaluation:
            self.form.set_choices("index", INDICES)
        self.fixed = Form.of(Rule, ("rate",), self._change)
        self.setLayout(column(label(heading, "heading"), self.form, self.fixed, spacing=5))

    def show_rule(self, rule: Rule, greying: Greying, place: Place) -> None:
        self._rule = rule
        self.form.show_values(rule)
        self.fixed.show_values(rule)
        self.fixed.setVisible(rule.index == "fixed")
        greying.apply(self.form, self.fixed, under=place)
        for key, is_barred in (("floor", rule.is_statutory), ("cap", rule.is_gmp)):
            self.form.editors[key].setEnabled(not is_barred)
            if is_barred:
                self.form.names[key].show_idle("the law sets this revaluation")

    def _change(self, key: str, value: Any) -> None:
        self._on_edit(with_index(self._rule, value) if key == "index" else self._rule.changed(**{key: value}))


class ListForm(QWidget, Generic[Named]):
    """`on_edit(items)` makes the edit, or raises an InputError. `make()` gives a new item.

    Each setting that is `apart` has a form of its own, so that it can be hidden.
    """

    def __init__(
        self,
        kind: type[Named],
        make: Callable[[], Named],
        on_edit: Callable[[Sequence[Named]], None],
        apart: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self._make: Callable[[], Named] = make
        self._on_edit: Callable[[Sequence[Named]], None] = on_edit
        self._items: Sequence[Named] = ()
        noun = kind.__name__.lower()
        self.names, self.refusal = QListWidget(), message_label("error")
        self.names.setAccessibleName(f"{kind.__name__}s")
        self.names.currentRowChanged.connect(self._show_chosen)
        self._key: str = f"{noun}s"
        together = [key for key, _ in kind.declared() if key not in apart]
        self.form = SettingsForm(kind, self.change, together, lists=column_keys(kind))
        self.apart = {key: SettingsForm(kind, self.change, [key], lists=column_keys(kind)) for key in apart}
        self.rules = {
            key: RuleForm(each.in_full, partial(self.change, key), is_revaluation=key == "revaluation")
            for key, each in kind.traits(Called)
        }
        self._remove = editing(tool_button("trash-can-outline", f"Remove this {noun}", self.remove))
        self.who = label("", "muted", wrap=True)
        members = row(button("Who is in it…", self.choose_members), self.who)
        members.setStretch(1, 1)
        self.details = column(self.names, members, self.form, *self.apart.values(), *self.rules.values(), spacing=5)
        self._details = holder(self.details)
        self.setLayout(
            column(row(button(f"Add a {noun}", self.add), STRETCH, self._remove), self.refusal, self._details)
        )

    def show_items(self, items: Sequence[Named], members: Members, greying: Greying) -> None:
        self._items, self._members, chosen = items, members, self.names.currentRow()
        self._greying: Greying = greying
        self.names.blockSignals(True)
        self.names.clear()
        self.names.addItems([item.name for item in items])
        self.names.setCurrentRow(min(max(chosen, 0), len(items) - 1))
        self.names.blockSignals(False)
        self.names.setFixedHeight(max(0, self.names.sizeHintForRow(0)) * min(len(items), 7) + 6)
        self._details.setVisible(bool(items))
        self._remove.setEnabled(bool(items))
        set_message(self.refusal, "")
        self._show_chosen()

    def add(self) -> None:
        items: list[Any] = list(self._items)
        before = len(items)
        self.attempt(lambda: self._on_edit([*items, self._make()]))
        if len(self._items) > before:
            self.names.setCurrentRow(before)

    def remove(self) -> None:
        self.attempt(lambda: self._on_edit([item for item in self._items if item is not self._chosen]))

    def change(self, key: str, value: Any) -> None:
        changes = tranche_changes(key, value) if isinstance(self._chosen, Tranche) else {key: value}
        self._on_edit([item.changed(**changes) if item is self._chosen else item for item in self._items])

    def choose_members(self) -> None:
        ConditionsDialog(Conditions(self._members, self._chosen.where), partial(self.change, "where"), self).open()

    def attempt(self, edit: Callable[[], None]) -> None:
        try:
            edit()
        except InputError as error:
            set_message(self.refusal, error.problem if isinstance(error, SettingError) else str(error))

    @property
    def _chosen(self) -> Named:
        return self._items[self.names.currentRow()]

    def _show_chosen(self) -> None:
        if self._items:
            for fields in (self.form, *self.apart.values()):
                fields.show_values(dict(self._chosen) | show_columns(fields, self._chosen, self._members))
            where = self._chosen.where
            self.who.setText(Group(name="Chosen", where=where).rule_in_words() if where else "No conditions")
            place: Place = ("benefits", self._key, self.names.currentRow())
            self._greying.apply(self.form, *self.apart.values(), under=place)
            for key, rule in self.rules.items():
                rule.show_rule(getattr(self._chosen, key), self._greying, (*place, key))


class DesignsForm(ListForm[Design]):
    def __init__(self, make: Callable[[], Design], on_edit: Callable[[Sequence[Design]], None]) -> None:
        overridden = dict(Design.traits(Override))
        super().__init__(Design, make, on_edit, [key for key, _ in Design.declared() if key in overridden])
        # The design that becomes money purchase as soon as it has what that needs.
        self._switching: Design | None = None

    def change(self, key: str, value: Any) -> None:
        held = self._chosen
        if key == "design":
            lacks = value == "money-purchase" and any(getattr(held, each) is None for each in _TO_BUY)
            self._switching = held if lacks else None
            self._show_fields()
            if lacks:
                raise InputError("Give the fund column and the annuity factor below, and it becomes money purchase.")
        new = held.changed(**{key: value})
        if self._switching == held:
            if all(getattr(new, each) is not None for each in _TO_BUY):
                new = new.changed(design="money-purchase")
        elif key == "design" and value not in FUNDED_DESIGNS:
            new = new.changed(column=None)  # hidden, it could still refuse a member file
        self._on_edit([new if item is held else item for item in self._items])
        if self._switching == held:
            self._switching = None if new.design == "money-purchase" else new
            self._show_fields()

    def _show_chosen(self) -> None:
        super()._show_chosen()
        if self._items:
            self._show_fields()

    def _show_fields(self) -> None:
        is_switching = self._switching == self._chosen
        design = self._chosen.model_copy(update={"design": "money-purchase"}) if is_switching else self._chosen
        for key, form in (*self.apart.items(), *self.rules.items()):
            form.setVisible(key not in design.overridden())
        for key in _TO_BUY if is_switching else ():
            self.apart[key].names[key].show_idle("")  # it is being asked for
