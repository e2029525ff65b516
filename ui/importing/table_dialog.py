"""Looking over the tables or grids found in a file: which to take, what to call them, and how to read them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from calc.mortality.extension import ends_with_survivors
from calc.mortality.tables import BaseTable
from models.analyses.bases.library_contents import extent, grid_charts, table_chart
from models.errors import InputError
from models.files.tables.blocks import Block
from models.files.tables.drafts import Draft, drafts_of, has_grids, items_to_import
from models.result import Chart, Note, Result
from models.scheme.imported import doubtful_rates
from models.scheme.library import ImportedGrid, ImportedTable, Item, Missing
from models.scheme.mortality.projections import doubtful_rate
from models.scheme.sections.imports import GridImport, TableImport
from models.scheme.settings import SettingError
from models.scheme.table_names import licensed_base_date, name_key, rate_in
from ui.forms.editors import ChoiceEditor, SwitchEditor, TextEditor
from ui.forms.form import Form
from ui.views.result_view import ResultView
from ui.widgets import STRETCH, button, column, fit_to_screen, holder, icon, label, row, set_message, tip

Check = Qt.CheckState


class ImportDialog(QDialog):
    """Once accepted, `items` are those to import. The names of any that are `wanted` are a click away."""

    def __init__(
        self, parent: QWidget, origin: str, blocks: Sequence[Block], year: int, wanted: Sequence[Missing] = ()
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import from {origin}")
        self._origin, self._blocks, self._year = origin, blocks, year
        self.drafts: list[Draft] = []
        self.items: list[Item] = []
        self.kind = ChoiceEditor({False: "Base tables", True: "Improvement grids"})
        self.kind.setAccessibleName("Import as")
        self.kind.set_value(has_grids(blocks))
        self.list, self.preview, self.status = QListWidget(), ResultView(), label("", "muted", wrap=True)
        self.list.setAccessibleName("Found in the file")
        self._forms = {False: self._form_for(TableImport), True: self._form_for(GridImport)}
        self._where = label("", "muted", wrap=True)
        self._copy = button("Read all the ticked ones this way", self.copy_answers)
        self.namers = {
            each: button(f"This is {each.name}", partial(self._answer, "name", each.name)) for each in wanted
        }
        self.import_button = button("Import", self.accept, primary=True)

        ticks = row(button("Tick all", lambda: self.tick_all(True)), button("None", lambda: self.tick_all(False)))
        found = holder(column(label("Import as", "heading"), self.kind, self.list, ticks, margin=10), "card")
        found.setFixedWidth(290)
        questions = holder(
            column(self._where, *self.namers.values(), *self._forms.values(), self._copy, STRETCH, margin=10), "card"
        )
        questions.setFixedWidth(370)
        foot = row(self.status, button("Cancel", self.reject), self.import_button)
        foot.setStretch(0, 1)
        self.setLayout(column(row(found, questions, self.preview, spacing=8), foot, margin=10))
        fit_to_screen(self, 1200, 560)

        self.kind.edited.connect(self._find)
        self.list.currentRowChanged.connect(self._show)
        self.list.itemChanged.connect(self._follow_tick)
        self._find()

    @property
    def form(self) -> Form:
        return self._forms[self.kind.value()]

    @property
    def draft(self) -> Draft:
        return self.drafts[self.list.currentRow()]

    def tick_all(self, ticked: bool) -> None:
        self.drafts = [replace(draft, ticked=ticked) for draft in self.drafts]
        self._show()

    def copy_answers(self) -> None:
        self.drafts = [draft.read_like(self.draft) if draft.ticked else draft for draft in self.drafts]
        self._show()

    def accept(self) -> None:
        self.import_button.setFocus()  # so that anything half typed counts
        if self.draft.ticked and any(problem.text() for problem in self.form.problems.values()):
            return
        self._show()
        if self.items:
            super().accept()

    def _form_for(self, kind: type[TableImport | GridImport]) -> Form:
        form = Form(self._answer)
        form.add_settings(kind, ["name"])
        if kind is TableImport:
            form.add("base_date", "Base date", TextEditor(), help=kind.setting("base_date").help)
        for key in ("holds", "scale"):
            setting = kind.setting(key)
            choices = ChoiceEditor({None: setting.blank, **(setting.choices or {})})
            form.add(key, setting.label, choices, help=setting.help)
        if kind is TableImport:
            form.add("extend", kind.setting("extend").label, SwitchEditor(), help=kind.setting("extend").help)
        else:
            form.add_settings(kind, ["long_term_rate", "last_data_year"])
        return form

    def _find(self) -> None:
        self.drafts = drafts_of(self._origin, self._blocks, grids=self.kind.value())
        self.list.blockSignals(True)
        self.list.clear()
        for _ in self.drafts:
            QListWidgetItem(self.list)
        self.list.setCurrentRow(0)
        self.list.blockSignals(False)
        self._show()

    def _follow_tick(self, entry: QListWidgetItem) -> None:
        place = self.list.row(entry)
        self.drafts[place] = replace(self.drafts[place], ticked=entry.checkState() == Check.Checked)
        self._show()

    def _answer(self, key: str, value: Any) -> None:
        self.drafts[self.list.currentRow()] = self.draft.changed(key, None if value == "" else value)
        QTimer.singleShot(0, self, self._show)  # afterwards, since the form clears its messages on a good edit

    def _show(self) -> None:
        self.list.blockSignals(True)
        for place, draft in enumerate(self.drafts):
            entry = self.list.item(place)
            entry.setText(draft.wanted.name)
            entry.setToolTip(tip(f"{draft.wanted.name}: {draft.found.where}"))
            entry.setCheckState(Check.Checked if draft.ticked else Check.Unchecked)
            waits = draft.ticked and isinstance(draft.outcome, InputError)
            entry.setData(Qt.ItemDataRole.DecorationRole, icon("help-circle", "#D55E00") if waits else None)
        self.list.blockSignals(False)
        for form in self._forms.values():
            form.setVisible(form is self.form and bool(self.drafts))
        for missing, namer in self.namers.items():
            namer.setVisible(self._might_be(missing))
        self._copy.setVisible(len(self.drafts) > 1)
        try:
            self.items = items_to_import(self.drafts)
            self.status.setText(f"{len(self.items)} to import, into your library and this scheme.")
        except InputError as error:
            self.items = []
            self.status.setText(str(error) if self.drafts else "None was found.")
        self.import_button.setEnabled(bool(self.items))
        if self.drafts:
            self._show_draft(self.draft)
        else:
            self.preview.show_results([])

    def _might_be(self, missing: Missing) -> bool:
        """Never where the chosen one's name already says which table, or which long-term rate, it is."""
        names = {name_key(draft.wanted.name) for draft in self.drafts}
        if not names or name_key(missing.name) in names or (missing.kind is ImportedGrid) != self.kind.value():
            return False
        return not licensed_base_date(self.draft.wanted.name) and rate_in(self.draft.wanted.name) is None

    def _show_draft(self, draft: Draft) -> None:
        outcome, values, notes = draft.outcome, dict(draft.wanted), []
        rates = outcome.rates if isinstance(outcome, ImportedTable) else draft.rates
        if isinstance(draft.wanted, TableImport):
            day = outcome.base_date if isinstance(outcome, ImportedTable) else draft.wanted.base_date
            values["base_date"] = day and f"{day:%d/%m/%Y}"
            is_short = isinstance(draft.rates, BaseTable) and ends_with_survivors(draft.rates)
            self.form.editors["extend"].setEnabled(is_short)
            if is_short and not draft.wanted.extend:
                notes.append(Note('It ends with people still alive. Tick "Extend to age 120" to complete it.', True))
        self.form.show_values(values)
        self._where.setText(f"Found in {self._origin}, {draft.found.where}.")
        if isinstance(outcome, SettingError):
            set_message(self.form.problems[str(outcome.path[0])], outcome.problem)
        elif isinstance(outcome, InputError):
            notes = [Note(str(outcome), warning=True)]
        else:
            notes.append(Note(f"{extent(outcome)}. Source: {outcome.source}."))
            if isinstance(outcome, ImportedTable):
                notes += [Note(text, warning=True) for text in doubtful_rates(outcome)]
            elif isinstance(outcome, ImportedGrid) and (doubt := doubtful_rate(outcome)):
                notes.insert(0, Note(doubt, warning=True))
        charts: list[Chart] = []
        if isinstance(rates, BaseTable):
            charts = [table_chart(draft.wanted.name, rates)]
        elif rates is not None:
            charts = grid_charts([(draft.wanted.name, rates)], self._year)[:1]
        elif not notes:
            notes = [Note("A chart of the rates appears here once the question is answered.")]
        self.preview.show_results([Result("Preview", tuple(charts), notes=tuple(notes))])
