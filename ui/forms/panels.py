"""Forms bound to the open scheme, which several pages share."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QWidget

from models.qt.document import Document
from models.qt.mortality_editor import MortalityEditor
from models.scheme import edits
from models.scheme.basis import Basis
from models.scheme.job import Details, Job, assumption_of
from models.scheme.mortality.assumption import Assumption
from ui.forms.assumption_form import AssumptionForm
from ui.forms.editors import ChoiceEditor
from ui.forms.form import Form
from ui.forms.groups_dialog import GroupsDialog
from ui.forms.link_box import LinkBox
from ui.widgets import STRETCH, button, column, label, row

MOST_GROUPS_LISTED = 6


class DetailsPanel(Form):
    """Some of the scheme's own settings."""

    def __init__(self, document: Document, keys: Sequence[str]) -> None:
        super().__init__(self._change)
        self._document = document
        self.add_settings(Details, keys)

    def refresh(self) -> None:
        self.show_values(self._document.scheme.job.scheme)

    def _change(self, key: str, value: Any) -> None:
        scheme = edits.change_details(self._document.scheme, **{key: value})
        self._document.apply(f"Change {self.labels[key].lower()}", scheme)


class MortalityPanel(QWidget):
    """A basis's groups, and the assumption of the one that is chosen."""

    group_chosen = Signal()

    def __init__(self, document: Document, basis: Callable[[], Basis]) -> None:
        super().__init__()
        self._document, self._basis = document, basis
        self.groups = QListWidget()
        self.groups.setAccessibleName("Groups")
        self.groups.currentRowChanged.connect(self._choose)
        self._editor = MortalityEditor(document, basis)
        self.link, self.assumption = LinkBox(self._editor), AssumptionForm(self._change)
        heading = row(label("Group", "heading"), STRETCH, button("Edit groups…", self.edit_groups))
        self.setLayout(column(heading, self.groups, self.link, self.assumption))

    @property
    def group(self) -> str:
        return self.groups.currentItem().text()

    def refresh(self) -> None:
        names = [group.name for group in self._document.scheme.job.groups_of(self._basis())]
        listed = [self.groups.item(place).text() for place in range(self.groups.count())]
        if names != listed:
            chosen = self.group if listed else "Men"
            self.groups.blockSignals(True)
            self.groups.clear()
            self.groups.addItems(names)
            self.groups.setCurrentRow(names.index(chosen) if chosen in names else 0)
            self.groups.blockSignals(False)
            self.groups.setFixedHeight(self.groups.sizeHintForRow(0) * min(len(names), MOST_GROUPS_LISTED) + 6)
        self.link.refresh(self.group)
        self.assumption.show_assumption(assumption_of(self._basis(), self.group), self._document.scheme.library)

    def edit_groups(self) -> None:
        GroupsDialog(self._document, self._basis().name, self).open()

    def _choose(self) -> None:
        self.refresh()
        self.group_chosen.emit()

    def _change(self, what: str, assumption: Assumption) -> None:
        with self.link.explaining():
            self._editor.change(what, {self.group: assumption})


def change_basis(document: Document, basis: Basis, key: str, value: Any) -> None:
    scheme = edits.replace_basis(document.scheme, basis.name, basis.changed(**{key: value}))
    what = (
        Basis.setting(key).label.lower()
        if key in dict(Basis.declared())
        else key.replace("married", "proportion married")
    )
    document.apply(f"Change {what} of basis {basis.name}", scheme)


def choose_headline(document: Document, name: str) -> None:
    document.apply(f"Make {name} the headline basis", edits.change_details(document.scheme, basis=name))


def choose_comparison(document: Document, name: str) -> None:
    document.apply(f"Compare with {name}", edits.change_details(document.scheme, comparison=name))


def list_bases(job: Job, headline: ChoiceEditor, comparison: ChoiceEditor, if_no_other: str) -> None:
    headline.set_choices({basis.name: basis.name for basis in job.bases})
    headline.set_value(job.headline.name)
    others = {basis.name: basis.name for basis in job.bases if basis is not job.headline}
    comparison.set_choices(others or {None: if_no_other})
    comparison.set_value(job.comparison and job.comparison.name)
    comparison.setEnabled(bool(others))
