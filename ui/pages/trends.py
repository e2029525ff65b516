"""The sections for the scheme's own trend."""

from collections.abc import Sequence

from models.analyses.trends import trend, trend_data, trend_model
from models.analyses.trends.trend_model import calibration
from models.analyses.trends.trend_notes import PAGE
from models.qt.document import Document
from models.result import Result
from models.scheme.library import Item
from models.scheme.sections.trends import Trends
from ui.forms.segment_grid import SegmentGrid
from ui.forms.settings_form import SectionForm
from ui.pages.library_actions import LibraryActions
from ui.pages.page import Page
from ui.widgets import STRETCH, Fold, button, message_label, row, set_message
from ui.widgets import Item as FormItem


class _TrendsTab(Page):
    def __init__(self, document: Document, keys: Sequence[str], *below: FormItem) -> None:
        super().__init__(document)
        self.form = SectionForm(document, "trends", Trends, keys)
        self.set_bar(self.form, *below)

    def refresh_form(self) -> None:
        self.form.refresh()


class TrendPage(_TrendsTab):
    title, tab = PAGE, trend.TITLE
    question = "Are our members improving like everyone else?"
    manual = "trends.md#Own trend"
    order = 950

    def __init__(self, document: Document) -> None:
        super().__init__(document, ("first_year", "last_year", "segments_from", "window", "periods"))


class SegmentsPage(_TrendsTab):
    title, tab = PAGE, trend_data.TITLE
    question = "Who is in each segment, and how much data is there?"
    manual = "trends.md#Segments"
    order = 952

    def __init__(self, document: Document) -> None:
        self.grid = SegmentGrid(document)
        keys = ("small_under", "large_over", "already_restated", "increasing_share", "increases")
        super().__init__(document, keys, Fold("Segment for each size of pension and level of deprivation", self.grid))

    def refresh_form(self) -> None:
        super().refresh_form()
        self.grid.refresh()


class CalibratedModelPage(_TrendsTab):
    title, tab = PAGE, trend_model.TITLE
    question = "What does the improvement model make of our own deaths?"
    manual = "trends.md#Calibrated model"
    order = 954

    def __init__(self, document: Document) -> None:
        save, saved = button("Save as an improvement table", self._save), message_label("muted")
        super().__init__(document, ("calibrate_to", "long_term_rate", "smoothing"), row(save, STRETCH), saved)
        self.save, self.saved = save, saved
        self.save.setEnabled(False)
        self._library = LibraryActions(self, document)
        self._library.done.connect(self._say_saved)

    def mark_stale(self) -> None:
        super().mark_stale()
        self.save.setEnabled(False)

    def _show(self, results: Sequence[Result]) -> None:
        super()._show(results)
        self.save.setEnabled(any(result.blocks for result in results))

    def _save(self) -> None:
        self._library.add([calibration(self.document.scheme).table])

    def _say_saved(self, table: Item) -> None:
        set_message(self.saved, f'Saved as "{table.name}". On the Mortality page, choose it under Improvements.')
