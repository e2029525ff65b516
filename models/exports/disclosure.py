"""Keeps figures that rest on too few people out of the trustees' files."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from models.result import FEWEST_SHOWN, Block, Chart, Shown, Table

WITHHELD = "*"

Rows = NDArray[np.bool_]


def released(block: Block) -> Block | None:
    """Protected, and stripped of every column that trustees may not see. None if that leaves nothing."""
    if isinstance(block, Table):
        return _stripped(protect_table(_hidden_ignored(block))) if block.columns_for(Shown.WORKBOOK) else None
    chart = without_hidden_series(block)
    return replace(chart, data=_stripped(protect_chart(chart).data)) if chart.series else None


def _hidden_ignored(table: Table) -> Table:
    return replace(table, columns=table.columns_for(Shown.WORKBOOK))


def _stripped(table: Table) -> Table:
    columns = tuple(replace(column, lives="") for column in table.columns_for(Shown.WORKBOOK))
    return replace(table, columns=columns, frame=table.frame[[column.key for column in columns]])


def without_hidden_series(chart: Chart) -> Chart:
    """Drops whatever draws a column that is kept out of the workbook."""
    shown = {column.key for column in chart.data.columns_for(Shown.WORKBOOK)}
    series = tuple(
        series if shown.issuperset(series.interval or ()) else replace(series, interval=None)
        for series in chart.series
        if {chart.x.key, series.key} <= shown
    )
    return replace(chart, series=series)


def protect_table(table: Table) -> Table:
    """`table` with WITHHELD in place of each figure that could identify a member; itself, if there are none."""
    return _withhold(table, WITHHELD, f"Figures marked {WITHHELD} are withheld")


def protect_chart(chart: Chart) -> Chart:
    """`chart` with gaps where its table would have withheld figures; itself, if there are none."""
    data = _withhold(chart.data, None, "Some figures are left out")
    return chart if data is chart.data else replace(chart, data=data)


def _withhold(table: Table, stand_in: str | None, opening: str) -> Table:
    frame = table.frame
    any_cover = False
    for count in dict.fromkeys(column.lives for column in table.columns if column.lives):
        # Columns with one count go together, or an average would give back a withheld amount.
        keys = [column.key for column in table.columns if column.lives == count]
        lives = _numbers(table.frame[count])
        too_few = (lives > 0) & (lives < FEWEST_SHOWN)
        if not too_few.any():
            continue
        hidden = too_few | _cover(too_few, lives, [_numbers(table.frame[key]) for key in keys], table.total_rows)
        any_cover |= bool((hidden & ~too_few).any())
        for key in keys:
            cells = hidden & table.frame[key].notna().to_numpy()
            if cells.any():
                values = frame[key].to_numpy(dtype=object, copy=True)
                values[cells] = stand_in
                frame = frame.assign(**{key: values})
    if frame is table.frame:
        return table
    reason = f"they rest on fewer than {FEWEST_SHOWN} people"
    if any_cover:
        reason += ", or would let such a figure be worked out from a total"
    note = f"{table.note} {opening} so that no member can be identified: {reason}."
    return replace(table, frame=frame, note=note.strip())


def _cover(too_few: Rows, lives: NDArray[np.float64], figures: Sequence[NDArray[np.float64]], total_rows: int) -> Rows:
    """Further rows to withhold, so that subtraction from a total leaves a sum over several rows and enough lives."""
    cover = np.zeros(len(lives), dtype=bool)
    in_body = np.arange(len(lives)) < len(lives) - total_rows
    if not total_rows:
        return cover
    for values in figures:
        if not (too_few & in_body & np.isfinite(values)).any():
            continue
        # A nil or blank figure hides nothing, because a reader may know that it is nil.
        useful = in_body & (lives > 0) & np.isfinite(values) & (values != 0)
        spare = [row for row in np.argsort(lives, kind="stable") if useful[row] and not (too_few | cover)[row]]
        while (hidden := useful & (too_few | cover)).sum() < 2 or lives[hidden].sum() < FEWEST_SHOWN:
            if not spare:
                cover |= ~in_body
                break
            cover[spare.pop(0)] = True
    if total_rows > 1:
        # Nothing says which rows a subtotal adds up, so only totals of everyone are safe.
        cover |= ~in_body & (lives > 0) & ~np.isclose(lives, np.nansum(lives[in_body]), rtol=0)
    return cover


def _numbers(values: "pd.Series[float]") -> NDArray[np.float64]:
    return pd.to_numeric(values, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
