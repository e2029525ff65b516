import io
import re
from datetime import date

import openpyxl
import pytest

from calc.progress import watched
from models.errors import InputError
from models.files.sheets import UNCALCULATED, read_sheets, sheets_from_bytes
from tests.models.files.sheets.making import SAMPLES, XLSX_SHEET, edited, workbook, xlsb_with, zipped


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
    added = xml.encode() + b'<c r="C1"><v>3</v></c></row>'
    (sheet,) = sheets_from_bytes(edited(workbook(A1="x"), XLSX_SHEET, b"</row>", added))
    assert sheet.cells.tolist() == [["x", expected, 3.0]]


def test_date_systems(messy):
    origins = [read_sheets(messy / name)[0].date_origin for name in ("mac-1904.xlsx", "legacy.xls")]
    assert origins == [date(1904, 1, 1), date(1899, 12, 30)]


@pytest.mark.parametrize("name", ["errors.xls", "errors.ods"])
def test_error_cells_keep_their_places_in_other_formats(name):
    cover, sheet = read_sheets(SAMPLES / name)
    assert (cover.cells.tolist(), sheet.name) == ([["Extract"]], "Données")
    assert sheet.cells[2:, 1:].tolist() == [
        ["007", date(1950, 1, 31), 1200.5],
        ["008", "#N/A", "#DIV/0!"],
        ["009", "", 6.0],
    ]


def test_xlsb_with_an_error_cell():
    (sheet,) = sheets_from_bytes(xlsb_with(row=4, column=1, kind=3, value=b"\x07"))
    assert sheet.cells[1].tolist() == ["007", date(1950, 1, 31), 1200.5]
    assert sheet.cells[4].tolist() == ["", "#DIV/0!", ""]


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_cells_that_do_not_give_their_places(prefix):
    rows = '<row><c><v>1</v></c></row><row r="3"><c/><c t="e"><v>#REF!</v></c><c s="0" r="D3"><v>2</v></c></row>'
    xml = re.sub("<(/?)", rf"<\1{prefix}", f'<worksheet xmlns:x="x"><sheetData>{rows}</sheetData></worksheet>')
    (sheet,) = sheets_from_bytes(edited(workbook(A1=1), XLSX_SHEET, None, xml.encode()))
    assert sheet.cells.tolist() == [[1, "", "", ""], ["", "", "", ""], ["", "#REF!", "", 2]]


def test_a_long_sheet_reports_progress_and_keeps_its_faults_in_place(monkeypatch):
    monkeypatch.setattr("models.files.sheets.package._PIECE", 300)
    monkeypatch.setattr("models.files.sheets.workbook._BLOCK_CELLS", 50)
    values, shares = ["#N/A" if row % 7 == 0 else row for row in range(1, 300)], []
    with watched(shares.append):
        (sheet,) = sheets_from_bytes(workbook(**{f"C{row}": value for row, value in enumerate(values, 1)}))
    assert sheet.column(2).tolist() == values
    assert shares == sorted(shares)
    assert shares[0] < 0.1 < 0.9 < shares[-1] <= 1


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
        sheets_from_bytes(zipped({"word/document.xml": "<a/>"}))


def test_merged_ranges_are_given_from_a1():
    book = openpyxl.Workbook()
    book.active["B3"] = "merged"
    book.active.merge_cells("B3:C5")
    book.save(data := io.BytesIO())
    assert sheets_from_bytes(data.getvalue())[0].merged == ((2, 1, 4, 2),)
