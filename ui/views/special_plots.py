"""Waterfalls and heat maps: what they draw, their keys and their read-outs."""

import html

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt

from models.chart_shapes import FALL, LEVEL, RISE, Waterfall, heat_colours, heat_grid, heat_limit
from models.result import PALETTE, Chart
from ui.theme import colours

_BAR_WIDTH = 0.62
_ROOM_FOR_LABELS, _ROOM_BELOW = 0.14, 0.05
_SWATCHES = 17


def draw_waterfall(plot: pg.PlotWidget, chart: Chart) -> None:
    bars = Waterfall.of(chart)
    low, high = bars.extent
    half = _BAR_WIDTH / 2
    for x in np.flatnonzero(np.isfinite(bars.starts + bars.ends)).tolist():
        (foot, top), colour = sorted(np.clip([bars.starts[x], bars.ends[x]], low, high)), PALETTE[bars.colours[x]]
        plot.addItem(pg.BarGraphItem(x=[x], width=_BAR_WIDTH, y0=[foot], y1=[top], brush=colour, pen=colour))
        text = pg.TextItem(bars.labels[x], color=colours().text, anchor=(0.5, 1))
        text.setPos(x, top)
        plot.addItem(text)
        if x + 1 < len(bars.ends):
            plot.addItem(pg.PlotCurveItem([x + half, x + 1 - half], [bars.ends[x]] * 2, pen=colours().muted))
    span = (high - low) or 1
    # A bar that ends below nil would look cut off if it touched the axis.
    y_range = (low - span * _ROOM_BELOW * (low < 0), high + span * _ROOM_FOR_LABELS)
    plot.setRange(xRange=(-0.5, len(bars.ends) - 0.5), yRange=y_range, padding=0)


def waterfall_key(chart: Chart) -> str:
    low, high = Waterfall.of(chart).extent
    kinds = ((LEVEL, "Level"), (RISE, "Rise"), (FALL, "Fall"))
    keys = [f'<span style="color:{PALETTE[place]}">■</span>&nbsp;{kind}' for place, kind in kinds]
    return " &nbsp;&nbsp; ".join(keys + ["The axis doesn't start at nil."] * (low > 0 or high < 0))


def draw_heat_map(plot: pg.PlotWidget, chart: Chart) -> None:
    grid = heat_grid(chart)
    if grid.empty:
        return
    shares = grid.to_numpy().T / heat_limit(chart)
    pixels = np.dstack([heat_colours(np.nan_to_num(shares)), 255 * np.isfinite(shares)]).round().astype(np.uint8)
    (left, width), (foot, height) = (
        _cells_span(axis.to_numpy(dtype=float).tolist()) for axis in (grid.columns, grid.index)
    )
    area = QRectF(left, foot, width, height)
    plot.addItem(pg.ImageItem(pixels, axisOrder="col-major", levels=(0, 255), rect=area))
    if chart.divider is not None:
        plot.addItem(pg.InfiniteLine(chart.divider, pen=pg.mkPen("#222222", style=Qt.PenStyle.DashLine)))
    plot.setRange(area, padding=0)


def heat_key(chart: Chart) -> str:
    """The scale, from red through white at nil to blue."""
    limit, show = heat_limit(chart), chart.y_format.show
    swatches = [
        f'<span style="background-color:#{bytes(colour).hex()}; color:#222222">&nbsp;{{}}&nbsp;</span>'
        for colour in heat_colours(np.linspace(-1, 1, _SWATCHES)).round().astype(np.uint8)
    ]
    scale = "".join(
        swatch.format("0" if place == _SWATCHES // 2 else "&nbsp;") for place, swatch in enumerate(swatches)
    )
    name = html.escape(chart.data.column(chart.series[0].key).heading)
    return f"{name}: &nbsp; {show(-limit)} or less {scale} {show(limit, signed=True)} or more"


def heat_read_out(chart: Chart, place: QPointF) -> str:
    frame, (along, up) = chart.data.frame, chart.data.columns[:2]
    nearest = int(((frame[along.key] - place.x()).abs() + (frame[up.key] - place.y()).abs()).argmin())
    columns = (along, up, chart.data.column(chart.series[0].key))
    return "\n".join(f"{c.label}: {c.format.show(frame[c.key].iloc[nearest]) or 'none'}" for c in columns)


def _cells_span(centres: list[float]) -> tuple[float, float]:
    """Where evenly spaced cells start, and how far they reach."""
    size = (centres[-1] - centres[0]) / (len(centres) - 1) if len(centres) > 1 else 1
    return centres[0] - size / 2, size * len(centres)
