"""Waterfalls, heat maps and maps."""

import numpy as np
import pandas as pd
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage

from calc.arrays import Floats
from models.chart_shapes import FALL, LEVEL, RISE, Waterfall, heat_colours, heat_grid, heat_limit
from models.result import MAP_ASPECT, PALETTE, Chart, Mark
from ui.report.axes import Frame, category_scale, number_scale
from ui.report.keys import Key
from ui.report.page import END, LEFT, MEASURE, MIDDLE, RIGHT, Page
from ui.report.text import INK, MUTED, SMALL, Style, shortened, wrapped

_HALF_BAR, _MOST_UPRIGHT = 0.31, 8
_LARGEST_BUBBLE = 7.0
# Some readers blur a picture as they enlarge it, so each cell of a heat map is many pixels.
_PIXELS_TO_A_CELL = 8


def figures_of(chart: Chart, key: str) -> Floats:
    values = pd.to_numeric(chart.data.frame[key], errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    return np.where(np.isfinite(values), values, np.nan)


def waterfall_key(bars: Waterfall) -> list[Key]:
    low, high = bars.extent
    kinds = ((LEVEL, "Level"), (RISE, "Rise"), (FALL, "Fall"))
    keys = [Key(kind, PALETTE[place], Mark.BARS) for place, kind in kinds if place in bars.colours]
    return keys + [Key("The axis doesn't start at nil.")] * (low > 0 or high < 0)


def draw_waterfall(page: Page, chart: Chart, top: float, height: float) -> None:
    """One with many steps runs down the page, where there is room for their names."""
    bars, style = Waterfall.of(chart), Style(SMALL.size)
    names = [chart.x.format.show(name) for name in chart.data.frame[chart.x.key]]
    (low, high), sideways = bars.extent, len(names) > _MOST_UPRIGHT
    amounts = number_scale(chart.y_label, chart.y_format, low, high + (high - low) * (0.2 if sideways else 0.12), 6)
    steps = category_scale("", names[::-1] if sideways else names)
    frame = Frame(page, top, height, *((amounts, steps) if sideways else (steps, amounts)))

    def point(step: float, amount: float) -> tuple[float, float]:
        return (frame.x(amount), frame.y(len(names) - 1 - step)) if sideways else (frame.x(step), frame.y(amount))

    for step in np.flatnonzero(np.isfinite(bars.starts + bars.ends)).tolist():
        foot, head = sorted(np.clip([bars.starts[step], bars.ends[step]], low, high))
        (x0, y0), (x1, y1) = point(step - _HALF_BAR, foot), point(step + _HALF_BAR, head)
        page.box(x0, y0, x1 - x0, y1 - y0, PALETTE[bars.colours[step]])
        reach = step + (1 if step + 1 < len(names) else 0) + _HALF_BAR
        page.stroke([point(step - _HALF_BAR, bars.ends[step]), point(reach, bars.ends[step])], MUTED, 0.4)
        x, y = point(step, head)
        if sideways:
            page.text(x + 4, y, bars.labels[step], style)
        else:
            page.text(x, y - 7, bars.labels[step], style, MIDDLE)


def draw_heat_map(page: Page, chart: Chart, top: float, height: float) -> None:
    grid, limit, (along, up) = heat_grid(chart), heat_limit(chart), chart.data.columns[:2]
    across = number_scale(along.heading, along.format, *_edges(grid.columns.to_numpy(dtype=float)), 10)
    upward = number_scale(chart.y_label, up.format, *_edges(grid.index.to_numpy(dtype=float)))
    frame = Frame(page, top, height - 20, across, upward, grid=False)
    area = QRectF(frame.left, frame.top, frame.right - frame.left, frame.foot - frame.top)
    page.picture(area, _heat_picture(grid.to_numpy()[::-1] / limit), smooth=False)
    if chart.divider is not None and across.low <= chart.divider <= across.high:
        x = frame.x(chart.divider)
        page.stroke([(x, frame.top), (x, frame.foot)], INK, 0.7, dashed=True)
    y, show = top + height - 7, chart.y_format.show
    page.text(LEFT, y, shortened(chart.data.column(chart.series[0].key).heading, SMALL, 210), SMALL)
    page.text(RIGHT - 195, y, f"{show(-limit)} or less", SMALL, END)
    page.picture(QRectF(RIGHT - 190, y - 4, 120, 8), _heat_picture(np.linspace(-1, 1, 41)[None]))
    page.text(RIGHT - 65, y, f"{show(limit, signed=True)} or more", SMALL)


def _edges(centres: Floats) -> tuple[float, float]:
    half = (centres[-1] - centres[0]) / (len(centres) - 1) / 2 if len(centres) > 1 else 0.5
    return centres[0] - half, centres[-1] + half


def _heat_picture(shares: Floats) -> QImage:
    colours = np.where(np.isfinite(shares)[..., None], heat_colours(np.nan_to_num(shares)), 255)
    pixels = colours.round().astype(np.uint8).repeat(_PIXELS_TO_A_CELL, 0).repeat(_PIXELS_TO_A_CELL, 1)
    rows, columns, _ = pixels.shape
    content = pixels.tobytes()
    return QImage(content, columns, rows, 3 * columns, QImage.Format.Format_RGB888).copy()


def draw_map(page: Page, chart: Chart, top: float, height: float) -> None:
    east, north = (figures_of(chart, column.key) for column in chart.data.columns[:2])
    series, east = chart.series[0], east * MAP_ASPECT
    sizes = np.nan_to_num(figures_of(chart, series.key))
    scale = min((height - 16) / (np.ptp(north) or 1), MEASURE * 0.55 / (np.ptp(east) or 1))
    x, y = LEFT + 50 + (east - east.min()) * scale, top + 8 + (north.max() - north) * scale
    page.dots(zip(x, y, np.full(len(x), 1.2), strict=True), "#c3ccd6")
    if (some := sizes > 0).any():
        radii = np.maximum(_LARGEST_BUBBLE * np.sqrt(sizes[some] / sizes.max()), 0.8)
        page.dots(zip(x[some], y[some], radii, strict=True), PALETTE[(series.colour or 0) % len(PALETTE)], 0.5)
        name = chart.data.frame[chart.data.columns[2].key].iloc[int(sizes.argmax())]
        words = f"A bubble's area shows its size: the largest is {name}, with {chart.y_format.show(sizes.max())}."
        page.lines(RIGHT - 150, top + height / 2, wrapped(words, SMALL, 150, 8), SMALL)
