"""Drawing a Chart with pyqtgraph."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyqtgraph as pg
from PySide6.QtCore import QCoreApplication, QEvent, QPointF, Qt
from PySide6.QtGui import QWheelEvent

from calc.arrays import Floats
from models.result import PALETTE, Chart, Layout, Mark, Series
from ui.theme import colours, legible
from ui.views.axes import Axis, are_few_and_long
from ui.views.map_plot import draw_map, map_read_out
from ui.views.special_plots import draw_heat_map, draw_waterfall, heat_read_out

BAR_WIDTH = 0.76
BAND_OPACITY = 0.22


def series_colour(chart: Chart, series: Series) -> str:
    place = chart.series.index(series) if series.colour is None else series.colour
    return legible(PALETTE[place % len(PALETTE)])


def _outline(chart: Chart) -> object:
    """All that a chart of lines shows, but for their heights."""
    frame = chart.data.frame
    drawn = [bool(frame[series.key].notna().any()) for series in chart.series]
    return chart.title, chart.series, drawn, frame[chart.x.key].tolist(), colours()


class Plot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(axisItems={"left": Axis("left"), "bottom": Axis("bottom")}, enableMenu=False)
        self._is_map = False
        self._outline: object = None
        self.setMouseEnabled(False, False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(0, 8, 16, 0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._is_map and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()  # the page scrolls instead

    def draw(self, chart: Chart) -> None:
        if chart.data.total_rows and chart.layout is not Layout.WATERFALL:
            body = chart.data.frame.iloc[: -chart.data.total_rows]
            chart = replace(chart, data=replace(chart.data, frame=body, total_rows=0))
        self._chart, self._outline = chart, _outline(chart)
        self.clear()
        self._curves: dict[str, pg.PlotCurveItem] = {}
        self._points: dict[str, pg.ScatterPlotItem] = {}
        self.setBackground(colours().card)
        along = chart.data.frame[chart.x.key]
        categories = [] if chart.x.format.is_number else [chart.x.format.show(value) for value in along]
        self._positions = np.arange(len(along), dtype=float) if categories else along.to_numpy(dtype=float)
        self._is_map = chart.layout is Layout.MAP
        if self._is_map:
            self.hideAxis("left")
            self.hideAxis("bottom")
            self.setMouseEnabled(True, True)
            draw_map(self, chart, series_colour(chart, chart.series[0]))
            return

        sideways, mirrored = chart.layout.is_sideways, chart.layout is Layout.PYRAMID
        x_axis, y_axis = (self.getAxis(side) for side in (("left", "bottom") if sideways else ("bottom", "left")))
        is_waterfall = chart.layout is Layout.WATERFALL
        wrapped = is_waterfall or (not sideways and are_few_and_long(categories))
        x_title = "" if wrapped or chart.layout is Layout.TORNADO else chart.x.heading
        x_axis.describe(x_title, chart.x.format, colours().muted, categories=categories, wrapped=wrapped)
        if chart.layout is Layout.HEAT_MAP:
            y_axis.describe(chart.y_label, chart.data.columns[1].format, colours().muted)
            self.showGrid(x=False, y=False)
            draw_heat_map(self, chart)
            return
        y_axis.describe(chart.y_label, chart.y_format, colours().muted, logarithmic=chart.log_scale, mirrored=mirrored)
        self.showGrid(x=sideways, y=not sideways, alpha=0.18)
        if is_waterfall:
            draw_waterfall(self, chart)
            return

        extent = [*self._draw_bars(), *(self._draw_line(s) for s in chart.series if s.mark is not Mark.BARS)]
        self._fit(np.concatenate(extent), roomy=bool(categories) or any(s.mark is Mark.BARS for s in chart.series))

    def move_lines(self, chart: Chart) -> bool:
        """Give the lines new heights, and leave the axes alone. False if more than the heights have changed."""
        if self._outline != _outline(chart):
            return False
        self._chart = chart
        for key, curve in self._curves.items():
            curve.setData(self._positions, self._values(key), connect="finite")
        for key, points in self._points.items():
            known = np.isfinite(heights := self._values(key))
            points.setData(self._positions[known], heights[known])
        return True

    def paint_now(self) -> None:
        """The scene first says what has changed, or it would ask for the same painting again."""
        QCoreApplication.sendPostedEvents(self.scene(), QEvent.Type.MetaCall)
        self.viewport().repaint()

    def read_out(self, point: QPointF) -> str:
        """The figures nearest to a point in the scene."""
        view, chart = self.getViewBox(), self._chart
        if not len(self._positions) or not view.sceneBoundingRect().contains(point):
            return ""
        place = view.mapSceneToView(point)
        if chart.layout is Layout.HEAT_MAP:
            return heat_read_out(chart, place)
        if self._is_map:
            return map_read_out(chart, place)
        nearest = int(np.abs(self._positions - (place.y() if chart.layout.is_sideways else place.x())).argmin())

        def shown(key: str) -> str:
            return chart.data.column(key).format.show(chart.data.frame[key].iloc[nearest])

        lines = [f"{chart.x.label}: {shown(chart.x.key)}"]
        for series in chart.series:
            limits = " to ".join(filter(None, map(shown, series.interval or ())))
            if series.is_bare_band and limits:
                lines.append(f"{chart.label(series)}: {limits}")
            elif shown(series.key):
                lines.append(
                    f"{chart.data.column(series.key).label}: {shown(series.key)}" + (limits and f" ({limits})")
                )
        return "\n".join(lines)

    def _values(self, key: str) -> Floats:
        values = pd.to_numeric(self._chart.data.frame[key]).to_numpy(dtype=float)
        values = np.where(np.isfinite(values), values, np.nan)
        return np.log10(np.where(values > 0, values, np.nan)) if self._chart.log_scale else values

    def _draw_bars(self) -> list[Floats]:
        chart, x = self._chart, self._positions
        bars = [series for series in chart.series if series.mark is Mark.BARS]
        floor, extent = np.zeros(len(x)), []
        for place, series in enumerate(bars):
            heights = np.nan_to_num(self._values(series.key))
            style = {"brush": pg.mkBrush(series_colour(chart, series)), "pen": pg.mkPen(None)}
            if chart.layout is Layout.PYRAMID:
                item = pg.BarGraphItem(x0=floor, x1=heights if place else -heights, y=x, height=BAR_WIDTH, **style)
                extent += [heights, -heights]
            elif chart.layout is Layout.TORNADO:
                item = pg.BarGraphItem(x0=floor, x1=heights, y=x, height=BAR_WIDTH, **style)
                extent += [floor, heights]
            elif chart.layout is Layout.STACKED:
                item = pg.BarGraphItem(x=x, width=BAR_WIDTH, y0=floor, height=heights, **style)
                extent += [floor, floor + heights]
                floor = floor + heights
            else:
                width = BAR_WIDTH / len(bars)
                item = pg.BarGraphItem(x0=x - BAR_WIDTH / 2 + place * width, width=width, height=heights, **style)
                extent += [floor, heights]
            self.addItem(item)
        return extent

    def _draw_line(self, series: Series) -> Floats:
        x, y, colour = self._positions, self._values(series.key), series_colour(self._chart, series)
        known, extent = np.isfinite(y), [y]
        if series.interval:
            low, high = map(self._values, series.interval)
            both = known & np.isfinite(low + high)
            if series.mark is Mark.BAND:
                self._shade(low, high, colour)
            else:
                spans = {"bottom": (y - low)[both], "top": (high - y)[both]}
                self.addItem(
                    pg.ErrorBarItem(
                        x=x[both],
                        y=y[both],
                        beam=0.12,
                        pen=pg.mkPen(colour, width=1.2 * self.devicePixelRatioF()),
                        **spans,
                    )
                )
            extent += [low, high]
        if series.mark is not Mark.POINTS and not series.is_bare_band and known.any():
            line = Qt.PenStyle.DashLine if series.mark is Mark.DASHED else Qt.PenStyle.SolidLine
            pen = pg.mkPen(colour, width=2 * self.devicePixelRatioF(), style=line)
            self._curves[series.key] = pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True)
            self.addItem(self._curves[series.key])
        if series.mark in (Mark.POINTS, Mark.LINE_AND_POINTS):
            points = pg.ScatterPlotItem(x[known], y[known], size=7, pen=None, brush=colour, antialias=True)
            self._points[series.key] = points
            self.addItem(points)
        return np.concatenate(extent)

    def _shade(self, low: Floats, high: Floats, colour: str) -> None:
        known, fill = np.flatnonzero(np.isfinite(low + high)), pg.mkColor(colour)
        fill.setAlphaF(BAND_OPACITY)
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
            if len(run) > 1:
                edges = (pg.PlotCurveItem(self._positions[run], edge[run]) for edge in (low, high))
                self.addItem(pg.FillBetweenItem(*edges, brush=fill))

    def _fit(self, values: Floats, *, roomy: bool) -> None:
        values = values[np.isfinite(values)]
        if not len(values):
            return
        low, high = values.min(), values.max()
        margin = (high - low) * 0.06 if high - low > 1e-6 * abs(high) else abs(high) * 0.05 or 1
        y_range = (low if low == 0 else low - margin, high + margin)
        first, last = self._positions.min(), self._positions.max()
        # A point at either end would otherwise be cut in half.
        beside = 0.6 if roomy else 0.015 * (last - first) * bool(self._points)
        x_range = (first - beside, last + beside)
        if self._chart.layout.is_sideways:
            x_range, y_range = y_range, x_range
        self.setRange(xRange=x_range, yRange=y_range, padding=0)
