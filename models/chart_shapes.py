"""Where a waterfall's bars go and how a heat map is coloured, so that the screen and the workbook agree."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from models.result import Chart

# Places in the palette.
LEVEL, RISE, FALL = 0, 2, 5
# From most negative to most positive: ColorBrewer's red to blue, which colour-blind readers can follow.
HEAT_COLOURS = ("#B2182B", "#EF8A62", "#F7F7F7", "#67A9CF", "#2166AC")


@dataclass(frozen=True)
class Waterfall:
    """Each bar runs from its start to its end. A level starts at nil; a step, where the one before it ended."""

    starts: Floats
    ends: Floats
    is_level: Flags
    labels: list[str]

    @classmethod
    def of(cls, chart: Chart) -> "Waterfall":
        values = _figures(chart)
        places = np.arange(len(values))
        is_level = (places == 0) | (places >= len(values) - chart.data.total_rows)
        ends = np.where(is_level, values, values.cumsum())
        labels = [chart.y_format.show(value, signed=not level) for value, level in zip(values, is_level, strict=True)]
        return cls(np.where(is_level, 0, ends - values), ends, is_level, labels)

    @property
    def colours(self) -> list[int]:
        return np.select([self.is_level, self.ends >= self.starts], [LEVEL, RISE], FALL).tolist()

    @property
    def extent(self) -> tuple[float, float]:
        """What the axis must show. It stops short of nil where the steps would otherwise be too small to see."""
        ends = self.ends[np.isfinite(self.ends)]
        low, high = (float(ends.min()), float(ends.max())) if len(ends) else (0.0, 0.0)
        stub = (high - low) * 0.4 or abs(high) * 0.05 or 1
        return (max(0, low - stub) if low > 0 else low), (min(0, high + stub) if high < 0 else high)


def heat_grid(chart: Chart) -> pd.DataFrame:
    """The figures, with a row for each value up the side and a column for each along the bottom."""
    along, up = (chart.data.frame[column.key] for column in chart.data.columns[:2])
    return pd.Series(_figures(chart), index=[up, along]).unstack()


def heat_limit(chart: Chart) -> float:
    """The round figure, either side of nil, at which the colours are deepest. A few extremes don't set it."""
    sizes = np.abs(_figures(chart))
    sizes = sizes[sizes > 1e-12]
    if not len(sizes):
        return 1 / chart.y_format.scale
    most = float(np.quantile(sizes, 0.98))
    power = 10.0 ** math.floor(math.log10(most))
    return math.ceil(most / power - 1e-6) * power


def heat_colours(shares: Floats) -> Floats:
    """Red, green and blue from 0 to 255, on a last axis, for figures as shares of the limit."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in HEAT_COLOURS])
    return np.stack([np.interp(shares, np.linspace(-1, 1, len(stops)), part) for part in stops.T], axis=-1)


def _figures(chart: Chart) -> Floats:
    values = pd.to_numeric(chart.data.frame[chart.series[0].key], errors="coerce").to_numpy(dtype=float)
    return np.where(np.isfinite(values), values, np.nan)
