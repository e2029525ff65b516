"""Keeps figures that rest on too few people, or mostly on one or two, out of the trustees' files."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from models.formats import listed
from models.privacy import FEWEST_SHOWN, MOST_OF_ONE, is_personal
from models.result import Block, Chart, Layout, Mark, Shown, Table

WITHHELD = "*"
# A column of a table's frame that says which rows to withhold, where the whole pack has decided that.
DECIDED = " withheld"

Rows = NDArray[np.bool_]


def released(block: Block) -> Block | None:
    """Protected, and stripped of every column that trustees may not see. None if that leaves nothing."""
    if isinstance(block, Table):
        return _stripped(protect_table(_hidden_ignored(block))) if block.columns_for(Shown.WORKBOOK) else None
    chart = _without_sparse_bars(without_hidden_series(block))
    return replace(chart, data=_stripped(protect_chart(chart).data)) if chart.series else None


def _hidden_ignored(table: Table) -> Table:
    return replace(table, columns=table.columns_for(Shown.WORKBOOK))


def _stripped(table: Table) -> Table:
    columns = tuple(replace(column, lives="") for column in table.columns_for(Shown.WORKBOOK))
    return replace(table, columns=columns, frame=table.frame[[column.key for column in columns]], behind=None)


def without_hidden_series(chart: Chart) -> Chart:
    """Drops whatever draws a column that is kept out of the workbook."""
    shown = {column.key for column in chart.data.columns_for(Shown.WORKBOOK)}
    series = tuple(
        series if shown.issuperset(series.interval or ()) else replace(series, interval=None)
        for series in chart.series
        if {chart.x.key, series.key} <= shown
    )
    return replace(chart, series=series)


def _without_sparse_bars(chart: Chart) -> Chart:
    """A withheld bar looks like nil, so a series that would lose most of its bars is not drawn."""
    data, body = chart.data, len(chart.data.frame) - chart.data.total_rows
    keys = _bars_at_stake(chart)
    if chart.layout is not Layout.PLAIN or not keys or 2 * _hidden(data)[:body].sum() <= body:
        return chart
    columns = tuple(replace(each, shown=Shown.JSON, lives="") if each.lives else each for each in data.columns)
    names = listed(f'"{data.column(key).label}"' for key in keys)
    note = f"{data.note} To protect members' privacy, the chart leaves out {names}.".strip()
    return without_hidden_series(replace(chart, data=replace(data, columns=columns, note=note)))


def _bars_at_stake(chart: Chart) -> list[str]:
    return [each.key for each in chart.series if each.mark is Mark.BARS and chart.data.column(each.key).lives]


def _hidden(table: Table) -> Rows:
    return table.frame[DECIDED].to_numpy() if DECIDED in table.frame else withheld_rows(table)


def protect_table(table: Table) -> Table:
    """`table` with WITHHELD in place of each figure that could identify a member; itself, if there are none."""
    return _withhold(table, WITHHELD, f"Figures marked {WITHHELD} are withheld")


def protect_chart(chart: Chart) -> Chart:
    """`chart` with gaps where its table would have withheld figures; itself, if there are none."""
    data = _withhold(chart.data, None, "Some figures are left out")
    if data is chart.data:
        return chart
    return replace(chart, data=replace(data, note=data.note + _missing_bars(chart)))


def _missing_bars(chart: Chart) -> str:
    """Their share is given only where subtraction from a total would give it anyway."""
    if not (keys := _bars_at_stake(chart)):
        return ""
    hidden, values = _hidden(chart.data), _numbers(chart.data.frame[keys[0]])
    if chart.data.total_rows == 1 and not hidden[-1] and values[-1] > 0:
        return f" The missing bars hold {np.nansum(values[hidden]) / values[-1]:.0%} of the total."
    return " A missing bar need not be nil."


def _withhold(table: Table, stand_in: str | None, opening: str) -> Table:
    # Columns with a count go together, or an average would give back a withheld amount.
    keys = [column.key for column in table.columns if column.lives]
    frame = table.frame
    hidden = _hidden(table)
    for key in keys:
        cells = hidden & table.frame[key].notna().to_numpy()
        if table.column(key).shows_nil:
            cells &= _numbers(table.frame[key]) != 0
        if cells.any():
            values = frame[key].to_numpy(dtype=object, copy=True)
            values[cells] = stand_in
            frame = frame.assign(**{key: values})
    if frame is table.frame:
        return table
    note = (
        f"{table.note} {opening} so that no member can be identified: they rest on fewer than {FEWEST_SHOWN} people or"
        " mostly on one or two, or would let such a figure be worked out from a total."
    )
    return replace(table, frame=frame, note=note.strip())


def withheld_rows(table: Table) -> Rows:
    """Judged from this table alone: the rows that are personal, and those that must cover for them."""
    size = len(table.frame)
    hidden, dominated, known = np.zeros((3, size), dtype=bool)
    for row, amounts in enumerate(table.behind() if table.behind else ()):
        known[row], dominated[row] = amounts is None, amounts is not None and is_personal(amounts)
    for count in dict.fromkeys(column.lives for column in table.columns if column.lives):
        lives = _numbers(table.frame[count])
        if (personal := dominated | ((lives > 0) & (lives < FEWEST_SHOWN))).any():
            hidden |= personal | (_cover(table, count, personal, known) if table.total_rows else False)
    return hidden


def _cover(table: Table, count: str, personal: Rows, known: Rows) -> Rows:
    """Further rows to withhold, so that subtraction from a total leaves a sum over several rows and enough lives,
    which no personal row dominates."""
    lives = _numbers(table.frame[count])
    cover = np.zeros(len(lives), dtype=bool)
    in_body = np.arange(len(lives)) < len(lives) - table.total_rows
    for place, key in enumerate(column.key for column in table.columns if column.lives == count):
        values = _numbers(table.frame[key])
        # A nil or blank figure hides nothing, because a reader may know that it is nil.
        useful = in_body & (lives > 0) & np.isfinite(values) & (values != 0) & ~known
        if not (at_stake := personal & in_body & np.isfinite(values)).any():
            continue
        largest = int(np.argmax(np.where(at_stake, np.abs(values), -1)))
        # The first column is the amount itself. The rest are shares and averages of it.
        needed = 0 if place else abs(values[largest]) * (1 / MOST_OF_ONE - 1)
        spare = [row for row in np.argsort(lives, kind="stable") if useful[row] and not (personal | cover)[row]]
        while True:
            hidden = useful & (personal | cover)
            others = values[hidden].sum() - values[largest]
            if hidden.sum() >= 2 and lives[hidden].sum() >= FEWEST_SHOWN and abs(others) >= needed:
                break
            if not spare:
                # The totals of a table that knows its members are the scheme's, and are given elsewhere.
                cover |= in_body if table.behind else ~in_body
                break
            enough = (row for row in spare if abs(others + values[row]) >= needed)
            cover[row := next(enough, max(spare, key=lambda row: abs(values[row])))] = True
            spare.remove(row)
    if table.total_rows > 1:
        # Nothing says which rows a subtotal adds up, so only totals of everyone are safe.
        cover |= ~in_body & (lives > 0) & ~np.isclose(lives, np.nansum(lives[in_body]), rtol=0)
    return cover


def _numbers(values: "pd.Series[float]") -> NDArray[np.float64]:
    return pd.to_numeric(values, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
