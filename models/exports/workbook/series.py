"""A chart's lines, points and bars, tied to their cells."""

from datetime import date

from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as NativeSeries
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from models.exports.workbook.axes import EMU_PER_POINT, outline
from models.exports.workbook.chart_data import error_keys, has_error_bars
from models.exports.workbook.styles import INK
from models.exports.workbook.tables import Placed
from models.exports.workbook.text import one_line
from models.exports.workbook.waterfall import UNPAINTED
from models.result import PALETTE, Chart, Layout, Mark, Series

_DAY_NOUGHT = date(1899, 12, 30)
# In the order that the file format lays down. openpyxl would write minus before plus.
_ERROR_BAR_PARTS = ("errDir", "errBarType", "errValType", "noEndCap", "plus", "minus", "spPr")


def native_series(chart: Chart, series: Series, cells: Placed, *, on_scale: bool) -> list[NativeSeries]:
    """The series itself, followed by the limits of its interval if they are drawn as lines."""
    place = chart.series.index(series) if series.colour is None else series.colour
    colour = _colour(place)
    drawn = _tied(chart, series.key, cells, on_scale)
    if series.mark is Mark.BARS:
        drawn.spPr = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
        if chart.layout is Layout.WATERFALL and series.key == UNPAINTED:
            drawn.spPr = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
        drawn.invertIfNegative = False
    elif series.mark is Mark.POINTS:
        drawn.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
    else:
        drawn.spPr = _line(colour, 2, dashed=series.mark is Mark.DASHED)
    # A line through a single point draws nothing.
    is_lone = series.mark is not Mark.BARS and len(numbers(cells, series.key)) == 1
    if series.mark in (Mark.POINTS, Mark.LINE_AND_POINTS) or is_lone:
        dot = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        drawn.marker = Marker(symbol="circle", size=6, spPr=dot)
    if has_error_bars(series):
        below, above = (NumDataSource(numRef=number_cells(cells, key)) for key in error_keys(series))
        is_bar = series.mark is Mark.BARS
        drawn.errBars = ErrorBars(
            errDir=None if is_bar else "y",
            errBarType="both",
            errValType="cust",
            noEndCap=False,
            plus=above,
            minus=below,
            spPr=outline(INK if is_bar else colour),
        )
        vars(drawn.errBars)["__elements__"] = _ERROR_BAR_PARTS
        return [drawn]
    limits = [_tied(chart, key, cells, on_scale) for key in series.interval or ()]
    for limit in limits:
        limit.spPr = _line(colour, 0.75, dashed=True)
    return limits if series.is_bare_band else [drawn, *limits]


def numbers(cells: Placed, key: str) -> dict[int, float]:
    """A column's figures by their place in it, with dates as Excel counts them."""
    return {
        place: (value - _DAY_NOUGHT).days if isinstance(value, date) else value
        for place, value in enumerate(cells.values(key))
        if value is not None and not isinstance(value, str)
    }


def _tied(chart: Chart, key: str, cells: Placed, on_scale: bool) -> NativeSeries:
    drawn = XYSeries() if on_scale else NativeSeries()
    drawn.tx = SeriesLabel(v=one_line(chart.data.column(key).label))
    drawn.smooth = False
    drawn.marker = Marker(symbol="none")
    x, y = _x_cells(chart, cells), NumDataSource(numRef=number_cells(cells, key))
    if on_scale:
        drawn.xVal, drawn.yVal = x, y
    else:
        drawn.cat, drawn.val = x, y
    return drawn


def _x_cells(chart: Chart, cells: Placed) -> AxDataSource:
    values = cells.values(chart.x.key)
    if not any(isinstance(value, str) for value in values):
        return AxDataSource(numRef=number_cells(cells, chart.x.key))
    labels = [StrVal(idx=place, v=chart.x.format.show(value)) for place, value in enumerate(values)]
    return AxDataSource(strRef=StrRef(cells.reference(chart.x.key), strCache=StrData(len(labels), labels)))


def number_cells(cells: Placed, key: str) -> NumRef:
    # The values go in too, for previews that draw a chart without reading its cells.
    points = [NumVal(idx=place, v=value) for place, value in numbers(cells, key).items()]
    cache = NumData(cells.table.column(key).format.excel, len(cells.values(key)), points)
    return NumRef(cells.reference(key), numCache=cache)


def _line(colour: str, points: float, *, dashed: bool) -> GraphicalProperties:
    width = round(points * EMU_PER_POINT)
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=width, prstDash="dash" if dashed else "solid"))


def _colour(place: int) -> str:
    """Darker each time that the palette runs out, so that no two series look alike."""
    lap, index = divmod(place, len(PALETTE))
    return "".join(f"{round(part * 0.55**lap):02X}" for part in bytes.fromhex(PALETTE[index][1:]))
