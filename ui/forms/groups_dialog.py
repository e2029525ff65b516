"""Editing a basis's groups, with a running count of who falls in each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QStackedWidget,
    QWidget,
)

from models.errors import InputError, at
from models.formats import counted
from models.qt.document import Document
from models.scheme import edits
from models.scheme.groups import Condition, Group, match_groups
from models.scheme.job import place_of
from models.scheme.scheme import Scheme
from models.scheme.settings import SettingError
from ui.forms.conditions import Conditions
from ui.widgets import (
    STRETCH,
    Choice,
    column,
    fit_to_screen,
    holder,
    label,
    message_label,
    row,
    set_message,
    tool_button,
)


@dataclass(eq=False)
class Draft:
    """A group as edited so far. `origin` is the existing group whose mortality it has."""

    name: str
    origin: str
    conditions: Conditions
    spouse: "Draft | None" = None


class GroupsDialog(QDialog):
    """The whole change is one step to undo, and OK is offered only while it is valid."""

    def __init__(self, document: Document, basis_name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Groups of members")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 860, 420)
        self._document, self._basis_name = document, basis_name
        self._build()
        basis = document.scheme.job.basis(basis_name)
        groups = document.scheme.job.groups_of(basis)
        self.own.setChecked(bool(basis.groups))
        self.drafts = [self._draft(group.name, group.name, group.where) for group in groups]
        for draft, group in zip(self.drafts, groups, strict=True):
            draft.spouse = self.drafts[place_of(group.spouse, groups)] if group.spouse else None
        self._relist(0)

    def add_group(self) -> None:
        """Above the chosen group, whose members it can then take, and starting from its rules."""
        chosen, place = self._chosen, self.list.currentRow()
        name = edits.unused_name("New group", (draft.name for draft in self.drafts))
        try:
            where = self._group(chosen).where
        except InputError:
            where = {}
        self.drafts.insert(place, self._draft(name, chosen.origin, where))
        self.drafts[place].spouse = chosen.spouse
        self._relist(place)
        self.name.setFocus()
        self.name.selectAll()

    def remove_group(self) -> None:
        if len(self.drafts) > 1:
            removed = self.drafts.pop(self.list.currentRow())
            for draft in self.drafts:
                draft.spouse = None if draft.spouse is removed else draft.spouse
            self._relist(min(self.list.currentRow(), len(self.drafts) - 1))

    def move_group(self, by: int) -> None:
        place = min(max(self.list.currentRow() + by, 0), len(self.drafts) - 1)
        self.drafts.insert(place, self.drafts.pop(self.list.currentRow()))
        self._relist(place)

    def accept(self) -> None:
        if (scheme := self._check()) is not None:
            self._document.apply("Edit groups", scheme)
            super().accept()

    def _build(self) -> None:
        self.list, self.name, self.spouse, self._rules = QListWidget(), QLineEdit(), Choice(), QStackedWidget()
        self.list.setAccessibleName("Groups")
        self.own = QCheckBox("Use these groups for this basis only")
        self.problem = message_label("error")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        tools = row(
            tool_button("plus", "Add a group", self.add_group),
            tool_button("trash-can-outline", "Remove this group", self.remove_group),
            tool_button("arrow-up", "Move up", lambda: self.move_group(-1)),
            tool_button("arrow-down", "Move down", lambda: self.move_group(1)),
            STRETCH,
        )
        left = holder(column(self.list, tools))
        left.setFixedWidth(270)
        fields = QFormLayout()
        fields.addRow(Group.setting("name").label, self.name)
        fields.addRow(Group.setting("spouse").label, self.spouse)
        self.spouse.setToolTip(Group.setting("spouse").help)
        hint = label(
            "Separate several values with commas. A group with no conditions takes everyone left.", "muted", wrap=True
        )
        right = column(fields, label("Members who meet all of these", "heading"), self._rules, hint)
        order = label("A member belongs to the first group that fits, so put the narrowest first.", "muted")
        self.setLayout(
            column(order, row(left, right, spacing=14), self.problem, row(self.own, self.buttons), margin=14)
        )

        self.list.currentRowChanged.connect(self._show_chosen)
        self.name.textEdited.connect(self._rename)
        self.spouse.activated.connect(self._set_spouse)
        self.own.clicked.connect(self._check)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def _draft(self, name: str, origin: str, where: Mapping[str, Condition]) -> Draft:
        conditions = Conditions(self._document.scheme.members, where)
        conditions.edited.connect(self._check)
        self._rules.addWidget(conditions)
        return Draft(name, origin, conditions)

    @property
    def _chosen(self) -> Draft:
        return self.drafts[self.list.currentRow()]

    def _relist(self, chosen: int) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([draft.name for draft in self.drafts])
        self.list.setCurrentRow(chosen)
        self.list.blockSignals(False)
        self._show_chosen()
        self._check()

    def _show_chosen(self) -> None:
        draft = self._chosen
        if self.name.text() != draft.name:
            self.name.setText(draft.name)
        self.spouse.clear()
        self.spouse.addItems(["None", *(other.name for other in self.drafts)])
        self.spouse.setCurrentIndex(self.drafts.index(draft.spouse) + 1 if draft.spouse else 0)
        self._rules.setCurrentWidget(draft.conditions)

    def _rename(self, name: str) -> None:
        self._chosen.name = name
        self._relist(self.list.currentRow())

    def _set_spouse(self, place: int) -> None:
        self._chosen.spouse = self.drafts[place - 1] if place else None
        self._check()

    def _group(self, draft: Draft) -> Group:
        with at(f'Group "{draft.name}"'):
            spouse = draft.spouse.name if draft.spouse else None
            return Group.read({"name": draft.name, "where": draft.conditions.where(), "spouse": spouse})

    def _check(self) -> Scheme | None:
        scheme, problem = None, ""
        try:
            groups = tuple(map(self._group, self.drafts))
            counts = np.bincount(match_groups(self._document.scheme.members, groups) + 1, minlength=len(groups) + 1)
            for place, group in enumerate(groups):
                self.list.item(place).setText(f"{group.name}  ({counted(int(counts[place + 1]), 'record')})")
            origins = {group.name: draft.origin for group, draft in zip(groups, self.drafts, strict=True)}
            scheme = edits.set_groups(
                self._document.scheme, self._basis_name, groups, origins, own=self.own.isChecked()
            )
        except InputError as error:
            problem = error.problem if isinstance(error, SettingError) else str(error)
        set_message(self.problem, problem)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(scheme is not None)
        return scheme
