"""A short list of settings, with a line for each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from models.errors import InputError
from models.scheme.settings import Settings
from ui.forms.form import Form, refusal_in_words
from ui.widgets import STRETCH, button, column, editing, holder, message_label, row, set_message, tool_button


class RowsForm(QWidget):
    """`on_edit(items)` makes the edit, or raises an InputError. `make()` gives a new item."""

    def __init__(
        self, kind: type[Settings], noun: str, make: Callable[[], Settings], on_edit: Callable[[list[Settings]], None]
    ) -> None:
        super().__init__()
        self._kind, self._noun, self._on_edit = kind, noun, on_edit
        self._items: Sequence[Settings] = ()
        self.forms: list[Form] = []
        self._lines: list[QWidget] = []
        self._list, self.refusal = column(spacing=2), message_label("error")
        self.add_button = button(f"Add a {noun}", lambda: self._attempt([*self._items, make()]))
        self.setLayout(column(self._list, row(self.add_button, STRETCH), self.refusal, spacing=4))

    def show_items(self, items: Sequence[Settings]) -> None:
        self._items = items
        while len(self.forms) < len(items):
            self._add_line(len(self.forms))
        for place, line in enumerate(self._lines):
            line.setVisible(place < len(items))
        for form, item in zip(self.forms, items, strict=False):
            form.show_values(item)
        set_message(self.refusal, "")

    def remove(self, place: int) -> None:
        self._attempt([*self._items[:place], *self._items[place + 1 :]])

    def _add_line(self, place: int) -> None:
        form = Form.of(self._kind, [key for key, _ in self._kind.declared()], partial(self._change, place))
        form.lay_across()
        remove = editing(tool_button("trash-can-outline", f"Remove this {self._noun}", lambda: self.remove(place)))
        self.forms.append(form)
        self._lines.append(holder(row(form, remove, STRETCH)))
        self._list.addWidget(self._lines[-1])

    def _change(self, place: int, key: str, value: Any) -> None:
        items = list(self._items)
        if place < len(items) and value != getattr(items[place], key):
            items[place] = items[place].changed(**{key: value})
            self._on_edit(items)

    def _attempt(self, items: list[Settings]) -> None:
        try:
            self._on_edit(items)
        except InputError as error:
            set_message(self.refusal, refusal_in_words(error))
