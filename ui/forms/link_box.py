"""The tick that links improvements across groups."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtWidgets import QCheckBox, QWidget

from models import formats
from models.qt.mortality_editor import MortalityEditor
from models.scheme.job import assumption_of
from models.scheme.library import Missing
from models.scheme.mortality.missing import missing_from
from models.scheme.mortality_edits import for_group, improve_alike
from ui.forms.notation_form import importer_of
from ui.widgets import button, column, message_label, set_message, tip

_HELP = "A change to one group's improvements is made to all, each for its own sex. Ticking this copies this group's."


class LinkBox(QWidget):
    def __init__(self, editor: MortalityEditor) -> None:
        super().__init__()
        self._editor, self._group = editor, ""
        self.box, self.note = QCheckBox("Same improvements for every group"), message_label("error")
        self.box.setToolTip(tip(_HELP))
        self.box.clicked.connect(self._link)
        self._missing: list[Missing] = []
        self.import_button = button("Import…", self._import, primary=True)
        self.import_button.hide()
        self.setLayout(column(self.box, self.note, self.import_button, spacing=2))

    def refresh(self, group: str) -> None:
        self._group, editor = group, self._editor
        self.setVisible(len(editor.basis().mortality) > 1)
        self.setEnabled(not editor.document.is_locked)
        self.box.setChecked(editor.is_linked)
        set_message(self.note, "")
        self.import_button.hide()

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Around an edit to one group: names any that it should have reached, and couldn't."""
        was_linked = self._editor.is_linked
        yield
        if was_linked:
            self._name_any_left_out()

    def _name_any_left_out(self) -> None:
        basis = self._editor.basis()
        own = assumption_of(basis, self._group)
        if left := [name for name, other in basis.mortality.items() if not improve_alike((own, other))]:
            kept = f"The improvements of {formats.listed(left)} are unchanged: the projection for their sex is missing."
            set_message(self.note, f"{kept} Import it, then tick this.")
            scheme = self._editor.document.scheme
            models = {name: for_group(scheme, basis, name, own.improvement) for name in left}
            wanted = (assumption_of(basis, name).changed(improvement=model) for name, model in models.items())
            self._missing = missing_from(wanted, scheme.library)
            self.import_button.setVisible(bool(self._missing and importer_of(self)))

    def _import(self) -> None:
        if importer := importer_of(self):
            importer.import_missing(self._missing)

    def _link(self, linked: bool) -> None:
        self._editor.set_linked(linked, self._group)
        self.refresh(self._group)
        if linked:
            self._name_any_left_out()
