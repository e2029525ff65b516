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
from models.formats import MILLIONS, POUNDS, Format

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
    low, high = min(values), max(values)
    if low == high:
        low, high = (low - abs(low) / 10, high + abs(high) / 10) if low else (0, 1)
    step = round_step((high - low) / steps)
    if kind.places == 0:
        step = max(step, 1 / kind.scale)
    axis.scaling.min = round(math.floor(low / step + 1e-9) * step, 12)
    axis.scaling.max = round(math.ceil(high / step - 1e-9) * step, 12)
    axis.majorUnit = step
    show_as(axis, _tick_format(kind, step, signed))


def log_scale(axis: NumericAxis, values: Sequence[float], kind: Format) -> None:
    lowest = math.floor(math.log10(min(values)))
    axis.scaling.logBase = 10
    axis.scaling.min = 10.0**lowest
    axis.scaling.max = 10.0 ** max(lowest + 1, math.ceil(math.log10(max(values))))
    show_as(axis, _tick_format(kind, 10.0**lowest, signed=True))


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on, in either direction, that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(multiple * power for multiple in (1, 2, 5, 10) if multiple * power >= least * (1 - 1e-9))


def _tick_format(kind: Format, step: float, signed: bool) -> str:
    """With just the decimal places that the ticks need, so that none is labelled with a rounded value."""
    if kind == POUNDS and step >= 1e6:
        kind = MILLIONS
    if kind.scale not in (1, 100, MILLIONS.scale):
        return kind.excel
    places = max(0, -math.floor(math.log10(step * kind.scale) + 1e-9))
    digits = ("#,##0" if kind.commas else "0") + ("." + "0" * places if places else "")
    prefix, suffix = (f'"{words}"' if words else "" for words in (kind.prefix, kind.suffix))
    code = prefix + digits + {1: suffix, 100: "%", MILLIONS.scale: f",,{suffix}"}[kind.scale]
    return f"{code};{'-' if signed else ''}{code}"


def _font(size: float, colour: str, bold: bool) -> CharacterProperties:
    return CharacterProperties(sz=round(size * 100), b=bold, solidFill=colour, latin=Font(typeface=TYPEFACE))
