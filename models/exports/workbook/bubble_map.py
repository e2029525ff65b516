"""A map, as a native chart of bubbles."""

from openpyxl.chart import BubbleChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from models.exports.workbook import axes
from models.exports.workbook.series import number_cells
from models.exports.workbook.styles import NAVY, WHITE
from models.exports.workbook.tables import Placed
from models.result import MAP_ASPECT, PALETTE, Chart

_SOUTH, _NORTH, _MIDDLE = 49.5, 61.0, -3.0
# About the shape of a chart's plot on the page.
_WIDTH_TO_HEIGHT = 1.9
_GREY = "D0D0D0"


def bubble_map(chart: Chart, cells: Placed) -> BubbleChart:
    """Small grey dots for every place give the outline of the country."""
    drawn = BubbleChart(varyColors=False, bubbleScale=35, sizeRepresents="area")
    x, y = (column.key for column in chart.data.columns[:2])
    sized = chart.series[0]
    drawn.series = [
        XYSeries(
            tx=SeriesLabel(v=label),
            spPr=GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=WHITE, w=3000)),
            xVal=AxDataSource(numRef=number_cells(cells, x)),
            yVal=NumDataSource(numRef=number_cells(cells, y)),
            bubbleSize=NumDataSource(numRef=number_cells(cells, key)),
        )
        for label, key, colour in (
            (chart.data.columns[2].label, "dot", _GREY),
            (chart.y_label, sized.key, PALETTE[sized.colour or 0][1:]),
        )
    ]
    reach = (_NORTH - _SOUTH) * _WIDTH_TO_HEIGHT / MAP_ASPECT / 2
    for axis, limits in ((drawn.x_axis, (_MIDDLE - reach, _MIDDLE + reach)), (drawn.y_axis, (_SOUTH, _NORTH))):
        axis.scaling.min, axis.scaling.max = limits
        axis.delete, axis.majorGridlines = True, None
    drawn.title = axes.chart_title(chart.title, 12, NAVY, bold=True)
    drawn.legend, drawn.roundedCorners = None, False
    drawn.graphical_properties = GraphicalProperties(solidFill=WHITE, ln=LineProperties(noFill=True))
    return drawn
