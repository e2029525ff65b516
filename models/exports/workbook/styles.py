"""How each kind of cell looks, and what it may hold."""

from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, cast
from weakref import WeakKeyDictionary

import numpy as np
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from models.exports.workbook.text import clean, line_count, text_width
from models.formats import DATE, Format, is_missing

TYPEFACE = "Arial"
NAVY, INK, GREY, RULE, WHITE = "1F3A5F", "222222", "595959", "D9DEE4", "FFFFFF"
RED = "A3260B"

ROW_HEIGHT = 17.0
_MARGIN, _INDENT = 6.0, 9.0
# Excel's calendar starts in 1900, and counts a 29 February that year which other programs don't.
_FIRST_REAL_DATE = date(1900, 3, 1)

Value = str | float | date | None
_worked_out: WeakKeyDictionary[object, dict[tuple["Style", bool], object]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Style:
    size: float = 10
    bold: bool = False
    colour: str = INK
    fill: str = ""
    rule_below: str = ""
    rule_beside: str = ""
    right: bool = False
    indent: bool = False
    underline: bool = False
    at_foot: bool = False
    number_format: str = "General"

    def width_of(self, text: str) -> float:
        """The width, in points, of a cell that holds `text` without wrapping it."""
        return max(text_width(line, self.size, self.bold) for line in text.split("\n")) + self._margins + 0.01

    def height_of(self, text: str, width: float) -> float:
        lines = line_count(text, max(width - self._margins, self.size), self.size, self.bold)
        return lines * self.size * 1.3 + 4

    @property
    def _margins(self) -> float:
        return _MARGIN + _INDENT * self.indent

    def apply(self, cell: Cell, *, is_text: bool) -> None:
        """Styling is most of a cell's cost, so each style is worked out once for a workbook."""
        known, styled = _worked_out.setdefault(cell.parent.parent, {}), cast(Any, cell)
        if (self, is_text) not in known:
            styled.style = "Normal"
            self._work_out(cell, is_text)
            known[self, is_text] = copy(styled._style)
        styled._style = copy(known[self, is_text])

    def _work_out(self, cell: Cell, is_text: bool) -> None:
        cell.font = Font(TYPEFACE, self.size, b=self.bold, color=self.colour, u="single" if self.underline else None)
        cell.alignment = Alignment(
            horizontal="right" if self.right else "left",
            vertical="bottom" if self.at_foot else "center",
            wrap_text=is_text,
            indent=int(self.indent),
        )
        cell.border = Border(left=_rule(self.rule_beside), right=_rule(self.rule_beside), bottom=_rule(self.rule_below))
        if self.fill:
            cell.fill = PatternFill("solid", fgColor=self.fill)
        if not is_text:
            cell.number_format = self.number_format


TITLE = Style(size=18, bold=True, colour=NAVY)
SCHEME = Style(size=11, bold=True)
SUBTITLE = Style(colour=GREY, rule_below=NAVY)
DRAFT_SUBTITLE = Style(bold=True, colour=RED, rule_below=NAVY)
COMMENTARY = Style(size=11, fill="EEF2F7", indent=True)
BLANK = Style(rule_below=GREY, at_foot=True)
WARNING = Style(colour="7A3E00", fill="FFF4E0")
SECTION = Style(size=12, bold=True, colour=NAVY)
ANSWER = Style(size=11)
HEADING = Style(size=9, bold=True, colour=WHITE, fill=NAVY, rule_beside="6B7F99", at_foot=True)
BODY = Style(rule_below=RULE)
TOTAL = Style(bold=True, fill="EEF2F7", rule_below=RULE)
KEY_FIGURE = Style(size=11, bold=True, colour=NAVY, rule_below=RULE, right=True)
DETAIL = Style(size=9, colour=GREY, rule_below=RULE, indent=True)
LINK = Style(colour="0563C1", underline=True, rule_below=RULE)
NOTE = Style(size=9, colour=GREY)


def cell_value(value: Any, kind: Format) -> Value:
    """`value` as a cell holds it: an unscaled number, a date, text or nothing."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]")
    if isinstance(value, np.generic):
        value = value.item()
    if is_missing(value):
        return None
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
        return day if day >= _FIRST_REAL_DATE else DATE.show(day)
    if kind.is_number and not isinstance(value, str):
        return value
    return clean(str(value)) or None


def number_format(value: Value, kind: Format) -> str:
    # A date in a column of text would otherwise show as its serial number.
    return DATE.excel if isinstance(value, date) else kind.excel


def is_right_aligned(kind: Format) -> bool:
    return kind.is_number or kind == DATE


def _rule(colour: str) -> Side:
    return Side(style="thin", color=colour) if colour else Side()
