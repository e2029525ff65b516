"""The workbook's native charts, set in a Word document. Each holds only the figures that it draws."""

from typing import Any

import numpy as np
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt
from openpyxl.xml.functions import tostring

from models.chart_shapes import heat_colours, heat_limit
from models.exports.word.markup import element
from models.exports.word.tables import Fills
from models.exports.workbook.chart_data import as_drawn, chart_table
from models.exports.workbook.charts import native_chart
from models.exports.workbook.tables import Placed
from models.exports.workbook.text import one_line
from models.result import Chart, Layout, Table

_HEIGHT, _TALLEST = 185.0, 400.0
_CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart"


def chart_run(document: Document, chart: Chart, width: float) -> Any:
    name = document.part.package.next_partname("/word/charts/chart%d.xml")
    part = Part(name, CONTENT_TYPE.DML_CHART, _chart_xml(chart), document.part.package)
    link = document.part.relate_to(part, RELATIONSHIP_TYPE.CHART)
    inline = parse_xml(
        f'<wp:inline {nsdecls("wp", "a", "c", "r")}><wp:extent cx="{Pt(width):d}" cy="{Pt(_height(chart, width)):d}"/>'
        f'<wp:docPr id="{document.part.next_id}" name="Chart"/><a:graphic><a:graphicData uri="{_CHART}">'
        f'<c:chart r:id="{link}"/></a:graphicData></a:graphic></wp:inline>'
    )
    inline[1].set("descr", _alt_text(chart))
    return element("r", element("drawing", inline))


def heat_fills(chart: Chart, table: Table) -> Fills:
    """The paler half of the colours, so that the figures can still be read."""
    fills, limit = {}, heat_limit(chart)
    for column in table.columns[1:]:
        shares = np.clip(np.nan_to_num(table.frame[column.key].to_numpy(dtype=float)) / limit, -1, 1)
        for row, colour in enumerate(heat_colours(shares / 2).round().astype(np.uint8)):
            fills[column.key, row] = colour.tobytes().hex().upper()
    return fills


def _chart_xml(chart: Chart) -> bytes:
    drawn: Any = native_chart(chart, Placed("Sheet1", 2, chart_table(as_drawn(chart)), interrupted=False))
    drawn.title = None  # the caption gives it
    space = drawn._write()
    plot = space.find("chart")
    plot.insert(0, plot.makeelement("autoTitleDeleted", {"val": "1"}))
    return bytes(tostring(space))


def _height(chart: Chart, width: float) -> float:
    if chart.layout is Layout.MAP:
        return width / 1.8
    if chart.layout.is_sideways:
        return min(85 + (24 if chart.layout is Layout.TORNADO else 12) * len(chart.data.frame), _TALLEST)
    return _HEIGHT + 55 * (chart.layout is Layout.WATERFALL)


def _alt_text(chart: Chart) -> str:
    series = "; ".join(map(chart.label, chart.series))
    along = "place" if chart.layout is Layout.MAP else chart.x.heading
    return one_line(f"Chart: {chart.title}. {chart.y_label}{f', by {along}' * bool(along)}. It shows: {series}.")
