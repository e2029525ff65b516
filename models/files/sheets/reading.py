"""Tells what kind of file it is from its content, since extensions lie."""

from pathlib import Path

from models.errors import InputError, at
from models.files.safe_read import read_file
from models.files.sheets.decoding import NOT_A_SPREADSHEET, decode
from models.files.sheets.delimited import sheet_from_text
from models.files.sheets.markup import is_markup, markup_sheets
from models.files.sheets.sheet import Sheet
from models.files.sheets.workbook import is_workbook, workbook_sheets


def read_sheets(path: Path) -> tuple[Sheet, ...]:
    """Every worksheet of a workbook, hidden ones included, or the one sheet of a text file."""
    data = read_file(path)
    with at(path):
        return sheets_from_bytes(data)


def sheets_from_bytes(data: bytes) -> tuple[Sheet, ...]:
    """An encrypted workbook's password comes from `passwords.asking`."""
    try:
        sheets = workbook_sheets(data) if is_workbook(data) else _text_sheets(data)
    except MemoryError:
        raise InputError("there is not enough memory to read it. Remove the columns that aren't needed.") from None
    if all(sheet.is_blank() for sheet in sheets):
        raise InputError("the file is empty. Choose another, or ask for it to be sent again.")
    return sheets


def _text_sheets(data: bytes) -> tuple[Sheet, ...]:
    text = decode(data)
    if text[:200].lstrip().lower().startswith(("%pdf", "{\\rtf", "mime-version:")):
        raise InputError(NOT_A_SPREADSHEET)
    return markup_sheets(text) if is_markup(text) else (sheet_from_text(text),)
