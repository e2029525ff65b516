"""The workbook of queries for the administrator: a row for each, with room for the answer."""

from collections.abc import Iterable
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from calc.progress import checkpoint
from models import formats
from models.analyses.members.queries import doubt_rows, duplicate_rows, reject_rows
from models.errors import InputError
from models.exports.pack import input_files, refuse_overwriting
from models.exports.workbook.text import clean, one_line
from models.files.memory_workbook import MemoryWorkbook
from models.files.safe_write import write_file
from models.result import Column, Table
from models.scheme.scheme import Scheme

PERSONAL = "Personal data: send it securely, and to the administrator only."
ROWS_ON_A_SHEET = 1_000_000
_HEADING_ROW = 4
_WIDEST, _ANSWER_WIDTH = 80, 36
_FIRST_EXCEL_YEAR = 1901
_HEADING = {
    "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor="1F3A5F"),
}
_LEFT, _INDENTED_RIGHT = Alignment(horizontal="left"), Alignment(horizontal="right", indent=1)


def export_queries(scheme: Scheme, path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: The queries are a workbook, so the name must end in .xlsx. Change it.")
    refuse_overwriting(path, input_files(scheme))
    tables = (reject_rows(scheme), doubt_rows(scheme), duplicate_rows(scheme))
    book = MemoryWorkbook(write_only=True)
    book.properties.title, book.properties.creator = "Queries (personal data)", "Lifebasis"
    with closing(book):
        for table in tables:
            for part, start in enumerate(range(0, max(1, len(table.frame)), ROWS_ON_A_SHEET), 1):
                _write(book.create_sheet(table.title + f" {part}" * (part > 1)), scheme, table, start)
        write_file(path, book.content())


def _write(sheet: Any, scheme: Scheme, table: Table, start: int) -> None:
    frame = table.frame.iloc[start : start + ROWS_ON_A_SHEET]
    for place, column in enumerate(table.columns, 1):
        texts = map(column.format.show, frame[column.key].drop_duplicates().head(500))
        width = max(len(column.label) + 3, *map(len, texts), 0) + 3
        sheet.column_dimensions[get_column_letter(place)].width = min(_WIDEST, width)
    answers = get_column_letter(len(table.columns) + 1)
    sheet.column_dimensions[answers].width = _ANSWER_WIDTH
    sheet.freeze_panes = f"A{_HEADING_ROW + 1}"
    sheet.auto_filter.ref = f"A{_HEADING_ROW}:{answers}{_HEADING_ROW + len(frame)}"
    sheet.print_title_rows = f"{_HEADING_ROW}:{_HEADING_ROW}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight, sheet.page_setup.paperSize = "landscape", 0, 9
    sheet.oddFooter.left.text = PERSONAL

    source = scheme.members.source
    title = f"{one_line(scheme.job.scheme.name)}: {table.title.lower()}"
    guide = f"Rows are those of {source.path.name if source else 'the member file'}. Please fill in the last column."
    sheet.append([_text(sheet, title, font=Font(name="Calibri", size=14, bold=True))])
    sheet.append([_text(sheet, PERSONAL, font=Font(name="Calibri", size=11, bold=True, color="B00020"))])
    sheet.append([_text(sheet, guide if len(frame) else "There are none.")])
    sheet.append([_text(sheet, label, **_HEADING) for label in (*(each.label for each in table.columns), "Answer")])
    for done, values in enumerate(frame.itertuples(index=False, name=None)):
        if done % 1000 == 0:
            checkpoint(done / len(frame))
        sheet.append(list(_cells(sheet, table.columns, values)))


def _cells(sheet: Any, columns: Iterable[Column], values: Iterable[Any]) -> Iterable[Any]:
    for column, value in zip(columns, values, strict=True):
        if formats.is_missing(value) or value == "":
            yield None
        elif isinstance(value, str) or (isinstance(value, date) and value.year < _FIRST_EXCEL_YEAR):
            yield _text(sheet, column.format.show(value))
        else:
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = column.format.excel
            cell.alignment = _INDENTED_RIGHT if column.format == formats.PENCE else _LEFT
            yield cell


def _text(sheet: Any, text: str, **style: Any) -> Any:
    cell = WriteOnlyCell(sheet, clean(text))
    cell.data_type = "s"  # never a formula, whatever it starts with
    for name, value in style.items():
        setattr(cell, name, value)
    return cell
