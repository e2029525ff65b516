import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import InputError
from models.files.sheets import Sheet, cell_text, read_sheets, sheet_from_text, sheets_from_bytes

GRID = [["id", "pension"], ["Zoë", "£5"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    (sheet,) = sheets_from_bytes("id,pension\nZoë,£5\n".encode(encoding))
    assert sheet.cells.tolist() == GRID


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_separators_and_line_endings(separator, ending):
    assert sheet_from_text(ending.join(map(separator.join, GRID))).cells.tolist() == GRID


def test_a_windows_character_in_utf8_does_not_garble_the_rest():
    (sheet,) = sheets_from_bytes("£1,£2,".encode() + "£3".encode("cp1252"))
    assert sheet.row_text(0) == ["£1", "£2", "£3"]


def test_decimal_commas_are_not_taken_for_separators():
    assert sheet_from_text("a;b;c\n1,5;2,5;3,5\n4,5;5,5;6,5").row_text(1) == ["1,5", "2,5", "3,5"]


def test_a_declared_separator_is_obeyed_and_takes_no_row():
    assert sheet_from_text("sep=;\r\na,b,c;d\r\n").cells.tolist() == [["a,b,c", "d"]]


def test_rows_are_numbered_as_in_a_spreadsheet():
    sheet = sheet_from_text('\na,b,c\n"two\nlines",2,3\n\n4,5,6,7\n8\n')
    assert sheet.column(0).tolist() == ["", "a", "two\nlines", "", "4", "8"]
    assert sheet.row_widths.tolist() == [0, 3, 3, 0, 4, 1]
    assert sheet.cells[4, 3] == "7"


@pytest.mark.parametrize("large", [0, 10**9])
def test_a_long_row_far_down_is_kept(monkeypatch, large):
    monkeypatch.setattr("models.files.sheets.delimited._LARGE_TEXT", large)
    sheet = sheet_from_text("a,b\n" * 25_000 + "c,d,e\n")
    assert (sheet.row_text(0), sheet.row_text(25_000)) == (["a", "b", ""], ["c", "d", "e"])


@pytest.mark.parametrize(
    "text", ['a,b,c\n1,"2,3\n4,5,6\n', 'a,b,c\n1,",3\n4,",6\n7,8,9\n', 'a,b,c\n1,2,"3\n' + "4,5,6\n" * 30_000], ids=len
)
def test_a_stray_quote_cannot_swallow_rows(text):
    with pytest.raises(InputError, match="row 2 opens a quotation mark"):
        sheet_from_text(text)


@given(st.lists(st.lists(st.text('ab£",;\t\n', max_size=6), min_size=3, max_size=3), min_size=1, max_size=5))
def test_quoted_cells_come_back_unchanged(rows):
    rows = [["x", "y", "z"], *rows]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    assert sheet_from_text("sep=,\n" + text.getvalue()).cells.tolist() == rows


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (b"%PDF-1.7\n", "not a workbook"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a workbook"),
        ("a,b".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_an_unusable_file_is_named(tmp_path, content, problem):
    path = tmp_path / "data.csv"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=rf"data\.csv: .*{problem}"):
        read_sheets(path)


def test_cell_names_and_text():
    assert [Sheet.cell_name(6, column) for column in (1, 25, 26, 16_383)] == ["B7", "Z7", "AA7", "XFD7"]
    assert [cell_text(cell) for cell in (123.0, 1.5, " 007 ")] == ["123", "1.5", "007"]


@pytest.mark.parametrize(("encoding", "line_end"), [("cp850", "\r\n"), ("mac-roman", "\r")])
def test_csv_for_dos_and_the_macintosh(encoding, line_end):
    (sheet,) = sheets_from_bytes(f"name,pension{line_end}Zoë,£12{line_end}".encode(encoding))
    assert sheet.row_text(1) == ["Zoë", "£12"]


@pytest.mark.parametrize("piece", range(1, 9))
def test_rows_are_the_same_wherever_the_text_is_cut(monkeypatch, piece):
    monkeypatch.setattr("models.files.sheets.delimited._PIECE", piece)
    assert sheet_from_text('a;b\r\n"x\r\ny";1,5\r\nc;2').cells.tolist() == [["a", "b"], ["x\r\ny", "1,5"], ["c", "2"]]
