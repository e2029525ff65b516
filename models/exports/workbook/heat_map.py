"""A heat map as a coarse grid of cells under a colour scale."""

from typing import Any

import numpy as np
import pandas as pd
from openpyxl.formatting.rule import ColorScaleRule
from openpyxl.utils import get_column_letter

from models.chart_shapes import HEAT_COLOURS, heat_grid, heat_limit
from models.exports.workbook.sheet import Sheet
from models.exports.workbook.tables import write_table
from models.result import Chart, Column, Table
from models.ticks import round_step

_MOST_COLUMNS, _MOST_ROWS = 10, 12


def heat_table(chart: Chart) -> Table:
    """The figures at round values of each axis, with the highest row first, as on the screen."""
    grid, up = heat_grid(chart), chart.data.columns[1]
    grid = grid.reindex(_round_values(grid.index, _MOST_ROWS)[::-1], columns=_round_values(grid.columns, _MOST_COLUMNS))
    columns = [Column(f"at {x}", chart.x.format.show(x), chart.y_format) for x in grid.columns]
    data = {up.key: grid.index.to_numpy(), **{f"at {x}": grid[x].to_numpy() for x in grid.columns}}
    note = f"Blue is above nil and red below. {chart.data.note}".strip()
    return Table.of(chart.name, chart.title, [up, *columns], data, note=note)


def write_heat_map(sheet: Sheet, chart: Chart) -> None:
    table = heat_table(chart)
    top, limit = write_table(sheet, table, unbroken=True).first_row, heat_limit(chart)
    # The paler colours, so that the figures can still be read.
    low, middle, high = (colour[1:] for colour in HEAT_COLOURS[1:-1])
    rule = ColorScaleRule("num", -limit, low, "num", 0, middle, "num", limit, high)  # type: ignore[no-untyped-call]
    corner = f"{get_column_letter(len(table.columns))}{top + len(table.frame) - 1}"
    sheet.worksheet.conditional_formatting.add(f"B{top}:{corner}", rule)


def _round_values(values: "pd.Index[Any]", most: int) -> "pd.Index[Any]":
    if len(values) <= most:
        return values
    chosen = values[np.asarray(values) % round_step((values.max() - values.min()) / (most - 1)) == 0]
    return chosen if len(chosen) > 1 else values[:: -(-len(values) // most)]
