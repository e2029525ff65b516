"""Workbooks, delimited text and pasted cells, all read as plain grids."""

from models.files.sheets.delimited import sheet_from_text
from models.files.sheets.reading import read_sheets, sheets_from_bytes
from models.files.sheets.sheet import UNCALCULATED, Cell, Cells, Sheet, cell_text, column_letter

__all__ = [
    "UNCALCULATED",
    "Cell",
    "Cells",
    "Sheet",
    "cell_text",
    "column_letter",
    "read_sheets",
    "sheet_from_text",
    "sheets_from_bytes",
]
