import io
import struct
from datetime import date
from zipfile import ZipFile

import openpyxl
import pytest

from models.errors import InputError
from models.files.sheets import UNCALCULATED, other_formats, read_sheets, sheets_from_bytes


def workbook(**cells):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for place, value in cells.items():
        book.active[place] = value
    book.save(data)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data


@pytest.fixture
def messy(example):
    return example.parent / "messy"


def test_cells_keep_their_places_whatever_the_file_is_called(tmp_path):
    path = tmp_path / "really-a-workbook.csv"
    path.write_bytes(workbook(B3="id", C3=date(1950, 1, 31), B4=1, C4=True))
    (sheet,) = read_sheets(path)
    assert sheet.cells.tolist() == [["", "", ""], ["", "", ""], ["", "id", date(1950, 1, 31)], ["", 1.0, "TRUE"]]


def test_errors_and_uncalculated_formulas_are_not_blanks():
    (sheet,) = sheets_from_bytes(workbook(A1="#N/A", B1="x", AB2="=1+1"))
    assert (sheet.cells[0, 0], sheet.cells[0, 1], sheet.cells[1, 27]) == ("#N/A", "x", UNCALCULATED)


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        ('<c r="B1"><f>1+1</f><v>2</v></c>', 2.0),
        ('<c r="B1" t="str"><f>""</f><v></v></c>', ""),
        ('<c t="e" r="B1"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ('<c r="B1"><f>1+1</f><v>0</v></c>', UNCALCULATED),
    ],
)
def test_saved_results_of_formulas(xml, expected):
    with ZipFile(io.BytesIO(workbook(A1="x"))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    part = "xl/worksheets/sheet1.xml"
    parts[part] = parts[part].replace(b"</row>", xml.encode() + b'<c r="C1"><v>3</v></c></row>')
    (sheet,) = sheets_from_bytes(zipped(parts).getvalue())
    assert sheet.cells.tolist() == [["x", expected, 3.0]]


def test_date_systems(messy):
    origins = [read_sheets(messy / name)[0].date_origin for name in ("mac-1904.xlsx", "legacy.xls")]
    assert origins == [date(1904, 1, 1), date(1899, 12, 30)]


def test_error_cells_stop_the_formats_that_would_hide_them():
    with pytest.raises(InputError, match="#N/A"):
        other_formats.inspect_xls(struct.pack("<5H2B", 0x205, 8, 1, 4, 15, 0x2A, 1))
    with pytest.raises(InputError, match="#N/A"):
        other_formats.inspect_xlsb(ZipFile(zipped({"xl/worksheets/sheet1.bin": b"\x03\x09" + bytes(8) + b"\x2a"})))
    with pytest.raises(InputError, match="#N/A"):
        other_formats.inspect_ods(ZipFile(zipped({"content.xml": '<table:table-cell calcext:value-type="error">'})))


def test_an_encrypted_workbook_says_so(messy):
    with pytest.raises(InputError, match=r"password\.xlsx: .*protected by a password"):
        read_sheets(messy / "password.xlsx")


@pytest.mark.parametrize("name", ["mac-1904.xlsx", "legacy.xls"])
@pytest.mark.parametrize("length", [8, 600, 20_000])
def test_a_truncated_workbook_is_refused(messy, name, length):
    with pytest.raises(InputError, match="cut short"):
        sheets_from_bytes((messy / name).read_bytes()[:length])


def test_another_kind_of_zip_is_refused():
    with pytest.raises(InputError, match="not a workbook"):
        sheets_from_bytes(zipped({"word/document.xml": "<a/>"}).getvalue())
