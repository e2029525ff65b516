"""Turns a Chart into a native Excel chart."""

import math
from typing import cast

from openpyxl.chart import BarChart, BubbleChart, LineChart, ScatterChart
from openpyxl.chart.axis import NumericAxis, TextAxis
from openpyxl.chart.legend import Legend
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from models.chart_shapes import Waterfall
from models.exports.workbook import axes
from models.exports.workbook.bubble_map import bubble_map
from models.exports.workbook.chart_data import as_drawn, has_categories
from models.exports.workbook.series import native_series, numbers
from models.exports.workbook.styles import NAVY, WHITE
from models.exports.workbook.tables import Placed
from models.result import Chart, Layout, Mark
from models.ticks import round_step

NativeChart = BarChart | LineChart | ScatterChart

_MOST_NUMBERED_CATEGORIES = 20


def native_chart(chart: Chart, cells: Placed) -> NativeChart | BubbleChart:
    if chart.layout is Layout.MAP:
        return bubble_map(chart, cells)
    extent = Waterfall.of(chart).extent if chart.layout is Layout.WATERFALL else None
    chart = as_drawn(chart)
    drawn = _by_category(chart, cells) if has_categories(chart) else _on_scale(chart, cells)
    sideways = chart.layout.is_sideways
    x_title = "" if extent or chart.layout is Layout.TORNADO else chart.x.heading
    axes.dress(cast(NumericAxis | TextAxis, drawn.x_axis), x_title, up_the_side=sideways, gridlines=False)
    axes.dress(drawn.y_axis, chart.y_label, up_the_side=not sideways, gridlines=True)
    if extent:
        axes.linear_scale(drawn.y_axis, extent, chart.y_format, steps=8)
    else:
        _scale_values(drawn.y_axis, chart, cells)
    if chart.log_scale:
        drawn.x_axis.crosses = "min"
    drawn.title = axes.chart_title(chart.title, 12, NAVY, bold=True)
    needs_legend = not extent and (len(chart.series) > 1 or chart.series[0].interval is not None)
    drawn.legend = Legend(legendPos="b", overlay=False, txPr=axes.lettering()) if needs_legend else None
    drawn.display_blanks = "gap"
    drawn.roundedCorners = False
    drawn.graphical_properties = GraphicalProperties(solidFill=WHITE, ln=LineProperties(noFill=True))
    return drawn


def _on_scale(chart: Chart, cells: Placed) -> NativeChart:
    drawn = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    drawn.series = [part for series in chart.series for part in native_series(chart, series, cells, on_scale=True)]
    along = drawn.x_axis = NumericAxis(axId=10, crossAx=20)
    if chart.x.format.is_number:
        axes.linear_scale(along, list(numbers(cells, chart.x.key).values()), chart.x.format, steps=12)
    else:
        days = numbers(cells, chart.x.key).values()
        along.scaling.min, along.scaling.max = min(days), max(max(days), min(days) + 1)
        along.majorUnit = max(1, (max(days) - min(days)) / 6)
        axes.show_as(along, chart.x.format.excel)
    drawn.y_axis.crossBetween = along.crossBetween = "midCat"
    return drawn


def _by_category(chart: Chart, cells: Placed) -> NativeChart:
    """Bars with any lines and points over them, on the same pair of axes."""
    count = len(cells.values(chart.x.key))
    # The gap is a percentage of a bar, and keeps a few bars from becoming slabs.
    bars, lines = BarChart(varyColors=False, gapWidth=max(30, 300 // count)), LineChart(varyColors=False, marker=True)
    for series in chart.series:
        holder = bars if series.mark is Mark.BARS else lines
        holder.series = [*holder.series, *native_series(chart, series, cells, on_scale=False)]
    if chart.layout is not Layout.PLAIN:
        bars.grouping, bars.overlap = "clustered" if chart.layout is Layout.TORNADO else "stacked", 100
    if chart.layout.is_sideways:
        bars.barDir = "bar"
    drawn = bars if bars.series else lines
    if bars.series and lines.series:
        bars += lines
    # openpyxl renumbers a combined chart's series but not their order, which Excel needs to be distinct.
    for order, part in enumerate([*bars.series, *lines.series]):
        part.idx = part.order = order
    # Not automatic, or Excel would space dates by the day and leave their bars a hair wide.
    along = bars.x_axis = lines.x_axis = TextAxis(auto=False)
    if chart.x.format.is_number:
        crowding = count / _MOST_NUMBERED_CATEGORIES
        along.tickLblSkip = along.tickMarkSkip = math.ceil(round_step(crowding))
    elif chart.layout is Layout.WATERFALL:
        along.tickLblSkip = 1
    axes.show_as(along, chart.x.format.excel)
    drawn.y_axis.crossBetween = "between"
    return drawn


def _scale_values(axis: NumericAxis, chart: Chart, cells: Placed) -> None:
    keys = [key for series in chart.series for key in (series.key, *(series.interval or ()))]
    values = [value for key in keys for value in numbers(cells, key).values()]
    bars = [numbers(cells, series.key) for series in chart.series if series.mark is Mark.BARS]
    if chart.layout is Layout.STACKED:
        for place in {place for bar in bars for place in bar}:
            stack = [bar.get(place, 0) for bar in bars]
            values += [sum(value for value in stack if value > 0), sum(value for value in stack if value < 0)]
    if chart.log_scale:
        axes.log_scale(axis, [value for value in values if value > 0], chart.y_format)
    elif chart.layout is Layout.PYRAMID:
        widest = max(map(abs, values)) or 1
        axes.linear_scale(axis, [-widest, widest], chart.y_format, steps=12, signed=False)
    else:
        axes.linear_scale(axis, [*values, 0] if bars else values, chart.y_format, steps=8)
