"""The Members page's tables that can be edited: the records, the rejected rows and the log of changes."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from models import formats
from models.analyses.members.corrections import log_table
from models.analyses.members.membership import members_table, rejected_cells_table
from models.errors import InputError
from models.files import cell_edits
from models.qt.document import Document
from models.result import Result, Table
from models.scheme.members import FROM_SHEET
from models.scheme.provenance import FILE_COLUMN
from models.scheme.scheme import Scheme
from ui.pages import member
from ui.pages.page import Page
from ui.views.table_view import TableCard
from ui.widgets import Item, button, column, holder, label, message_label, row, set_message, viewing

# Room for the controls, and for the heading of the next section.
_ABOVE_AND_BELOW = 90


class TablePage(Page):
    """One table, which fills the page, with its controls and any refusal just above it."""

    def __init__(self, document: Document, hint: str, *controls: Item) -> None:
        super().__init__(document)
        self._listed: Any = None
        self._controls = [each for each in controls if isinstance(each, QWidget)]
        self.card, self.refusal = TableCard(fit_rows=False), message_label("warning")
        self.card.model.edited.connect(self.edit)
        bar = row(label(hint, "muted", wrap=True), *controls)
        bar.setStretch(0, 1)
        self.view.hide()
        self.set_results_widget(holder(column(bar, self.refusal, self.card)))

    def fit_to(self, height: int) -> None:
        self.card.setMinimumHeight(height - _ABOVE_AND_BELOW if len(self.card.model.table.frame) else 0)

    def table(self, scheme: Scheme) -> Table:
        raise NotImplementedError

    def may_edit(self, key: str) -> bool:
        raise NotImplementedError

    def edit(self, place: int, key: str, text: str) -> None:
        raise NotImplementedError

    def work(self) -> Callable[[], Sequence[Result]]:
        return tuple

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        set_message(self.refusal, "")
        if (listed := (scheme.members, scheme.job.corrections)) != self._listed:
            self._listed = listed
            table = self.table(scheme)
            self.card.model.editable = {each.key for each in table.columns if self.may_edit(each.key)}
            self.card.set_block(table)
            for control in self._controls:
                control.setEnabled(len(table.frame) > 0)

    def attempt(self, description: str, edit: Callable[[Scheme], Scheme], refused: str = "Not done.") -> None:
        try:
            self.document.apply(description, edit(self.document.scheme))
        except InputError as error:
            set_message(self.refusal, f"{refused} {error}")
        else:
            set_message(self.refusal, "")

    def chosen(self) -> list[int]:
        if not (places := self.card.grid.chosen_places()):
            set_message(self.refusal, "Select a row first.")
        return places


class RecordsPage(TablePage):
    title = "Members"
    tab = "Records"
    question = "What does each record say?"
    manual = "sources.md#Corrections"
    order = 102
    rejected = False

    def __init__(self, document: Document) -> None:
        self.reason = QLineEdit(placeholderText="Reason for excluding (optional)", maxLength=200)
        self.reason.setAccessibleName("Reason for excluding")
        self.reason.setFixedWidth(250)
        self.exclude_button = button("Exclude selected rows", self.exclude)
        hint = "Double-click a cell to correct it. The member file is never changed."
        self.value_button = viewing(button("Show value", self.show_value))
        self.value_button.setToolTip("The selected member's value, year by year (Enter)")
        super().__init__(document, hint, self.value_button, self.reason, self.exclude_button)
        self.value_button.setVisible(not self.rejected)
        if not self.rejected:
            self.card.grid.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        # The Enter that ends an edit reaches the grid too, while the cell's editor is still open.
        is_editing = self.card.grid.state() == self.card.grid.State.EditingState
        if wanted := event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not is_editing:
            self.show_value()
        return wanted

    def show_value(self) -> None:
        if places := self.chosen():
            self.page_wanted.emit(member.MemberPage.title, member.MemberPage.tab)
            if page := self.window().findChild(member.MemberPage):
                page.show_member(str(self.card.model.table.frame["id"].iloc[places[0]]))

    def table(self, scheme: Scheme) -> Table:
        return members_table(scheme)

    def may_edit(self, key: str) -> bool:
        return not key.startswith(" ") and key not in (FILE_COLUMN, FROM_SHEET)

    def edit(self, place: int, key: str, text: str) -> None:
        table = self.card.model.table
        what = f"{table.column(key).label.lower()} on row {table.frame[' row'].iloc[place]}"
        # As in a form, a percentage is typed as one, with or without the sign.
        is_bare = table.column(key).format is formats.PERCENT and text.strip()[-1:].isdigit()
        typed = f"{text}%" if is_bare else text
        self.attempt(
            f"Correct {what}",
            lambda scheme: cell_edits.correct_cell(scheme, place, key, typed, rejected=self.rejected),
            f"The {what} was not changed.",
        )

    def exclude(self) -> None:
        if places := self.chosen():
            self.attempt(
                f"Exclude {formats.counted(len(places), 'row')}",
                lambda scheme: cell_edits.exclude_rows(scheme, places, self.reason.text(), rejected=self.rejected),
            )


class RejectsPage(RecordsPage):
    tab = "Rejected rows"
    question = "Which rows are left out, and why?"
    order = 104
    rejected = True

    def table(self, scheme: Scheme) -> Table:
        return rejected_cells_table(scheme)


class ChangesPage(TablePage):
    title = "Members"
    tab = "Changes"
    question = "What has been corrected?"
    manual = "sources.md#Corrections"
    order = 140

    def __init__(self, document: Document) -> None:
        self.take_back_button = button("Take back selected changes", self.take_back)
        hint = "Changes are made under Records and Rejected rows. Double-click a reason to give one."
        super().__init__(document, hint, self.take_back_button)

    def table(self, scheme: Scheme) -> Table:
        return log_table(scheme)

    def may_edit(self, key: str) -> bool:
        return key == "reason"

    def edit(self, place: int, key: str, text: str) -> None:
        self.attempt("Give a reason for a change", lambda scheme: cell_edits.give_reason(scheme, place, text))

    def take_back(self) -> None:
        if places := self.chosen():
            description = f"Take back {formats.counted(len(places), 'change')}"
            self.attempt(description, lambda scheme: cell_edits.take_back(scheme, places))
