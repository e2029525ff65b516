"""The What if tab of the Mortality page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from models.analyses.valuation.what_if import MEASURES, TITLE, WhatIfGrid, what_if_grid, what_if_notes
from models.engine.valuation.what_if import adopt
from models.formats import plain_percent
from models.qt.document import Document
from models.result import Result
from models.scheme.scheme import Scheme
from models.scheme.sections.what_if import STEPS, WhatIf
from ui.forms.editors import ChoiceEditor, SwitchEditor
from ui.forms.form import Form
from ui.pages.page import Page
from ui.views.busy import Fader
from ui.views.what_if_map import WhatIfMap
from ui.widgets import STRETCH, button, column, holder, label, row, viewing

_HOW = "Scales on the multipliers run down, and long-term rates across. Click a cell to adopt it."


@dataclass(frozen=True, eq=False)
class _Answer(Result):
    grid: WhatIfGrid = field(kw_only=True)


class WhatIfPage(Page):
    title, tab, order = "Mortality", TITLE, 290
    question = "What if the multipliers or the long-term rate were different?"
    manual = "mortality.md#The what-if grid"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._grid: WhatIfGrid | None = None
        self.forms = {key: Form.of(WhatIf, [key], self._change) for key in STEPS}
        self.measure, self.exported, self.map = viewing(ChoiceEditor(MEASURES)), SwitchEditor(), WhatIfMap()
        self.measure.setAccessibleName("Show")
        self.measure.set_value("liability")
        self.measure.edited.connect(self._draw)
        self.exported.setText("Include in the workbook and report")
        self.exported.edited.connect(self._include)
        self.map.chosen.connect(self._adopt)
        self._map_fader = Fader(self.map)
        bar = row(*(column(form, STRETCH) for form in self.forms.values()), spacing=16)
        above = row(
            self.measure,
            label(_HOW, "muted", wrap=True),
            self.exported,
            viewing(button("Copy", self.map.copy)),
            spacing=10,
        )
        above.setStretch(1, 1)
        card = column(bar, above, margin=10, spacing=8)
        card.addWidget(self.map, 1)
        body = column()
        body.addWidget(holder(card, "card"), 4)
        body.addWidget(self.view, 1)
        self.set_results_widget(holder(body))

    def refresh_form(self) -> None:
        asked = self.document.scheme.job.what_if
        self.exported.set_value(asked is not None)
        for form in self.forms.values():
            form.show_values(asked or WhatIf())

    def work(self) -> Callable[[], Sequence[Result]]:
        return partial(_answer, self.document.scheme)

    def mark_stale(self) -> None:
        super().mark_stale()
        self._map_fader.set_stale(True)

    def _show(self, results: Sequence[Result]) -> None:
        assert isinstance(results[0], _Answer)
        self._grid = results[0].grid
        self._draw()
        self._map_fader.set_stale(False)
        super()._show(results)

    def _draw(self) -> None:
        if self._grid:
            self.map.show_grid(self._grid, self.measure.value())

    def _change(self, key: str, text: str) -> None:
        scheme, steps = self.document.scheme, [STEPS[key].as_typed(part.strip()) for part in text.split(",")]
        asked = (scheme.job.what_if or WhatIf()).changed(**{key: steps})
        self.document.apply(
            f"Change the what-if grid's {WhatIf.setting(key).label.lower()}", scheme.changed(what_if=asked)
        )

    def _include(self) -> None:
        asked = WhatIf() if self.exported.value() else None
        what = "Include the what-if grid" if asked else "Leave out the what-if grid"
        self.document.apply(what, self.document.scheme.changed(what_if=asked))
        self.refresh_form()  # a locked project refuses

    def _adopt(self, scale: float, rate: float | None) -> None:
        if self.is_current:  # a stale cell's scale is on multipliers that have since changed
            at = "" if rate is None else f" at a long-term rate of {plain_percent(rate)}"
            what = f"Adopt {plain_percent(scale)} of the multipliers{at}"
            self.document.apply(what, adopt(self.document.scheme, scale, rate))


def _answer(scheme: Scheme) -> list[Result]:
    grid = what_if_grid(scheme)
    return [_Answer(TITLE, notes=what_if_notes(scheme, grid), grid=grid)]
