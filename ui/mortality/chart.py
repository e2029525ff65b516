"""The chart of both bases, with its choice of view and of age."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QSizePolicy

from models import formats
from models.analyses.expectancy.both_bases import VIEWS
from models.errors import InputError
from models.result import Chart
from models.scheme.sections.expectancy import Progression
from ui.forms.editors import NumberEditor
from ui.mortality.buttons import Buttons
from ui.views.chart_view import ChartCard
from ui.widgets import STRETCH, holder, label, message_label, row, set_message, viewing

# Room above and below the lines, for an edit to move them into: in years, or as a ratio or a power of ten for q.
_ROOM, _ROOM_FOR_Q = 0.5, 0.05
_LEAST_FILLED = 0.85
_LEADS = {"age": "Life expectancy from age", "q": "q from age", "ratio": "q from age"}


class BothBasesChart(ChartCard):
    """An edit moves the lines. The axes stay as long as they fit, so that it can be seen, and while they are `held`."""

    choice_changed = Signal()

    def __init__(self, age: int) -> None:
        super().__init__()
        self.age, self.held = age, False
        self.age_editor, self.views = NumberEditor(Progression.setting("age")), Buttons(VIEWS)
        self.age_editor.setAccessibleName("Age")
        self.age_editor.setFixedWidth(56)
        self.age_editor.set_value(age)
        self._lead, self.age_problem = label("", "heading"), message_label("error")
        self._controls = viewing(holder(row(self._lead, self.age_editor, STRETCH, self.views)))
        self.header.insertWidget(0, self._controls, 1)
        self.lines.insertWidget(1, self.age_problem)
        self.lines.setContentsMargins(10, 6, 10, 4)
        self._title.hide()
        self.plot.setMinimumHeight(120)
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.lines.setStretchFactor(self.plot, 1)
        self.age_editor.edited.connect(self._choose)
        self.views.chosen.connect(self._choose)
        self._choose()

    def draw(self, chart: Chart) -> None:
        moved = self.plot.move_lines(chart)
        values = np.array([chart.data.frame[series.key] for series in chart.series], dtype=float)
        values = values[values > 0]
        if not moved:
            self.plot.draw(chart)
            for side in ("left", "bottom"):
                self.plot.showAxis(side, bool(len(values)))
        if not len(values) or (moved and self.held):
            return
        room = _ROOM_FOR_Q if chart.log_scale or chart.y_format is formats.PERCENT else _ROOM
        low, high = (np.log10(end) if chart.log_scale else end for end in (values.min(), values.max()))
        bottom, top = self.plot.viewRange()[1]
        if not (moved and bottom < low and high < top and high - low + 2 * room > _LEAST_FILLED * (top - bottom)):
            self.plot.setYRange(low - room if chart.log_scale else max(0, low - room), high + room, padding=0)

    def picture(self) -> QImage:
        """With the chart's full title in place of the controls."""
        self._show_title(True)
        image = super().picture()
        self._show_title(False)
        return image

    def _show_title(self, shown: bool) -> None:
        self._controls.setVisible(not shown)
        self._title.setVisible(shown)
        self.lines.activate()

    def _choose(self) -> None:
        self._lead.setText(_LEADS.get(self.views.key, "Life expectancy at"))
        try:
            self.age = self.age_editor.value()
        except InputError as error:
            set_message(self.age_problem, f"{error} The chart is still for age {self.age}.")
        else:
            set_message(self.age_problem, "")
        self.choice_changed.emit()
