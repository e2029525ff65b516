"""A waterfall as stacked bars, which every version of Excel draws: each step stands on a bar that isn't painted."""

from dataclasses import replace

import numpy as np

from models.chart_shapes import FALL, LEVEL, RISE, Waterfall
from models.result import Chart, Column, Mark, Series, Table

UNPAINTED = "unpainted"


def stacked(chart: Chart) -> Chart:
    """Excel stacks up and down from nil separately, so a bar that crosses nil is drawn in two parts."""
    bars = Waterfall.of(chart)
    low, high = np.minimum(bars.starts, bars.ends), np.maximum(bars.starts, bars.ends)
    names = (chart.x.format.show(name) for name in chart.data.frame[chart.x.key])
    data = {
        chart.x.key: [f"{name}\n{label}" if label else name for name, label in zip(names, bars.labels, strict=True)],
        UNPAINTED: np.clip(0, low, high),
    }
    columns, series = [chart.x, Column(UNPAINTED, "Stands on", chart.y_format)], [Series(UNPAINTED, Mark.BARS)]
    sides = {"": high.clip(min=0) - low.clip(min=0), " below nil": low.clip(max=0) - high.clip(max=0)}
    for colour, kind in ((LEVEL, "Level"), (RISE, "Rise"), (FALL, "Fall")):
        for side, lengths in sides.items():
            if (drawn := (np.array(bars.colours) == colour) & (np.abs(lengths) > 0)).any():
                data[kind + side] = np.where(drawn, lengths, np.nan)
                columns.append(Column(kind + side, kind + side, chart.y_format))
                series.append(Series(kind + side, Mark.BARS, colour))
    table = Table.of(chart.name, chart.title, columns, data, note=chart.data.note)
    return replace(chart, data=table, series=tuple(series))
