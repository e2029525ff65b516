"""The bar above the grid: which bases are compared, and the ways to make another."""

from PySide6.QtWidgets import QWidget

from models.formats import long_date
from models.qt.document import Document
from models.scheme import edits
from ui.forms.editors import ChoiceEditor
from ui.forms.groups_dialog import GroupsDialog
from ui.forms.panels import choose_comparison, choose_headline, list_bases
from ui.widgets import STRETCH, button, column, label, row, tip


class BasisBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.basis, self.comparison = ChoiceEditor({}), ChoiceEditor({})
        for editor, name in ((self.basis, "Basis"), (self.comparison, "Comparison basis")):
            editor.setAccessibleName(name)
            editor.setFixedWidth(150)
        self.basis.edited.connect(lambda: choose_headline(document, self.basis.value()))
        self.comparison.edited.connect(lambda: choose_comparison(document, self.comparison.value()))
        groups = button("Edit groups…", self.edit_groups)
        self.add_last = button("Add last time's basis", self._add_last)
        self.add_last.setToolTip(
            tip("Add an earlier copy of this basis as the comparison, to hold last time's values.")
        )
        self.new_basis = button("New basis from this", self._add_new)
        self.new_basis.setToolTip(tip("Start a copy at the valuation date, and keep this basis as the comparison."))
        choosers = (label("Basis", "heading"), self.basis, label("against"), self.comparison)
        self.copy_note = label("", "muted", wrap=True)
        self.setLayout(
            column(row(*choosers, STRETCH, groups, self.add_last, self.new_basis), self.copy_note, spacing=2)
        )

    def refresh(self) -> None:
        job = self._document.scheme.job
        self.setEnabled(not self._document.is_locked)
        list_bases(job, self.basis, self.comparison, "No other basis")
        self.copy_note.hide()

    def edit_groups(self) -> None:
        GroupsDialog(self._document, self._document.scheme.job.headline.name, self).open()

    def _add_last(self) -> None:
        self._document.apply("Add last time's basis", edits.add_last_times_basis(self._document.scheme))
        if copy := self._document.scheme.job.comparison:
            self.copy_note.setText(
                f'"{copy.name}" is a copy of this basis, dated {long_date(copy.date)}. '
                "To enter last time's values, choose Comparison above the sliders."
            )
            self.copy_note.show()

    def _add_new(self) -> None:
        self._document.apply("Start a new basis", edits.new_basis_from_headline(self._document.scheme))
