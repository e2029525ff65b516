"""Tells what kind of file it is from its content, since extensions lie."""

from pathlib import Path

from models.errors import InputError, at
from models.files.sheets.decoding import NOT_A_SPREADSHEET, decode
from models.files.sheets.delimited import sheet_from_text
from models.files.sheets.sheet import Sheet
from models.files.sheets.workbook import is_workbook, workbook_sheets


def read_sheets(path: Path) -> tuple[Sheet, ...]:
    """Every worksheet of a workbook, hidden ones included, or the one sheet of a text file."""
    with at(path):
        return sheets_from_bytes(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    """The caller names the file in any error."""
    try:
        if path.is_dir():
            raise InputError("this is a folder. Choose a file in it.")
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"the file can't be opened ({error.strerror}). Close it in any other program, and check that you may "
            "read it."
        ) from None


def sheets_from_bytes(data: bytes) -> tuple[Sheet, ...]:
    sheets = workbook_sheets(data) if is_workbook(data) else (_text_sheet(data),)
    if all(sheet.is_blank() for sheet in sheets):
        raise InputError("the file is empty. Choose another, or ask for it to be sent again.")
    return sheets


def _text_sheet(data: bytes) -> Sheet:
    text = decode(data)
    if text[:200].lstrip().lower().startswith(("%pdf", "{\\rtf", "<?xml", "<!doctype", "<html", "<table")):
        raise InputError(NOT_A_SPREADSHEET)
    return sheet_from_text(text)
