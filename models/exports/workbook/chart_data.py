"""The figures that a chart draws, as a table of cells for it to refer to."""

from dataclasses import replace

import pandas as pd

from models.chart_shapes import Waterfall
from models.exports.workbook.styles import cell_value
from models.exports.workbook.waterfall import stacked
from models.formats import TWO_PLACES, is_missing
from models.result import Chart, Column, Layout, Mark, Series, Table

_DOT_SHARE = 0.015


def has_error_bars(series: Series) -> bool:
    """Otherwise an interval is drawn as two faint lines."""
    return series.interval is not None and series.mark not in (Mark.LINE, Mark.DASHED, Mark.BAND)


def error_keys(series: Series) -> tuple[str, str]:
    """The columns of the distances down and up to an interval's limits, which is how Excel takes them."""
    return f"{series.key} below", f"{series.key} above"


def as_drawn(chart: Chart) -> Chart:
    return stacked(chart) if chart.layout is Layout.WATERFALL else chart


def has_points(chart: Chart) -> bool:
    chart = as_drawn(chart)
    frame = chart_table(chart).frame
    return any(frame[series.key].notna().any() for series in chart.series)


def draws_cells_as_printed(chart: Chart) -> bool:
    """Whether the chart can read its table as printed. Excel would draw any text among the figures as nil."""
    if chart.layout in (Layout.PYRAMID, Layout.WATERFALL, Layout.MAP) or any(map(has_error_bars, chart.series)):
        return False
    printed, drawn = _body(chart), chart_table(chart).frame
    return len(printed) == len(drawn) and all(
        (printed[key].map(is_missing).to_numpy() == drawn[key].isna().to_numpy()).all() for key in _figure_keys(chart)
    )


def has_categories(chart: Chart) -> bool:
    """Whether the points are evenly spaced under labels. Excel can't put bars on a scale."""
    labels = (cell_value(value, chart.x.format) for value in _body(chart)[chart.x.key])
    return any(series.mark is Mark.BARS for series in chart.series) or any(isinstance(x, str) for x in labels)


def chart_table(chart: Chart) -> Table:
    """Only what is drawn, with gaps for what can't be."""
    if chart.layout is Layout.MAP:
        return _map_table(chart)
    body = _body(chart)
    if not has_categories(chart):
        body = body[body[chart.x.key].notna()]
    columns = [chart.x]
    data = {chart.x.key: body[chart.x.key]}
    notes = [chart.data.note]
    for key in _figure_keys(chart):
        values = pd.to_numeric(body[key], errors="coerce").astype(float)
        values = values.where(values.abs() < float("inf"))
        columns.append(chart.data.column(key))
        data[key] = values.where(values > 0) if chart.log_scale else values
    for series in filter(has_error_bars, chart.series):
        column = chart.data.column(series.key)
        for key, limit, sign, way in zip(
            error_keys(series), series.interval or (), (-1, 1), ("down", "up"), strict=True
        ):
            columns.append(Column(key, f"{column.label}: {way} to limit", column.format, column.unit))
            data[key] = sign * (data[limit] - data[series.key])
    if chart.layout is Layout.PYRAMID and chart.series:
        left = chart.data.column(chart.series[0].key)
        unsigned = left.format.excel.split(";")[0]
        columns[1] = replace(left, format=replace(left.format, excel=f"{unsigned};{unsigned}"))
        data[left.key] = 0 - data[left.key]
        notes.append(f'The cells under "{left.heading}" hold negative numbers, so that their bars run to the left.')
    return Table.of(chart.name, chart.title, columns, data, note=" ".join(notes).strip())


def _map_table(chart: Chart) -> Table:
    body, (x, y, name) = _body(chart), chart.data.columns[:3]
    size = chart.data.column(chart.series[0].key)
    sizes = pd.to_numeric(body[size.key], errors="coerce").astype(float)
    data = {column.key: body[column.key] for column in (name, x, y)} | {size.key: sizes.where(sizes > 0)}
    dots = {"dot": pd.Series(sizes.max() * _DOT_SHARE, body.index)}
    columns = [name, x, y, size, Column("dot", "Size of the grey dot", TWO_PLACES)]
    return Table.of(chart.name, chart.title, columns, data | dots, note=chart.data.note)


def _body(chart: Chart) -> pd.DataFrame:
    return chart.data.frame.iloc[: len(chart.data.frame) - chart.data.total_rows].reset_index(drop=True)


def _figure_keys(chart: Chart) -> list[str]:
    keys = (key for series in chart.series for key in (series.key, *(series.interval or ())))
    return [key for key in dict.fromkeys(keys) if key != chart.x.key]


def axis_note(chart: Chart) -> str:
    low, high = Waterfall.of(chart).extent if chart.layout is Layout.WATERFALL else (0, 0)
    return "The axis doesn't start at nil." * (low > 0 or high < 0)
