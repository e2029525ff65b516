"""The Overview, on which a scheme opens."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QSizePolicy

from models.analyses.overview.checklist import EXPORT, SIGN, Step, checklist
from models.analyses.overview.guesses import Guess, Where, guesses, readings
from models.analyses.overview.position import position
from models.exports.signature import signature_warning
from models.qt.document import Document
from models.result import Chart, Result
from models.scheme.scheme import Scheme
from ui.forms.panels import choose_headline
from ui.pages.page import Page
from ui.views.busy import Fader
from ui.views.chart_view import ChartCard
from ui.views.checklist import ChecklistCard, GuessesCard, ReadingsCard
from ui.views.result_view import FiguresCard
from ui.widgets import STRETCH, column, holder, row, scrolling

# With this much height, the charts go one above the other.
_TALL = 680
_LEAST_PLOT, _ANY_HEIGHT = 140, 10_000
_Findings = tuple[Result, list[Step], list[Guess], list[str]]


def _findings(scheme: Scheme, exported: Scheme | None) -> _Findings:
    steps = checklist(scheme, exported, signature_warning(scheme))
    return position(scheme), steps, guesses(scheme), list(readings(scheme))


class OverviewPage(Page):
    title = "Overview"
    question = "Where does the scheme stand, and what should I do next?"
    icon = "view-dashboard-outline"
    manual = "window.md#The Overview"
    order = 0

    field_wanted = Signal(object)
    export_wanted = Signal()
    sign_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.checklist, self.guesses = ChecklistCard(self._go_to), GuessesCard(self._go_to, self._keep)
        self.readings, self.figures = ReadingsCard(self._go_to), FiguresCard(4)
        self.charts: list[ChartCard] = []
        self._charts = row(spacing=8)
        standing = column(self.figures, holder(self._charts), spacing=8)
        standing.setStretch(1, 1)
        lists = scrolling(holder(column(self.checklist, self.guesses, self.readings, STRETCH, spacing=8)))
        both = row(lists, standing, spacing=8)
        both.setStretch(0, 4)
        both.setStretch(1, 5)
        self._body_shown = holder(both)
        self.view.hide()
        self.set_results_widget(self._body_shown)
        self.fader = Fader(self._body_shown)
        self.guesses.hide()
        self.readings.hide()
        document.export_noted.connect(self.calculate)

    def hasHeightForWidth(self) -> bool:
        """Or the tab would scroll to give the charts the height that they would like."""
        return False

    def fit_to(self, height: int) -> None:
        way = QBoxLayout.Direction
        self._charts.setDirection(way.TopToBottom if height > _TALL else way.LeftToRight)

    def calculate(self) -> None:
        self.run_work(partial(_findings, self.document.scheme, self.document.exported), self._take)

    def _take(self, found: _Findings) -> None:
        result, steps, guessed, read = found
        if len(self.charts) < len(result.blocks):  # each is slow to build, so it gets a turn of the event loop
            self.charts.append(card := ChartCard())
            card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._charts.addWidget(card, 1)
            card.hide()
            self.runner.carry_on(partial(self._take, found))
            return
        self.figures.set_block(result.figures)
        for card, chart in zip(self.charts, result.blocks, strict=True):
            assert isinstance(chart, Chart)
            card.set_block(chart)
            card.plot.setMinimumHeight(_LEAST_PLOT)
            card.plot.setMaximumHeight(_ANY_HEIGHT)
            card.show()
        self.checklist.show_steps(steps, locked=self.document.is_locked)
        self.checklist.links["Signed"].setEnabled(not self.document.is_locked)
        self.guesses.show_guesses(guessed, locked=self.document.is_locked)
        self.readings.show_readings(read)
        self._prepare([])

    def _keep(self, guess: Guess) -> None:
        # A line that is out of date may name a basis that has gone.
        if guess.keep and guess.where.basis in ("", *(basis.name for basis in self.document.scheme.job.bases)):
            self.document.apply(f"Keep {guess.label}", guess.keep(self.document.scheme))

    def _go_to(self, where: Where) -> None:
        job = self.document.scheme.job
        if where in (EXPORT, SIGN):
            (self.export_wanted if where == EXPORT else self.sign_wanted).emit()
        elif where.basis in ("", *(basis.name for basis in job.bases)):
            # That page edits only the headline basis.
            if where.page == "Mortality" and job.basis(where.basis) is not job.headline:
                choose_headline(self.document, where.basis)
            self.field_wanted.emit(where)
