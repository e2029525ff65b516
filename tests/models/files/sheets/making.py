"""Workbooks for tests. LibreOffice saved the xls and ods samples, and pyxlsbwriter the xlsb."""

import io
import struct
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

SAMPLES = Path(__file__).parent / "samples"
XLSX_SHEET = "xl/worksheets/sheet1.xml"


def workbook(**cells):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for place, value in cells.items():
        book.active[place] = value
    book.save(data)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with ZipFile(data, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(data, part, old, new):
    """With the last `old` in a part replaced, or with None, all of it."""
    with ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old is None or old in parts[part]
    return zipped({**parts, part: new if old is None else new.join(parts[part].rsplit(old, 1))})


def xlsb_with(row, column, kind, value):
    end_of_cells = b"\x92\x01\x00"
    records = struct.pack("<BBI13x", 0, 17, row) + struct.pack("<BBI4x", kind, 8 + len(value), column) + value
    return edited(
        (SAMPLES / "plain.xlsb").read_bytes(), "xl/worksheets/sheet1.bin", end_of_cells, records + end_of_cells
    )
