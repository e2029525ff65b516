"""The import dialog: the reader's guesses, already filled in, for the user to accept or change."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from models.files.member_import import Choices, MemberImport
from models.formats import counted
from models.qt.runner import Runner
from models.scheme.members import Members
from models.scheme.sections.reading import Reading
from ui.faults import explain
from ui.forms.form import Form
from ui.importing.grids import ColumnGrid, PreviewGrid, WordGrid
from ui.importing.question_bar import QuestionBar
from ui.views.busy import BusyBar
from ui.widgets import STRETCH, button, column, fit_to_screen, holder, label, row, set_message, tip

REJECTS_LISTED = 200


class ImportDialog(QDialog):
    """Each choice is tried on the whole file, and Import is offered only while the file can be read."""

    imported = Signal(object)

    def __init__(self, title: str, draft: MemberImport, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{title}: {draft.source.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fit_to_screen(self, 1280, 640)
        self.runner, self._choices = Runner(self), draft.choices
        self._build()
        self._show(draft)
        if draft.found.unknown_words and not any(each.unsafe for each in draft.found.columns):
            self.tabs.setCurrentWidget(self.words)
        elif not draft.found.columns:
            self.tabs.setCurrentWidget(self.preview)
        self.ok.setFocus()

    def accept(self) -> None:
        if self.ok.isEnabled():
            self.draft.remember()
            super().accept()
            self.imported.emit(self.draft)

    def done(self, result: int) -> None:
        self.runner.stop()
        super().done(result)

    def choose(self, choices: Choices) -> None:
        draft, self._choices = self.draft, choices
        self.ok.setEnabled(False)
        self.runner.start(lambda: draft.choosing(choices), self._show, self._fail)

    def _build(self) -> None:
        self.sheets, self.notes = QListWidget(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.sheets.setAccessibleName("Sheets to read")
        self.sheets.setWordWrap(True)
        self.notes.setAccessibleName("What was skipped, assumed and rejected")
        self.form = Form.of(Reading, [key for key, _ in Reading.declared()], self._choose_reading)
        self._remembered = label("Your earlier choices for this layout are filled in.", "muted", wrap=True)
        self._forget = button("Forget my choices", lambda: self.choose(Choices()))
        self._sheet_section = holder(column(label("Sheets", "heading"), self.sheets))
        choices = (label("Reading", "heading"), self.form, self._remembered, row(self._forget, STRETCH))
        left = holder(column(self._sheet_section, *choices, STRETCH))
        left.setFixedWidth(310)

        self.columns, self.words, self.preview, self.tabs = ColumnGrid(), WordGrid(), PreviewGrid(), QTabWidget()
        for widget, name in ((self.columns, "Columns"), (self.words, "Words"), (self.preview, "First rows")):
            self.tabs.addTab(widget, name)
        self.tabs.addTab(self.notes, "Notes")
        self.question, self.summary = QuestionBar(), label("", "heading")
        self.problem = self.question.text
        # Without its parent, the dialog wouldn't hear of the default button, and Enter would press Cancel.
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        self.ok = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok.setObjectName("primary")
        self.ok.setDefault(True)
        busy = BusyBar(self.runner, "Reading…")
        foot = row(self.summary, STRETCH, busy, buttons)
        self.setLayout(column(self.question, row(left, self.tabs, spacing=14), foot, margin=14, spacing=10))

        self.sheets.itemChanged.connect(self._choose_sheets)
        self.sheets.currentRowChanged.connect(self._show_preview)
        self.columns.chosen.connect(lambda found, field: self.choose(self._choices.with_field(found, field)))
        self.words.chosen.connect(lambda word, meaning: self.choose(self._choices.with_meaning(word, meaning)))
        self.question.answered.connect(lambda answer: self.choose(self._choices.with_answer(answer)))
        busy.cancelled.connect(lambda: self._show(self.draft))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def _show(self, draft: MemberImport) -> None:
        self.draft, self._choices, found = draft, draft.choices, draft.found
        self._list_sheets()
        self.form.show_values(draft.choices.reading)
        self._remembered.setVisible(draft.remembered)
        self._forget.setVisible(draft.choices != Choices())
        asked = found.questions[0].text if found.questions else ""
        self.columns.show_columns(found.columns, draft.choices.pension_parts, asked)
        self.words.show_words(found.words)
        self.notes.setPlainText(_notes(found.members) if found.members else "")
        warnings = sum(note.warning for note in found.members.notes) if found.members else 0
        doubts = (sum(bool(each.doubt) for each in found.columns), len(found.unknown_words), 0, warnings)
        for place, count in enumerate(doubts):
            self.tabs.setTabText(
                place, self.tabs.tabText(place).split(" (")[0] + (f" ({count} to check)" * bool(count))
            )
        self.question.show_survey(found)
        self.summary.setText(_summary(found.members) if found.members else "")
        self.ok.setEnabled(found.members is not None)

    def _fail(self, error: Exception) -> None:
        self._show(self.draft)
        set_message(self.problem, f"That choice was not made. {explain(error)[0]}")

    def _list_sheets(self) -> None:
        sheets, viewed = self.draft.found.sheets, self.sheets.currentRow()
        self.sheets.blockSignals(True)
        self.sheets.clear()
        for sheet in sheets:
            state = f"headings on row {sheet.header_row}" if sheet.used else "skipped"
            item = QListWidgetItem(f"{sheet.name or 'The file'}  –  {state}", self.sheets)
            item.setToolTip(tip(sheet.skipped))
            if len(sheets) > 1:
                item.setCheckState(Qt.CheckState.Checked if sheet.used else Qt.CheckState.Unchecked)
        self.sheets.setCurrentRow(viewed if viewed >= 0 else next((n for n, s in enumerate(sheets) if s.used), 0))
        self.sheets.blockSignals(False)
        self.sheets.setFixedHeight((self.sheets.sizeHintForRow(0) + 2) * min(len(sheets), 9) + 8)
        self._show_preview()

    def _show_preview(self) -> None:
        self.preview.show_sheet(self.draft.found.sheets[self.sheets.currentRow()])

    def _choose_sheets(self) -> None:
        states = (self.sheets.item(place).checkState() for place in range(self.sheets.count()))
        pairs = zip(self.draft.found.sheets, states, strict=True)
        self._choose_reading("sheets", [sheet.name for sheet, state in pairs if state == Qt.CheckState.Checked])

    def _choose_reading(self, key: str, value: Any) -> None:
        self.choose(self._choices.with_reading(key, value))


def _summary(members: Members) -> str:
    used, rejected = len(members), len(members.rejects)
    text = f"{counted(used + rejected, 'record')} read: {used:,} used, {rejected:,} rejected."
    if at_leaving := int(members.at_leaving.sum()):
        text += f" {counted(at_leaving, 'has', 'have')} amounts at leaving."
    if unused := _unused(members):
        text += f" {counted(len(unused), 'column is', 'columns are')} not used."
    return text


def _unused(members: Members) -> list[str]:
    return list(dict.fromkeys(f'"{each.heading}"' for each in members.account if not each.use))


def _notes(members: Members) -> str:
    notes = [f"Check: {note.text}" for note in members.notes if note.warning]
    if unused := _unused(members):
        notes.append(f"Not used, unless a group or tranche names them: {', '.join(unused)}.")
    notes += [note.text for note in members.notes if not note.warning]
    rejects = "\n".join(
        f'Rejected: {reject.get("sheet") or ""} row {reject["row"]}, "{reject["value"]}". {reject["reason"]}'
        for reject in members.rejects.head(REJECTS_LISTED).to_dict("records")
    )
    return "\n\n".join([*notes, rejects]).strip() or "Nothing was skipped, assumed or rejected."
