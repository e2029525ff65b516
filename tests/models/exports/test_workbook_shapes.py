from io import BytesIO

import numpy as np
import pytest
from openpyxl import load_workbook

from models import formats
from models.analyses.bases.improvement_charts import heat_map
from models.exports.workbook import workbook_bytes
from models.exports.workbook.waterfall import stacked
from models.result import Chart, Column, Layout, Mark, Result, Series, Table


def waterfall(*values):
    columns = (Column("step", "Step"), Column("years", "Years", formats.TWO_PLACES))
    table = Table.of("t", "Bridge", columns, {"step": list("ABCDEF"[: len(values)]), "years": values}, total_rows=1)
    return Chart(table, "Years", (Series("years", Mark.BARS),), Layout.WATERFALL)


def sheet_of(*blocks):
    return load_workbook(BytesIO(workbook_bytes("Scheme", "", [Result("R", blocks)])))["R"]


def test_a_waterfall_is_a_native_chart_on_a_shortened_axis():
    chart = waterfall(20, 1, -0.5, 20.5)
    (drawn,) = sheet_of(chart.data, chart)._charts
    assert (drawn.grouping, drawn.series[0].spPr.noFill) == ("stacked", True)
    assert [point.v for point in drawn.series[0].cat.strRef.strCache.pt] == [
        "A\n20.00",
        "B\n+1.00",
        "C\n−0.50",
        "D\n20.50",
    ]
    assert [float(point.v) for point in drawn.series[0].val.numRef.numCache.pt] == [0, 20, 20.5, 0]
    assert 19 < drawn.y_axis.scaling.min < 20


def test_a_step_through_nil_is_drawn_in_two_parts():
    frame = stacked(waterfall(2, -5, -1, -4)).data.frame.fillna(0)
    assert frame[["unpainted", "Fall", "Fall below nil"]].to_numpy()[1:3].tolist() == [[0, 2, -3], [-3, 0, -1]]


@pytest.mark.parametrize("values", [(0, 0, 0), (-3, 0, -3), (5, None, 1, 7), (None, None)])
def test_awkward_waterfalls_are_written(values):
    assert len(sheet_of(waterfall(*values))._charts) == (values[0] is not None)


def test_a_heat_map_is_a_coarse_grid_under_a_colour_scale():
    ages, years = np.arange(20, 111), np.arange(1983, 2066)
    sheet = sheet_of(heat_map("m", "Map", Column("v", "V", formats.RATE), ages, years, ages[:, None] / years, ""))
    (scaled,) = sheet.conditional_formatting
    cells = sheet[str(scaled.sqref)]
    assert (len(cells), len(cells[0]), scaled.rules[0].type) == (10, 8, "colorScale")
    assert (cells[0][0].value, cells[-1][-1].value) == pytest.approx((110 / 1990, 20 / 2060))
