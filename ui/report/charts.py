"""Any Chart, drawn in lines and shapes that stay sharp at any size."""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from models.chart_shapes import Waterfall
from models.result import PALETTE, Chart, Layout, Mark, Series
from ui.report.axes import Frame, Scale, category_scale, log_scale, number_scale, padded
from ui.report.flow import Flow
from ui.report.keys import Key, key_height, write_key
from ui.report.page import Page
from ui.report.special_charts import draw_heat_map, draw_map, draw_waterfall, figures_of, waterfall_key
from ui.report.text import MUTED, SMALL

_BAR_WIDTH, _BAND_OPACITY = 0.76, 0.22
_HEIGHT, _MAP_HEIGHT, _TALLEST = 165.0, 260.0, 520.0


def write_chart(flow: Flow, chart: Chart, caption: str, keep_with: float = 0, *, height: float = _HEIGHT) -> None:
    if chart.data.total_rows and chart.layout is not Layout.WATERFALL:
        body = chart.data.frame.iloc[: -chart.data.total_rows]
        chart = replace(chart, data=replace(chart.data, frame=body, total_rows=0))
    if not any(np.isfinite(_values(chart, series.key)).any() for series in chart.series):
        flow.caption(caption, SMALL.leading)
        flow.paragraph("There is nothing to draw.", SMALL, 0)
        return
    draw, keys = _draw_series, _keys(chart)
    if chart.layout is Layout.WATERFALL:
        draw, keys = draw_waterfall, waterfall_key(Waterfall.of(chart))
        height = _HEIGHT if len(chart.data.frame) <= 8 else min(40 + 19 * len(chart.data.frame), _TALLEST)
    elif chart.layout is Layout.HEAT_MAP:
        draw, height, keys = draw_heat_map, _HEIGHT + 30, []
    elif chart.layout is Layout.MAP:
        draw, height, keys = draw_map, _MAP_HEIGHT, []
    elif chart.layout.is_sideways:
        height = min(40 + (24 if chart.layout is Layout.TORNADO else 12) * len(chart.data.frame), _TALLEST)
    flow.caption(caption, height + key_height(keys) + keep_with)
    draw(flow.page, chart, flow.y, height)
    flow.y = write_key(flow.page, flow.y + height, keys)


def _colour(chart: Chart, series: Series) -> str:
    return PALETTE[(chart.series.index(series) if series.colour is None else series.colour) % len(PALETTE)]


def _keys(chart: Chart) -> list[Key]:
    """A band on top of another of its colour looks deeper, and so does its key."""
    keys: list[Key] = []
    for series in chart.series:
        colour = _colour(chart, series)
        layers = 1 + sum(key.mark is Mark.BAND and key.colour == colour for key in keys)
        mark = Mark.LINE if series.mark is Mark.BAND and not series.is_bare_band else series.mark
        keys.append(Key(chart.label(series), colour, mark, 1 - (1 - _BAND_OPACITY) ** layers))
    return keys if len(keys) > 1 else []


def _values(chart: Chart, key: str) -> Floats:
    values = figures_of(chart, key)
    return np.log10(np.where(values > 0, values, np.nan)) if chart.log_scale else values


def _draw_series(page: Page, chart: Chart, top: float, height: float) -> None:
    places, along = _scale_along(chart)
    bars, lines = _bars(chart), [series for series in chart.series if series.mark is not Mark.BARS]
    extent = [edge for _, _, *edges in bars for edge in edges]
    extent += [_values(chart, key) for series in lines for key in (series.key, *(series.interval or ()))]
    if chart.layout is Layout.PYRAMID:
        extent += [-edge for edge in extent]
    scale = (log_scale if chart.log_scale else number_scale)(
        chart.y_label, chart.y_format, *padded(np.concatenate(extent))
    )
    if chart.layout is Layout.PYRAMID:
        scale = replace(scale, ticks={tick: label.lstrip("−") for tick, label in scale.ticks.items()})
    sideways = chart.layout.is_sideways
    frame = Frame(page, top, height, *((scale, along) if sideways else (along, scale)))
    for colour, (before, after), starts, ends in bars:
        for place, start, end in zip(places, starts, ends, strict=True):
            if np.isfinite(place) and start != end:
                sides = (place + before * _spacing(places), place + after * _spacing(places)), (start, end)
                frame.bar(sides[sideways], sides[not sideways], colour)
    if sideways:
        page.stroke([(frame.x(0), frame.top), (frame.x(0), frame.foot)], MUTED)
    elif scale.low < 0 < scale.high and not chart.log_scale:
        page.stroke([(frame.left, frame.y(0)), (frame.right, frame.y(0))], MUTED)
    for series in lines:
        _draw_line(frame, chart, series, frame.x(places))


def _spacing(places: Floats) -> float:
    steps = np.diff(np.unique(places[np.isfinite(places)]))
    return float(steps.min()) if len(steps) else 1


def _scale_along(chart: Chart) -> tuple[Floats, Scale]:
    title = "" if chart.layout is Layout.TORNADO else chart.x.heading
    if not chart.x.format.is_number:
        names = [chart.x.format.show(value) for value in chart.data.frame[chart.x.key]]
        return np.arange(len(names), dtype=float), category_scale(title, names)
    places = figures_of(chart, chart.x.key)
    room = 0.6 * _spacing(places) * any(series.mark in (Mark.BARS, Mark.POINTS) for series in chart.series)
    return places, number_scale(title, chart.x.format, np.nanmin(places) - room, np.nanmax(places) + room, 10)


def _bars(chart: Chart) -> list[tuple[str, tuple[float, float], Floats, Floats]]:
    """For each series of bars: its colour, its edges either side of a place, and where its bars start and end."""
    all_series = [series for series in chart.series if series.mark is Mark.BARS]
    nil, half = np.zeros(len(chart.data.frame)), _BAR_WIDTH / 2
    above, below, bars = nil, nil, []
    for place, series in enumerate(all_series):
        heights, edges, starts = np.nan_to_num(_values(chart, series.key)), (-half, half), nil
        if chart.layout is Layout.STACKED:
            starts = np.where(heights < 0, below, above)
            above, below = above + heights.clip(min=0), below + heights.clip(max=0)
        elif chart.layout is Layout.PYRAMID:
            heights = heights if place else -heights
        elif chart.layout is not Layout.TORNADO or _overlap(chart):
            width = _BAR_WIDTH / len(all_series)
            edges = (place * width - half, (place + 1) * width - half)
        bars.append((_colour(chart, series), edges, starts, starts + heights))
    return bars


def _overlap(chart: Chart) -> bool:
    """Whether one of a tornado's bars would hide the other."""
    return bool((_values(chart, chart.series[0].key) * _values(chart, chart.series[-1].key) > 0).any())


def _draw_line(frame: Frame, chart: Chart, series: Series, x: Floats) -> None:
    page, colour, y = frame.page, _colour(chart, series), frame.y(_values(chart, series.key))
    if series.interval:
        low, high = (frame.y(_values(chart, key)) for key in series.interval)
        for run in _runs(x + low + high):
            edges = [list(zip(x[run], edge[run], strict=True)) for edge in (low, high)]
            if series.mark is Mark.BAND:
                page.shade(edges[0] + edges[1][::-1], colour, _BAND_OPACITY)
                continue
            for (at, foot), (_, top) in zip(*edges, strict=True):
                ends = [(at - 2, foot), (at + 2, foot), (at, foot), (at, top), (at - 2, top), (at + 2, top)]
                page.stroke(ends, colour, 0.7)
    for run in [] if series.is_bare_band else _runs(x + y):
        points = list(zip(x[run], y[run], strict=True))
        if series.mark is not Mark.POINTS:
            page.stroke(points, colour, 1.4, dashed=series.mark is Mark.DASHED)
        if series.mark in (Mark.POINTS, Mark.LINE_AND_POINTS) or len(points) == 1:
            page.dots([(*point, 2.2) for point in points], colour)


def _runs(values: Floats) -> list[slice]:
    """The stretches with no figure missing."""
    changes = np.flatnonzero(np.diff(np.isfinite(values), prepend=False, append=False))
    return [slice(start, end) for start, end in changes.reshape(-1, 2)]
