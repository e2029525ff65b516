"""What every page has: settings in a bar or a column, and results that follow each edit."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QWidget

from models.analyses import page_results
from models.qt.document import Document
from models.qt.runner import Runner
from models.result import Result
from models.scheme.basis_types import starting_point
from models.scheme.edits import add_basis
from models.scheme.library import Missing
from models.scheme.members import Members
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import Reading
from models.scheme.sections.study import Study
from ui.faults import explain
from ui.forms.form import Form
from ui.pages.library_actions import LibraryActions
from ui.views.busy import BusyBar, Fader
from ui.views.result_view import ResultView
from ui.widgets import (
    STRETCH,
    Item,
    Scroller,
    button,
    column,
    holder,
    label,
    message_label,
    row,
    set_message,
    tell,
    viewing,
)

FORM_WIDTH = 350
OnRead = Callable[[Members, Mapping[str, str], Reading], None]


class Page(QWidget):
    """As it stands, shows the analyses that name it. A page with settings adds them by `set_bar` or `set_form`."""

    title = ""
    question = ""
    icon = "chart-box-outline"
    manual = "window.md"
    # `title` and `tab` are its address, by which `places` says where it is shown.
    tab = ""
    # Its name among the sections of a tab, where that isn't `tab`.
    heading = ""
    order = 1000
    # False where the answer is a table.
    chart_first = True

    answered = Signal()
    wrote = Signal(list)
    page_wanted = Signal(str, str)
    import_wanted = Signal(str, object, bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.runner = Runner(self)
        self.view = ResultView(chart_first=self.chart_first)
        self.fader = Fader(self.view)
        self.problem = message_label("warning")
        self.busy = BusyBar(self.runner)
        self.busy.cancelled.connect(lambda: self._stop("Cancelled. These figures are out of date."))
        self._again = button("Calculate again", self.calculate)
        self._again.hide()
        self._explanation = ("", "")
        self.fault_button = button("Details…", lambda: tell(self, "Something went wrong", *self._explanation))
        self.fault_button.hide()
        self.is_current = self.has_answered = False
        self.form_area: Scroller | None = None
        self.bar_area: QWidget | None = None
        self.importing: LibraryActions | None = None
        self._remedies: list[tuple[QWidget, Callable[[Scheme], bool]]] = []

        self._results = column(self.problem)
        self._results.addWidget(self.view, 1)
        self._body = row(spacing=10)
        self._body.addLayout(self._results, 1)
        self._body.setContentsMargins(10, 6, 10, 10)
        self.setLayout(self._body)
        self.status = viewing(holder(row(self.busy, self.fault_button, self._again)))

    def set_form(self, *items: Item) -> None:
        self.form_area = area = Scroller(holder(column(*items, STRETCH, margin=10, spacing=8), "card"))
        area.setFixedWidth(FORM_WIDTH)
        self._body.insertWidget(0, area)

    def set_bar(self, *lines: Item, about: str = "") -> None:
        """A few settings above the results, in place of a column of their own."""
        self.bar_area = bar = holder(
            column(*lines, *[label(about, "muted", wrap=True)] * bool(about), margin=6, spacing=4), "card"
        )
        for form in bar.findChildren(Form):
            form.lay_across()
        self._results.insertWidget(0, bar)

    def set_results_widget(self, widget: QWidget) -> None:
        """For a page that shows more than its results. The widget should hold `view`."""
        self._results.addWidget(widget, 1)

    def unroll(self) -> None:
        """Take its full height, as one of several sections that scroll together."""
        for area in filter(None, (self.form_area, self.view)):
            area.unroll()

    def fit_to(self, height: int) -> None:
        """`height` is as much of the page as can be seen at once."""
        self.view.fit_chart(height - self.view.mapTo(self, QPoint()).y())

    def offer_remedy(self, text: str, action: Callable[[], object], needed: Callable[[Scheme], bool]) -> None:
        """A button under the note that says what the page needs, for as long as it is `needed`."""
        self.remedy = button(text, action, primary=True)
        offer = holder(row(self.remedy, STRETCH))
        offer.hide()
        self.view.add_below(offer)
        self._remedies.append((offer, needed))

    def offer_basis(self, text: str, role: Role, kind: str) -> None:
        """While no basis has the role, a button adds our starting point of that kind."""

        def add() -> None:
            scheme = self.document.scheme
            self.document.apply(text, add_basis(scheme, starting_point(scheme, kind)))

        self.offer_remedy(text, add, lambda scheme: not scheme.job.basis_for(role))

    def start_study(self) -> None:
        scheme = self.document.scheme
        study = Study.three_years_to(scheme.job.scheme.valuation_date)
        self.document.apply("Start a study", scheme.changed(study=study))

    def ask_for_members(self, title: str, on_read: OnRead, *, is_earlier: bool = False) -> None:
        """Let the user choose a member file and confirm how it is read. `on_read` may raise an InputError."""
        self.import_wanted.emit(title, on_read, is_earlier)

    def import_missing(self, wanted: Sequence[Missing]) -> None:
        """For a form on this page whose text names what has yet to be imported."""
        self.importing = self.importing or LibraryActions(self, self.document)
        self.importing.choose_missing(wanted)

    def refresh_form(self) -> None:
        """Show the scheme's settings."""

    def show_field(self, key: str, basis: str = "") -> None:
        """Give the keyboard to that setting."""
        for editor in (form.editors[key] for form in self.findChildren(Form) if key in form.editors):
            editor.setFocus(Qt.FocusReason.TabFocusReason)

    def work(self) -> Callable[[], Sequence[Result]]:
        """What to calculate. It runs off the window's thread, so it must not touch a widget."""
        return partial(page_results, self.document.scheme, self.title, self.tab)

    def mark_stale(self) -> None:
        self.is_current = False
        self.runner.cancel()
        self.fader.set_stale(True)

    def calculate(self) -> None:
        self.run_work(self.work(), self._prepare)

    def run_work(self, work: Callable[[], Any], on_answer: Callable[[Any], None]) -> None:
        self.mark_stale()
        self._again.hide()
        self.fault_button.hide()
        self.runner.start(work, on_answer, self._fail)

    def _prepare(self, results: Sequence[Result]) -> None:
        """Cards are slow to build, so each gets a turn of the event loop. Then all the figures change at once."""
        if self.view.prepare_one(results):
            self.runner.carry_on(partial(self._prepare, results))
        else:
            self._show(results)
            self.has_answered = True
            self.answered.emit()

    def _show(self, results: Sequence[Result]) -> None:
        set_message(self.problem, "")
        self.view.show_results(results)
        for offer, needed in self._remedies:
            offer.setVisible(needed(self.document.scheme))
        self.fader.set_stale(False)
        self.is_current = True

    def _fail(self, error: Exception) -> None:
        self._explanation = message, details = explain(error)
        self.fault_button.setVisible(bool(details))
        self._stop(message)

    def _stop(self, reason: str) -> None:
        set_message(self.problem, reason)
        self._again.show()
