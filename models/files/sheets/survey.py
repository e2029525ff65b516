"""What is learnt about a workbook before its cells are read: how far each sheet reaches, and where its errors are."""

from dataclasses import dataclass, field
from datetime import date

from models.files.sheets import limits
from models.files.sheets.sheet import ORIGIN_1900

# The share of reading a workbook that its survey takes, roughly.
SURVEY_SHARE = 0.25

_ERROR_TEXTS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


@dataclass
class SheetSurvey:
    """Only cells with something in them count. `faults` holds errors and uncalculated formulas by (row, column)."""

    name: str
    height: int = 0
    width: int = 0
    filled: int = 0
    lowest: tuple[int, int] = (0, 0)
    rightmost: tuple[int, int] = (0, 0)
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    struck_rows: set[int] = field(default_factory=set)

    def include(self, row: int, column: int, count: int = 1) -> None:
        """Count filled cells that reach as far as this one, and refuse at once if it is past a limit."""
        self.filled += count
        if row >= self.height or column >= self.width:
            if row < 0 or column < 0:
                raise ValueError("no such cell")
            if column >= limits.MOST_COLUMNS:
                raise limits.stray_cell(self.name, row, column)
            if row >= self.height:
                self.height, self.lowest = row + 1, (row, column)
            if column >= self.width:
                self.width, self.rightmost = column + 1, (row, column)
            if row >= limits.MOST_ROWS or self.filled > limits.MOST_CELLS:
                limits.check_size(self.height, self.width)

    @property
    def cells(self) -> int:
        return self.height * self.width


@dataclass
class Survey:
    """`sheets` is in the workbook's order, chart sheets included."""

    sheets: list[SheetSurvey] = field(default_factory=list)
    date_origin: date = ORIGIN_1900

    def check(self) -> None:
        cells = filled = 0
        for sheet in self.sheets:
            filled += sheet.filled
            if limits.is_mostly_empty(cells + sheet.cells, filled):
                is_tall = sheet.height * 20 > sheet.filled
                raise limits.stray_cell(sheet.name, *(sheet.lowest if is_tall else sheet.rightmost))
            limits.check_size(sheet.height, sheet.width, cells)
            cells += sheet.cells


def error_text(code: int) -> str:
    """An error as Excel shows it, from its code in a binary workbook."""
    return _ERROR_TEXTS.get(code, "#N/A")
