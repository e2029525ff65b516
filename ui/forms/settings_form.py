"""A form for a whole class of settings, and one bound to a section of the job."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from models.qt.document import Document
from models.scheme.settings import Settings
from ui.forms.editors import Editor
from ui.forms.form import Form
from ui.widgets import Fold, column


class SettingsForm(QWidget):
    """The usual settings up front, and the advanced ones folded away. Takes `Form.of`'s arguments."""

    def __init__(
        self,
        settings: type[Settings],
        on_edit: Callable[[str, Any], None],
        keys: Sequence[str] | None = None,
        lists: Sequence[str] = (),
        folded: str = "More settings",
        fold_all: bool = False,
    ) -> None:
        super().__init__()
        self._settings = settings
        keys = [key for key, _ in settings.declared()] if keys is None else keys
        away = [key for key in keys if fold_all or settings.setting(key).advanced]
        self._forms = usual, advanced = tuple(
            Form.of(settings, each, on_edit, lists) for each in ([key for key in keys if key not in away], away)
        )
        self.editors: dict[str, Editor] = usual.editors | advanced.editors
        self.problems, self.labels = usual.problems | advanced.problems, usual.labels | advanced.labels
        self.names = usual.names | advanced.names
        self.fold = Fold(folded, advanced)
        self.setLayout(column(usual, self.fold, spacing=2))
        usual.setVisible(bool(usual.editors))
        self.fold.setVisible(bool(advanced.editors))

    def set_choices(self, key: str, choices: Mapping[Any, str]) -> None:
        next(form for form in self._forms if key in form.editors).set_choices(key, choices)

    def show_values(self, values: Settings | Mapping[str, Any]) -> None:
        for form in self._forms:
            form.show_values(values)
        held, fields = dict(values), self._settings.model_fields
        self.fold.set_changed(sum(held[key] != fields[key].default for key in self._forms[1].editors))


class SectionForm(SettingsForm):
    """Edits an optional section of the job. Until the first edit adds it, the form shows its defaults."""

    def __init__(
        self,
        document: Document,
        section: str,
        settings: type[Settings],
        keys: Sequence[str] | None = None,
        lists: Sequence[str] = (),
    ) -> None:
        self._bases = [key for key, held in settings.declared() if held.names_basis and (keys is None or key in keys)]
        super().__init__(settings, self._change, keys, [*lists, *self._bases])
        self._document, self._section = document, section

    @property
    def values(self) -> Settings:
        return getattr(self._document.scheme.job, self._section) or self._settings.read({})

    def refresh(self) -> None:
        names = {basis.name: basis.name for basis in self._document.scheme.job.bases}
        for key in self._bases:
            self.set_choices(key, {None: self._settings.setting(key).blank, **names})
        self.show_values(self.values)

    def _change(self, key: str, value: Any) -> None:
        if value != getattr(self.values, key):
            scheme = self._document.scheme.changed(**{self._section: self.values.changed(**{key: value})})
            self._document.apply(f"Change {self.labels[key].lower()}", scheme)
