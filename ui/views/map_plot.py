"""A map of bubbles: what it draws, its key and its read-out."""

import html

import numpy as np
import pandas as pd
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from models.result import MAP_ASPECT, Chart
from ui.theme import colours

_LARGEST_BUBBLE, _SMALLEST_BUBBLE, _DOT = 20, 2, 2.5
_NEAR = 0.25  # degrees of latitude


def draw_map(plot: pg.PlotWidget, chart: Chart, colour: str) -> None:
    places = _places(chart)
    x, y = (places[column.key].to_numpy(dtype=float) for column in chart.data.columns[:2])
    sizes = places[chart.series[0].key].to_numpy(dtype=float)
    land, bubble = pg.mkColor(colours().muted), pg.mkColor(colour)
    land.setAlpha(70)
    bubble.setAlpha(130)
    plot.addItem(pg.ScatterPlotItem(x, y, size=_DOT, pen=None, brush=land, antialias=True))
    if (some := sizes > 0).any():
        widths = np.maximum(_LARGEST_BUBBLE * np.sqrt(sizes[some] / sizes[some].max()), _SMALLEST_BUBBLE).round(1)
        plot.addItem(pg.ScatterPlotItem(x[some], y[some], size=widths, pen=None, brush=bubble, antialias=True))
    plot.setAspectLocked(True, MAP_ASPECT)
    plot.setRange(xRange=(x.min(), x.max()), yRange=(y.min(), y.max()), padding=0.02)


def map_key(chart: Chart) -> str:
    places, key = _places(chart), chart.series[0].key
    largest = places.iloc[int(places[key].argmax())]
    name, size = html.escape(largest[chart.data.columns[2].key]), chart.y_format.show(largest[key])
    return f"A bubble's area shows its size: the largest is {name}, with {size}. Drag to move; Ctrl and the wheel zoom."


def map_read_out(chart: Chart, point: QPointF) -> str:
    places, (across, up, *about) = _places(chart), chart.data.columns
    places = places[places[chart.series[0].key] > 0]
    distances = np.hypot((places[across.key] - point.x()) * MAP_ASPECT, places[up.key] - point.y())
    if not (distances < _NEAR).any():
        return ""
    nearest = places.iloc[int(distances.argmin())]
    return "\n".join(f"{column.label}: {column.format.show(nearest[column.key])}" for column in about)


def _places(chart: Chart) -> pd.DataFrame:
    return chart.data.frame.iloc[: len(chart.data.frame) - chart.data.total_rows]
