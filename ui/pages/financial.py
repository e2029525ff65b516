"""The Financial page: the bases side by side."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QMenu

from calc.progress import checkpoint
from models.analyses.bases.curves import curves_of
from models.analyses.bases.role_notes import role_notes
from models.analyses.settings.idle_reasons import Reason
from models.analyses.settings.idleness import idle_settings
from models.engine.valuation.liabilities import value
from models.engine.valuation.settings_in_play import Reach
from models.files.curves import curve_sheets
from models.qt.bases_model import BasesModel
from models.qt.document import Document
from models.qt.runner import Runner
from models.scheme import edits
from models.scheme.basis import BASIS_KINDS, Basis
from models.scheme.basis_fields import basis_fields
from models.scheme.basis_types import starting_point
from models.scheme.job import same_name
from models.scheme.roll_points import is_rolled_on
from models.scheme.scheme import Scheme
from models.scheme.starter import new_basis
from ui.faults import explain
from ui.forms.bases_grid import BasesGrid
from ui.forms.panels import choose_headline
from ui.importing.curve_dialog import CURVE_FILES, CurveDialog
from ui.pages.page import Page
from ui.preferences import Preferences
from ui.widgets import STRETCH, button, column, holder, label, message_label, row, set_message, tell, viewing

_Findings = tuple[dict[str, float], dict[str, dict[str, Reason]]]
_CURVES_WIDTH = 490
_HOW_TO_EDIT = "Type in a cell, or paste a block from Excel."
_HINT = "A grey figure has no effect at present: select it to see why."
# What a reason may point to, beyond this grid.
_PAGES = {"benefits": "Benefits", "members": "Members"}


def _findings(scheme: Scheme) -> _Findings:
    """Each current basis's liability, and every basis's settings that have no effect."""
    liabilities, idle, current = {}, {}, scheme.job.current_bases
    for basis in scheme.job.bases:
        checkpoint()
        if basis in current:
            liabilities[basis.name] = value(scheme, basis).liability
        idle[basis.name] = {each.path: each.reason for each in idle_settings(Reach.of(scheme, basis))}
    return liabilities, idle


class FinancialPage(Page):
    title = "Financial"
    question = "What rates do we assume, basis beside basis?"
    icon = "percent-outline"
    manual = "bases.md"
    order = 300

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model = BasesModel(document, self)
        self.grid = BasesGrid(self.model)
        self.refusal, self.note = message_label("error"), label("", "muted", wrap=True)
        self.link = viewing(button("", self._follow_link))
        self.add = button("Add a basis", lambda: None)
        self.add.setMenu(self._ways_to_add())
        self._chosen = label("", "muted")
        self.make_headline = button("Make headline", lambda: choose_headline(document, self.basis().name))
        self.rename, self.delete = button("Rename", partial(self._edit, "name")), button("Delete", self._delete)
        self.set_role = button("Role", partial(self._edit, "role"))
        self.history, self.about_roles = viewing(QCheckBox()), label("", "muted", wrap=True)
        self.history.clicked.connect(self.model.show_history)
        self._copy = button("New basis from this", self.copy)
        self.import_curve, self._reader = button("Import a curve…", self._choose_curve), Runner(self)
        self.unused_curves = button("Unused curves", lambda: None)
        self.unused_curves.setMenu(QMenu(self))
        self._drawn: Basis | None = None
        for_basis = (self._chosen, self.make_headline, self._copy, self.set_role, self.rename, self.delete)
        bar = row(self.add, self.import_curve, self.unused_curves, STRETCH, *for_basis)
        foot = row(self.note, self.link, self.history)
        foot.setStretch(0, 1)
        self.note.setMinimumHeight(self.link.sizeHint().height())
        self.view.hide()
        body = row(self.grid, self.view)
        self.view.setMinimumWidth(_CURVES_WIDTH)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        self.set_results_widget(holder(column(bar, body, self.refusal, self.about_roles, foot, margin=8), "card"))
        self.model.explained.connect(self._explain)
        self.grid.selectionModel().currentChanged.connect(self._explain)

    def basis(self) -> Basis:
        """That of the current cell."""
        return self.model.bases[max(0, self.grid.currentIndex().column())]

    def refresh_form(self) -> None:
        cell = self.grid.currentIndex()
        row_chosen, name = cell.row(), self.basis().name if cell.isValid() else ""
        self.model.refresh()
        self._list_unused_curves()
        # The selection stays with its basis, which a change of role may have moved.
        if name in (names := [basis.name for basis in self.model.bases]) and self.basis().name != name:
            self.grid.setCurrentIndex(self.model.index(row_chosen, names.index(name)))
        set_message(self.about_roles, " ".join(note.text for note in role_notes(self.document.scheme.job)))
        if self.is_current:
            self.model.show_findings(*self._found)
        self._explain()

    def calculate(self) -> None:
        self.run_work(partial(_findings, self.document.scheme), self._take)

    def show_field(self, key: str, basis: str = "") -> None:
        if any(same_name(each.name, basis) for each in self.model.history):
            self.model.show_history(True)
        self.grid.go_to(self.model.index_of(key, basis or self.model.bases[0].name))

    def fit_to(self, height: int) -> None:
        self.view.fit_chart(self.grid.height())

    def copy(self) -> None:
        name = self.basis().name
        self._add(lambda scheme: edits.copy_basis(scheme, name))

    def _take(self, found: _Findings) -> None:
        self._found = found
        self.model.show_findings(*found)
        self._prepare(self.view.results)

    def _choose_curve(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Import a curve", str(Preferences().folder), CURVE_FILES)
        if name:
            path, basis = Path(name), self.basis().name
            self._reader.start(
                partial(curve_sheets, path),
                lambda sheets: CurveDialog(self.document, basis, path.name, sheets, self).open(),
                lambda error: tell(self, "Nothing was imported", *explain(error)),
            )

    def _list_unused_curves(self) -> None:
        menu, job = self.unused_curves.menu(), self.document.scheme.job
        unused = [entry for entry in job.without_used_curves().curves if not is_rolled_on(job, entry.curve)]
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()  # one of them may be what made this edit
        for entry in unused:
            menu.addAction(f'Delete "{entry.name}"'.replace("&", "&&"), partial(self._delete_curve, entry.name))
        self.unused_curves.setVisible(bool(unused))

    def _delete_curve(self, name: str) -> None:
        self.document.apply(f"Delete curve {name}", edits.delete_unused_curve(self.document.scheme, name))

    def _draw_curves(self) -> None:
        """Those of the selected basis, beside the grid."""
        if self.basis() is not self._drawn:
            self._drawn, result = self.basis(), curves_of(self.basis())
            self.view.show_results([result] if result.blocks else [])
            self.view.setVisible(bool(result.blocks))
            self.fit_to(self.height())

    def _ways_to_add(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction("Last time's basis", partial(self._add, edits.add_last_times_basis))
        menu.addSeparator()
        for kind, name in BASIS_KINDS.items():
            menu.addAction(name, partial(self._add_made_by, partial(starting_point, kind=kind)))
        menu.addSeparator()
        menu.addAction("Starter basis", partial(self._add_made_by, new_basis))
        return menu

    def _add_made_by(self, make: Callable[[Scheme], Basis]) -> None:
        self._add(lambda scheme: edits.add_basis(scheme, make(scheme)))

    def _add(self, edit: Callable[[Scheme], Scheme]) -> None:
        before = {basis.name for basis in self.document.scheme.job.bases}
        self.document.apply("Add a basis", edit(self.document.scheme))
        for added in {basis.name for basis in self.document.scheme.job.bases} - before:
            self.show_field("discount", added)

    def _edit(self, key: str) -> None:
        self.show_field(key, self.basis().name)
        self.grid.edit(self.grid.currentIndex())

    def _delete(self) -> None:
        name = self.basis().name
        self.document.apply(f"Delete basis {name}", edits.delete_basis(self.document.scheme, name))

    def _explain(self) -> None:
        model, cell, is_open = self.model, self.grid.currentIndex(), not self.document.is_locked
        field, reason = model.field(cell.row()), model.why_idle(cell)
        set_message(self.refusal, model.problem or next((why for _, why in model.refused.values()), ""))
        if field and reason:
            self.note.setText(f"{field.setting.label} has no effect on this basis, because {reason.because}.")
        else:
            hint = f"{_HOW_TO_EDIT} {_HINT}" if is_open else _HINT
            self.note.setText(f"{field.setting.help if field else hint} {self.basis().source}".strip())
        self.link.setVisible(bool(reason and reason.see))
        if reason and reason.see:
            self.link.setText(f"Go to {_PAGES.get(reason.see) or basis_fields()[reason.see].setting.label}")
        self._chosen.setText(
            self.fontMetrics().elidedText(f'Basis "{self.basis().name}"', self.grid.textElideMode(), 220)
        )
        self.history.setText(f"Show history ({len(model.history)})")
        self.history.setChecked(model.shows_history)
        self.history.setVisible(bool(model.history))
        self._draw_curves()
        for each in (self.add, self.import_curve, self.unused_curves, self._copy, self.set_role, self.rename):
            each.setEnabled(is_open)
        self.make_headline.setEnabled(is_open and cell.column() > 0)
        self.delete.setEnabled(is_open and len(model.bases) > 1)

    def _follow_link(self) -> None:
        if reason := self.model.why_idle(self.grid.currentIndex()):
            if reason.see in _PAGES:
                self.page_wanted.emit(_PAGES[reason.see], "")
            else:
                self.show_field(reason.see, self.basis().name)
