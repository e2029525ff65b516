"""The Members page's Sources tab."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLabel

from models.analyses import page_results
from models.analyses.members.sources import sources
from models.errors import InputError
from models.files import member_data
from models.qt.document import Document
from models.result import Result
from models.scheme.provenance import file_name
from models.scheme.scheme import Scheme
from models.scheme.sections.sources import Previous
from ui.forms.form import LABEL_WIDTH, Form
from ui.pages.page import Page
from ui.widgets import Choice, button, label, message_label, row, set_message

YEARS_BETWEEN_VALUATIONS = 3
_WHY_AN_EXTRACT = "With its extract, each member is followed from then to now."


class SourcesPage(Page):
    title = "Members"
    tab = "Sources"
    question = "Is everyone accounted for?"
    manual = "sources.md"
    order = 130

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.files, self.refusal = Choice(), message_label("warning")
        self.files.setAccessibleName("Further files")
        self.add_button, self.remove_button = button("Add a file…", self.add), button("Remove", self.remove)
        self.choose_button = button("Choose the extract…", self.choose_previous)
        self.forget_button = button("Remove", partial(self._apply, "Remove the extract", member_data.without_previous))
        self.form, self._extract = Form.of(Previous, ("date",), self._change_date), label("", "muted", wrap=True)
        about = label("Such as deaths or exits. They are joined to the members by id.", "muted", wrap=True)
        further = row(_heading("Further files"), about, self.files, self.add_button, self.remove_button)
        last = row(_heading("The last valuation"), self._extract, self.form, self.choose_button, self.forget_button)
        for line in (further, last):
            line.setStretch(1, 1)
        self.set_bar(further, last, self.refusal)

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme = self.document.scheme
        return lambda: page_results(scheme, self.title, self.tab) or [sources(scheme)]

    def refresh_form(self) -> None:
        scheme = self.document.scheme
        set_message(self.refusal, "")
        self.files.clear()
        self.files.addItems([file_name(file) for file in scheme.supplied[1:]])
        self.files.setCurrentIndex(self.files.count() - 1)
        for widget in (self.files, self.remove_button):
            widget.setVisible(bool(scheme.job.sources))
        for other in (self.form, self.forget_button):
            other.setVisible(scheme.job.previous is not None)
        self._extract.setText(f"From {scheme.job.previous.members}" if scheme.job.previous else _WHY_AN_EXTRACT)
        if scheme.job.previous:
            self.form.show_values(scheme.job.previous)

    def add(self) -> None:
        self.ask_for_members("Add a file", partial(self._apply, "Add a member file", member_data.with_source))

    def remove(self) -> None:
        self._apply("Remove a member file", member_data.without_source, self.files.currentIndex() + 1)

    def choose_previous(self) -> None:
        job = self.document.scheme.job
        on = job.previous.date if job.previous else _usual_last_date(job.scheme.valuation_date)
        use = partial(self._apply, "Use the last valuation's extract", member_data.with_previous, on)
        self.ask_for_members("The extract at the last valuation", use, is_earlier=True)

    def _change_date(self, key: str, value: Any) -> None:
        scheme = self.document.scheme
        assert scheme.job.previous is not None
        changed = scheme.changed(previous=scheme.job.previous.changed(date=value))
        self.document.apply("Change the date of the last valuation", changed)

    def _apply(self, description: str, edit: Callable[..., Scheme], *given: Any) -> None:
        try:
            self.document.apply(description, edit(self.document.scheme, *given))
        except InputError as error:
            set_message(self.refusal, str(error))


def _heading(text: str) -> QLabel:
    heading = label(text, "heading")
    heading.setMinimumWidth(LABEL_WIDTH + 10)
    return heading


def _usual_last_date(day: date) -> date:
    day -= timedelta(days=(day.month, day.day) == (2, 29))
    return day.replace(year=day.year - YEARS_BETWEEN_VALUATIONS)
