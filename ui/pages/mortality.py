"""The Mortality page's first tab: the grid of groups, the chosen group's form and the chart of both bases."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from models.analyses.expectancy.both_bases import both_bases
from models.analyses.expectancy.progression_tables import settings_of
from models.engine.valuation.group_effects import (
    Pair,
    expectancies,
    group_rows,
    liability_effect,
    supported_multipliers,
)
from models.errors import InputError
from models.qt.document import Document
from models.qt.mortality_editor import MortalityEditor
from models.qt.runner import Runner
from models.result import Chart, Result
from models.scheme.job import same_name
from models.scheme.scheme import Scheme
from ui.forms.form import refusal_in_words
from ui.mortality.bar import BasisBar
from ui.mortality.chart import BothBasesChart
from ui.mortality.grid import GridView
from ui.mortality.group_form import GroupForm
from ui.pages.page import Page
from ui.views.busy import Fader
from ui.widgets import button, column, holder, label, message_label, row, set_message, viewing

Expectancies = Mapping[str, tuple[Pair, Pair | None]]
_GRID_SHARE = 0.4
_UNLIKE_THE_BRIDGE = (
    "Each effect changes one group alone, on this basis's financial assumptions. The Bridge changes all together, on"
    " the comparison's, so its total differs."
)


class MortalityPage(Page):
    """The chart and the life expectancies are quick, so they don't wait for the liability as other results do."""

    title = "Mortality"
    question = "How long will they live, against last time?"
    icon = "heart-pulse"
    manual = "mortality.md"
    order = 200

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.bar, self.refusal = BasisBar(document), message_label("error")
        self.groups = GridView(MortalityEditor(document, lambda: document.scheme.job.headline))
        self.chart, self.form = viewing(BothBasesChart(settings_of(document.scheme).age)), GroupForm(document)
        self._quick, self._chart_fader = Runner(self), Fader(self.chart.plot)
        # In a drag: what makes its edits one step to undo, and the latest of them if it has yet to be made.
        self._drag: object = None
        self._unmade: tuple[str, Scheme] | None = None
        self._valuing = False

        self.set_form(self.form)
        assert self.form_area is not None
        lower = row(self.chart, self.form_area, spacing=8)
        lower.setStretch(0, 1)
        self.import_button = button("Import…", self._import, primary=True)
        refused = row(self.refusal, self.import_button)
        refused.setStretch(0, 1)
        self.effects_note = label(_UNLIKE_THE_BRIDGE, "muted", wrap=True)
        self.effects_note.hide()
        grid = holder(column(self.groups, self.effects_note, refused, margin=4, spacing=2), "card")
        whole = column(self.bar, grid, lower, self.view)  # notes go last, so that no slider moves when one appears
        whole.setStretch(2, 1)
        self.set_results_widget(holder(whole))
        self.view.unroll()
        self.view.hide()

        self.groups.group_chosen.connect(self._show_group)
        self.groups.answered.connect(self._show_refusal)
        self.chart.choice_changed.connect(self._start_chart)
        self.form.slid.connect(self._slide)
        for slider in self.form.sliders.values():
            slider.sliderPressed.connect(self._start_drag)
            slider.sliderReleased.connect(self._end_drag)

    def hasHeightForWidth(self) -> bool:
        """Or the tab would scroll to give the chart the height that it would like."""
        return False

    def fit_to(self, height: int) -> None:
        self.groups.keep_within(round(height * _GRID_SHARE))

    def refresh_form(self) -> None:
        if self._drag is None:
            self.bar.refresh()
            self.effects_note.setVisible(self.document.scheme.job.comparison is not None)
            self.groups.refresh()
            self.groups.grid.mark_stale("now", "later")
            self._show_refusal(None)
            self._show_group()

    def mark_stale(self) -> None:
        super().mark_stale()
        self.groups.grid.mark_stale("effect")

    def show_field(self, key: str, basis: str = "") -> None:
        """The key is a group's name."""
        self.groups.choose(
            next((row.name for row in self.groups.grid.rows if same_name(row.name, key)), self.groups.group)
        )
        self.groups.setFocus()

    def calculate(self) -> None:
        """It is called once the headline figures are in, which is when a drag's next value can be valued."""
        self._valuing = False
        if self._drag is not None:  # the grid keeps step with the liability, which leaves the chart more time
            self.groups.grid.show_scheme(self.document.scheme)
            self.groups.grid.show_expectancies(_expectancies(self.document.scheme))
            self.form.show_settings()
        if self._unmade:
            self._make_edit()
        if not self._valuing:
            super().calculate()

    def work(self) -> Callable[[], Sequence[Result]]:
        scheme, notes = self.document.scheme, super().work()

        def effects_and_notes() -> Sequence[Result]:
            effects = {each.name: liability_effect(scheme, each) for each in group_rows(scheme)}
            return _Answer(notes(), effects, supported_multipliers(scheme))

        return effects_and_notes

    def _show(self, results: Sequence[Result]) -> None:
        assert isinstance(results, _Answer)
        self.groups.grid.show_effects(results.effects)
        self.form.show_bands(results.bands)
        if self._drag is None:
            self.groups.share_width()
        self.view.setVisible(any(result.notes or result.blocks or result.figures for result in results))
        super()._show(results)

    def _show_refusal(self, error: InputError | None) -> None:
        set_message(self.refusal, f"Nothing was changed. {refusal_in_words(error)}" if error else "")
        self.import_button.setVisible(self.groups.missing is not None)

    def _import(self) -> None:
        if self.groups.missing:
            self.import_missing([self.groups.missing])

    def _show_group(self) -> None:
        self.form.refresh(self.groups.group)
        self._start_chart()

    def _charting(self, scheme: Scheme) -> Callable[[], Chart]:
        return partial(both_bases, scheme, self.groups.group, self.chart.views.key, self.chart.age)

    def _start_chart(self) -> None:
        self._chart_fader.set_stale(True)
        scheme, chart = self.document.scheme, self._charting(self.document.scheme)
        self._quick.start(lambda: (chart(), _expectancies(scheme)), self._show_quick, self._fail)

    def _show_quick(self, found: tuple[Chart, Expectancies]) -> None:
        self._show_chart(found[0])
        self.groups.grid.show_expectancies(found[1])

    def _show_chart(self, chart: Chart) -> None:
        self.chart.set_block(chart)
        self._chart_fader.set_stale(False)

    def _start_drag(self) -> None:
        self._drag, self.chart.held = object(), True

    def _slide(self, description: str, scheme: Scheme) -> None:
        """A drag is charted at once. It is valued only as fast as the liability follows, or that would never show."""
        self._unmade = description, scheme
        if self._drag is not None:
            self._quick.cancel()
            if not self._valuing:  # or it would cancel the call to `calculate` that ends the valuing
                self.runner.cancel()
            self._show_chart(self._charting(scheme)())
            self.chart.plot.paint_now()  # the eye is on it, so it doesn't wait for the rest of the page
            self.form.show_sliders(scheme)
        if self._drag is None or not self._valuing:
            self._make_edit()

    def _make_edit(self) -> None:
        assert self._unmade is not None
        (description, scheme), self._unmade = self._unmade, None
        self._valuing |= scheme != self.document.scheme
        self.document.apply(description, scheme, self._drag)

    def _end_drag(self) -> None:
        if self._unmade:
            self._make_edit()
        self._drag, self.chart.held = None, False
        self.groups.refresh()
        self._show_group()


def _expectancies(scheme: Scheme) -> Expectancies:
    return {each.name: expectancies(scheme, each) for each in group_rows(scheme)}


class _Answer(list[Result]):
    """The page's results, with each group's effect on the liability and the multipliers that experience supports."""

    def __init__(
        self, results: Sequence[Result], effects: dict[str, float | None], bands: dict[str, tuple[float, float]]
    ) -> None:
        super().__init__(results)
        self.effects, self.bands = effects, bands
