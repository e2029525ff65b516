"""The Members page's list of warnings, where each can be settled."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from models.analyses.members.data_checks import repeats_concern
from models.analyses.warnings.warning_list import Entry, lapsed, open_warnings, warning_list
from models.files.member_data import with_repeats_excluded
from models.qt.document import Document
from models.result import Note, Result
from models.scheme.scheme import Scheme
from models.scheme.sections.settled import Settlement
from models.scheme.setting import LONGEST_TEXT
from ui.pages.members import MembersPage
from ui.pages.page import Page
from ui.widgets import STRETCH, Item, button, column, holder, label, row

_ABOUT = (
    "The largest come first. Settle a warning once you have looked into it: your reason goes on the trustees' record,"
    " so name no member. It opens again if the facts change."
)
_OR_IN_THE_JOB_FILE = re.compile(r", or [^.,]* in the job file(?=\.)")


def _introduction(scheme: Scheme) -> list[Result]:
    """Working this out makes the list, off the window's thread."""
    return [Result("Warnings", notes=(Note(_ABOUT if open_warnings(scheme) else "No warning is open."),))]


class WarningsPage(Page):
    """`reasons` and `buttons` are by the warning's code."""

    title = MembersPage.title
    tab = "Warnings"
    question = "What should be looked into first?"
    manual = "warnings.md"
    order = 101

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.reasons: dict[str, QLineEdit] = {}
        self.buttons: dict[str, QPushButton] = {}
        self.exclude_button: QPushButton | None = None
        self._list, self._place = QWidget(), column()
        self._place.addWidget(self._list)
        self.view.add_below(holder(self._place))

    def work(self) -> Callable[[], Sequence[Result]]:
        return partial(_introduction, self.document.scheme)

    def mark_stale(self) -> None:
        super().mark_stale()
        self._list.setEnabled(False)

    def _show(self, results: Sequence[Result]) -> None:
        scheme, typed = self.document.scheme, {code: editor.text() for code, editor in self.reasons.items()}
        self.reasons, self.buttons, self.exclude_button = {}, {}, None
        entries = warning_list(scheme)
        unsettled = [self._open_card(entry, typed.get(entry.code, "")) for entry in entries if not entry.settlement]
        settled = [self._settled_card(each.in_words, each.settlement, "Reopen") for each in entries if each.settlement]
        gone = [self._settled_card(each.text or each.warning, each, "Remove") for each in lapsed(scheme)]
        items: list[Item] = [*unsettled]
        for heading, cards in (("Settled", settled), ("Lapsed, because the warning has changed or gone", gone)):
            items += [label(heading, "heading"), *cards] if cards else []
        self._list.hide()
        self._list.deleteLater()
        self._list = holder(column(*items, spacing=8))
        self._list.setEnabled(not self.document.is_locked)
        self._place.addWidget(self._list)
        super()._show(results)

    def _open_card(self, entry: Entry, typed: str) -> QWidget:
        reason = self.reasons[entry.code] = QLineEdit(typed, maxLength=LONGEST_TEXT)
        reason.setPlaceholderText("To settle this, type why it needs no more attention")
        reason.setAccessibleName("Reason for settling")
        settle = self.buttons[entry.code] = button("Settle", lambda: self._settle(entry, reason.text()))
        settle.setEnabled(bool(typed.strip()))
        reason.textChanged.connect(lambda text: settle.setEnabled(bool(text.strip())))
        reason.returnPressed.connect(settle.click)
        actions = row(reason, settle)
        if entry.concern == repeats_concern(self.document.scheme):
            self.exclude_button = button("Exclude the repeats", self._exclude_repeats, primary=True)
            actions.insertWidget(0, self.exclude_button)
        size = [label(entry.size_in_words, "heading", wrap=True)] if entry.size else []
        text = _OR_IN_THE_JOB_FILE.sub("", entry.text)
        return holder(column(*size, label(text, wrap=True), actions, margin=10), "card")

    def _settled_card(self, text: str, settlement: Settlement, verb: str) -> QWidget:
        undo = self.buttons[settlement.warning] = button(verb, lambda: self._take_back(settlement, verb))
        words = column(label(text, "muted", wrap=True), label(f"Reason: {settlement.reason}", wrap=True))
        layout = row(words, column(undo, STRETCH), margin=10)
        layout.setStretch(0, 1)
        return holder(layout, "card")

    def _settle(self, entry: Entry, reason: str) -> None:
        scheme = self.document.scheme
        settlement = Settlement(warning=entry.code, reason=reason, text=entry.text[:LONGEST_TEXT])
        self.document.apply("Settle a warning", scheme.changed(settled=(*scheme.job.settled, settlement)))

    def _take_back(self, settlement: Settlement, verb: str) -> None:
        scheme = self.document.scheme
        kept = [each for each in scheme.job.settled if each != settlement]
        self.document.apply(f"{verb} a warning", scheme.changed(settled=kept))

    def _exclude_repeats(self) -> None:
        self.document.apply("Exclude repeated rows", with_repeats_excluded(self.document.scheme, True))
