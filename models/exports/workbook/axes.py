"""The scales, labels and lettering of a chart."""

import math
from collections.abc import Sequence

from openpyxl.chart.axis import ChartLines, NumericAxis, TextAxis
from openpyxl.chart.data_source import NumFmt
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from models.exports.workbook.styles import GREY, RULE, TYPEFACE
from models.exports.workbook.text import one_line
from models.formats import MILLIONS, Format
from models.ticks import Ticks, with_room

EMU_PER_POINT = 12_700
_UPRIGHT = -5_400_000


def chart_title(text: str, size: float, colour: str, *, bold: bool = False, upright: bool = False) -> Title:
    font = _font(size, colour, bold)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(rPr=font, t=one_line(text))])
    body = RichTextProperties(rot=_UPRIGHT, vert="horz") if upright else RichTextProperties()
    return Title(tx=Text(rich=RichText(bodyPr=body, p=[paragraph])), overlay=False)


def lettering() -> RichText:
    font = _font(9, GREY, bold=False)
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=font), endParaRPr=font, r=[])])


def outline(colour: str) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=round(0.75 * EMU_PER_POINT)))


def dress(axis: NumericAxis | TextAxis, label: str, *, up_the_side: bool, gridlines: bool) -> None:
    axis.delete = False
    axis.axPos = "l" if up_the_side else "b"
    axis.title = chart_title(label, 9, GREY, upright=up_the_side) if label else None
    axis.txPr = lettering()
    axis.spPr = outline("A6A6A6")
    axis.majorTickMark = "out"
    axis.majorGridlines = ChartLines(spPr=outline(RULE)) if gridlines else None
    # At the edge, clear of the data, even where the axes cross in the middle.
    axis.tickLblPos = "low"


def show_as(axis: NumericAxis | TextAxis, code: str) -> None:
    axis.numFmt = NumFmt(formatCode=code, sourceLinked=False)


def linear_scale(axis: NumericAxis, values: Sequence[float], kind: Format, steps: int, *, signed: bool = True) -> None:
    low, high = with_room(min(values), max(values), kind)
    ticks = Ticks.over(high - low, steps, kind)
    axis.scaling.min, axis.scaling.max = ticks.around(low, high)
    axis.majorUnit = ticks.step
    show_as(axis, _excel_code(ticks.format, signed))


def log_scale(axis: NumericAxis, values: Sequence[float], kind: Format) -> None:
    lowest = math.floor(math.log10(min(values)))
    axis.scaling.logBase = 10
    axis.scaling.min = 10.0**lowest
    axis.scaling.max = 10.0 ** max(lowest + 1, math.ceil(math.log10(max(values))))
    show_as(axis, _excel_code(Ticks.every(10.0**lowest, kind).format, signed=True))


def _excel_code(kind: Format, signed: bool) -> str:
    if kind.scale not in (1, 100, MILLIONS.scale):
        return kind.excel
    digits = ("#,##0" if kind.commas else "0") + ("." + "0" * kind.places if kind.places else "")
    prefix, suffix = (f'"{words}"' if words else "" for words in (kind.prefix, kind.suffix))
    code = prefix + digits + {1: suffix, 100: "%", MILLIONS.scale: f",,{suffix}"}[kind.scale]
    return f"{code};{'-' if signed else ''}{code}"


def _font(size: float, colour: str, bold: bool) -> CharacterProperties:
    return CharacterProperties(sz=round(size * 100), b=bold, solidFill=colour, latin=Font(typeface=TYPEFACE))
