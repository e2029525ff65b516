"""A form made from declared settings."""

import re
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from models.errors import InputError
from models.scheme.settings import SettingError, Settings
from ui.forms.editors import ChoiceEditor, Editor, WideEditor, editor_for, tame
from ui.widgets import column, label, message_label, row, set_message, tip

LABEL_WIDTH = 128
_FIELD_IN_A_BAR, _CHOICE_IN_A_BAR = 105, 175
# Where a message gives the window's remedy and then the job file's, a form needs only the first.
_JOB_FILE_REMEDY = re.compile(r", or (name its file )?under \[\[\w+\]\] in the job file")


def refusal_in_words(error: InputError) -> str:
    return _JOB_FILE_REMEDY.sub("", error.problem if isinstance(error, SettingError) else str(error))


class FieldName(QLabel):
    def __init__(self, text: str, help: str) -> None:
        super().__init__(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._help = help
        self.show_idle("")

    def show_idle(self, because: str) -> None:
        """Grey, where there is a reason why the setting has no effect."""
        self.setEnabled(not because)
        self.setToolTip(tip(f"No effect at present, because {because}. {self._help}" if because else self._help))


class Form(QWidget):
    """Labelled editors. `on_edit(key, value)` makes the edit, and an InputError from it is shown beside the field."""

    def __init__(self, on_edit: Callable[[str, Any], None]) -> None:
        super().__init__()
        self._on_edit = on_edit
        self.editors: dict[str, Editor] = {}
        self.problems: dict[str, QLabel] = {}
        self.labels: dict[str, str] = {}
        self.names: dict[str, FieldName] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(5)
        self._grid.setColumnStretch(1, 1)

    @classmethod
    def of(
        cls,
        settings: type[Settings],
        keys: Sequence[str],
        on_edit: Callable[[str, Any], None],
        lists: Sequence[str] = (),
    ) -> "Form":
        form = cls(on_edit)
        form.add_settings(settings, keys, lists)
        return form

    def add_settings(self, settings: type[Settings], keys: Sequence[str], lists: Sequence[str] = ()) -> None:
        """The `lists` are keys whose choices depend on the scheme, and are given later by `set_choices`."""
        for key in keys:
            setting = settings.setting(key)
            optional = settings.model_fields[key].default is None
            editor = ChoiceEditor({}) if key in lists else editor_for(setting, optional=optional)
            self.add(key, setting.label, editor, setting.unit, setting.help)

    def add(self, key: str, text: str, editor: Editor, unit: str = "", help: str = "") -> None:
        name, line = FieldName(text, help), self._grid.rowCount()
        name.setFixedWidth(LABEL_WIDTH)
        tame(editor)
        editor.setAccessibleName(text)
        editor.setToolTip(tip(help))
        self.names[key] = name
        self.editors[key], self.problems[key], self.labels[key] = editor, message_label("error"), text
        if isinstance(editor, WideEditor):  # text needs the whole width
            name.setFixedWidth(2 * LABEL_WIDTH)
            self._grid.addLayout(column(name, editor, spacing=2), line, 0, 1, 2)
        else:
            self._grid.addWidget(name, line, 0)
            self._grid.addLayout(row(editor, label(unit, "muted")) if unit else row(editor), line, 1)
        self._grid.addWidget(self.problems[key], line + 1, 0, 1, 2)
        editor.edited.connect(partial(self._edit, key))

    def lay_across(self) -> None:
        """Put the fields side by side, for a bar."""
        grid, count = self._grid, len(self.editors)
        across = 3 if count in (5, 6, 9) else 4
        position: Callable[[int], Any] = grid.getItemPosition
        ends = [position(grid.indexOf(problem))[0] for problem in self.problems.values()]
        lines = grid.rowCount()
        for (line, place, _, span), item in [(position(0), grid.takeAt(0)) for _ in range(grid.count())]:
            assert item is not None
            field = min(bisect_left(ends, line), count - 1)
            down, along = divmod(field, across)
            new_line = (down + 1) * lines + line - ends[field]
            if span > 1 and (stacked := item.layout()) and (above := stacked.takeAt(0)):
                # In a bar, text goes beside its name too.
                grid.addItem(above, new_line, 3 * along)
                place, span = 1, 1
            grid.addItem(item, new_line, 3 * along + place, 1, span)
        for along in range(min(count, across)):
            grid.setColumnStretch(3 * along + 1, 1)
            grid.setColumnMinimumWidth(3 * along + 1, _FIELD_IN_A_BAR if count >= across == 4 else _CHOICE_IN_A_BAR)
            grid.setColumnMinimumWidth(3 * along + 2, 6)
        for key, name in self.names.items():
            if isinstance(self.editors[key], ChoiceEditor):
                self.editors[key].setMinimumWidth(_CHOICE_IN_A_BAR)
            name.setMinimumWidth(0)
            name.setMaximumWidth(2 * LABEL_WIDTH)
            name.setWordWrap(count > 2 and len(name.text()) > 20)

    def set_choices(self, key: str, choices: Mapping[Any, str]) -> None:
        editor = self.editors[key]
        assert isinstance(editor, ChoiceEditor)
        editor.set_choices(choices)

    def show_values(self, values: Settings | Mapping[str, Any]) -> None:
        """A refused entry is replaced too, so the form never shows a value that the figures don't use unexplained."""
        held = dict(values)
        for key, editor in self.editors.items():
            editor.set_value(held[key])
            set_message(self.problems[key], "")

    def _edit(self, key: str) -> None:
        self.attempt(key, lambda: self._on_edit(key, self.editors[key].value()))

    def attempt(self, key: str, edit: Callable[[], None]) -> None:
        """Make an edit, explaining any refusal beside that field."""
        try:
            edit()
        except InputError as error:
            set_message(self.problems[key], f"{refusal_in_words(error)} The figures still use the last good value.")
        else:
            set_message(self.problems[key], "")
