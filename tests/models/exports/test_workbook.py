import re
import tempfile
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from calc.progress import Cancelled, watched
from models.errors import InputError
from models.exports.workbook import workbook_bytes
from models.formats import COUNT, DATE, MILLIONS, PERCENT, POUNDS, TEXT, WHOLE
from models.result import Chart, Column, Figure, Note, Result, Series, Shown, Table

SUMMARY = Result("Summary", figures=(Figure("Liability", 123_456_789.5, MILLIONS, detail="On the 2025 basis"),))


def opened(*results, title="Acme Pension Scheme"):
    return load_workbook(BytesIO(workbook_bytes(title, "Valuation at 31 December 2025", results)))


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def find(sheet, value):
    return next(cell for cell in cells(sheet) if cell.value == value)


def one_column(kind, values, heading="Heading", **options):
    return Table.of("table", "A table", [Column("value", heading, kind)], {"value": values}, **options)


def under(sheet, heading, count):
    top = find(sheet, heading)
    return [top.offset(row=row + 1) for row in range(count)]


def test_a_sheet_reads_in_order():
    result = Result(
        "Liabilities",
        (one_column(COUNT, [7], note="Table note"),),
        (Figure("Funding level", 0.9, PERCENT),),
        (Note("Last note"), Note("Beware", warning=True)),
    )
    assert [cell.value for cell in cells(opened(result).active)] == [
        *("Liabilities", "Acme Pension Scheme", "Valuation at 31 December 2025", "Beware"),
        *("Key figures", "Funding level", 0.9, "A table", "Heading", 7, "Table note", "Notes", "Last note"),
    ]


def test_numbers_are_scaled_only_by_their_format():
    book = opened(SUMMARY, Result("Table", (one_column(POUNDS, [1234.567, 8.5], total_rows=1),)))
    assert find(book["Summary"], 123_456_789.5).number_format == MILLIONS.excel
    body, total = under(book["Table"], "Heading", 2)
    assert (body.value, body.number_format, body.alignment.horizontal) == (1234.567, POUNDS.excel, "right")
    assert (body.font.b, total.font.b) == (False, True)
    assert find(book["Table"], "Heading").alignment.horizontal == "right"


def test_missing_values_are_empty():
    table = one_column(POUNDS, pd.Series([np.nan, None, np.inf, pd.NA, np.float32("nan"), 1], dtype=object))
    sheet = opened(Result("Gaps", (table,), (Figure("Unknown", np.nan, POUNDS),))).active
    assert [cell.value for cell in under(sheet, "Heading", 6)] == [None] * 5 + [1]
    assert find(sheet, "Unknown").offset(column=1).value == "–"


def test_dates_are_dates_unless_excel_has_no_such_day():
    days = np.array(["2025-12-31", "1899-12-31", "NaT"], dtype="datetime64[D]")
    sheet = opened(Result("Dates", (one_column(DATE, days),))).active
    modern, early, missing = under(sheet, "Heading", 3)
    assert (modern.value.date(), modern.number_format) == (date(2025, 12, 31), "dd/mm/yyyy")
    assert (early.value, missing.value) == ("31/12/1899", None)


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@x", "#N/A", "007"])
def test_users_text_stays_text(name):
    table = Table.of("t", name, [Column("x", name), Column("y", name, COUNT)], {"x": [name], "y": [1]}, note=name)
    drawn = Table.of("d", name, table.columns, {"x": [name], "y": [2]})
    result = Result(name, (table, Chart(drawn, name, (Series("y"),))), (Figure(name, name, TEXT),), (Note(name),))
    book = opened(SUMMARY, result, title=name)
    found = [cell for sheet in book for cell in cells(sheet)]
    assert {cell.data_type for cell in found} == {"s", "n"}
    assert len([cell for cell in found if cell.value == name and cell.data_type == "s"]) >= 15


def test_control_characters_become_spaces():
    result = Result("A\x01B", (one_column(TEXT, ["C\x00D\uffffE"]),))
    sheet = opened(result, title="F\x0bG\ud800H")["A B"]
    assert {"A B", "C D E", "F G H"} <= {cell.value for cell in cells(sheet)}


@pytest.mark.parametrize(("title", "expected"), [("M&S & Sons", "M&&S && Sons"), ("&" * 300, "&&" * 40)])
def test_the_footer_is_escaped_and_within_excels_limit(title, expected):
    xml = ZipFile(BytesIO(workbook_bytes(title, "", [SUMMARY]))).read("xl/worksheets/sheet1.xml").decode()
    footer = re.search("<oddFooter>(.*)</oddFooter>", xml)[1].replace("&amp;", "&")
    assert expected in footer
    assert "page &P of &N" in footer
    assert len(footer) <= 255


def test_sheets_have_legal_different_names_and_the_summary_links_to_them():
    titles = ["A/E: [men]?", "summary", "x" * 40, "x" * 41, "'Bob's'", "History", "Chart data", "*"]
    book = opened(SUMMARY, *(Result(title, notes=(Note("Words"),)) for title in titles))
    assert book.sheetnames[1:] == [
        *("A E men", "summary (2)", "x" * 31, "x" * 27 + " (2)", "Bob's", "History (2)", "Chart data (2)", "Sheet")
    ]
    links = {cell.value: cell.hyperlink.location for cell in cells(book["Summary"]) if cell.hyperlink}
    assert list(links) == book.sheetnames[1:]
    assert links["Bob's"] == "'Bob''s'!A1"
    assert (book.properties.title, book.properties.creator) == ("Acme Pension Scheme", "Lifebasis")


def test_what_is_for_the_actuary_is_nowhere_in_the_file():
    columns = [
        Column("group", "Group"),
        Column("id", "secret", shown=Shown.TO_ACTUARY),
        Column("lives", "secret", COUNT, shown=Shown.TO_ACTUARY),
        Column("pension", "Pension", POUNDS, lives="lives"),
    ]
    data = {"group": list("abcT"), "id": "secret", "lives": [1, 5, 9, 15], "pension": [98761, 98762, 900, 198423]}
    table = Table.of("t", "Pensions", columns, data, total_rows=1)
    chart = Chart(table, "Pension", (Series("pension"), Series("lives")))
    private = Result("secret", (one_column(TEXT, ["secret"], shown=Shown.TO_ACTUARY),))
    public = Result("Public", (table, chart), notes=(Note("secret", shown=Shown.SCREEN),))
    file = BytesIO(workbook_bytes("Acme", "", [public, private]))
    everything = b"".join(ZipFile(file).read(part) for part in ZipFile(file).namelist())
    assert not re.search(b"secret|98761|98762", everything)
    book = load_workbook(file)
    assert book.sheetnames == ["Public", "Chart data"]
    assert [cell.value for cell in under(book["Public"], "Pension", 4)] == ["*", "*", 900, 198423]
    assert [cell.value for cell in under(book["Chart data"], "Pension", 4)][:3] == [None, None, 900]


def test_columns_and_rows_grow_to_fit():
    words = "A long sentence about the assumptions. " * 12
    sheet = opened(Result("Fit", (one_column(POUNDS, [-1.2e15]), one_column(TEXT, [words])))).active
    assert sheet.column_dimensions["A"].width > len("-£1,200,000,000,000,000")
    assert sheet.row_dimensions[find(sheet, words).row].height >= 4 * 13


def test_a_very_long_note_is_shared_between_rows():
    words = "Many words. " * 1000
    sheet = opened(Result("Long", notes=(Note(words),))).active
    assert "".join(cell.value for cell in cells(sheet)[4:]) == words
    assert max(row.height or 0 for row in sheet.row_dimensions.values()) < 409


def test_a_long_last_table_has_its_headings_repeated_by_excel():
    sheet = opened(Result("Long", (one_column(WHOLE, range(200)),))).active
    row = find(sheet, "Heading").row
    assert sheet.print_title_rows == f"${row}:${row}"
    assert [cell.value for cell in under(sheet, "Heading", 200)] == list(range(200))
    setup = sheet.page_setup
    assert (setup.paperSize, setup.fitToWidth, setup.fitToHeight, sheet.sheet_view.showGridLines) == (9, 1, 0, False)


def test_a_long_table_never_lends_its_headings_to_the_next():
    sheet = opened(Result("Long", (one_column(WHOLE, range(100)), one_column(TEXT, ["x"], "Other")))).active
    assert not sheet.print_title_rows
    assert [sheet.cell(page.id + 1, 1).value for page in sheet.row_breaks.brk] == ["Heading", "Heading"]
    assert [cell.value for cell in cells(sheet) if cell.data_type == "n"] == list(range(100))


def test_more_rows_than_excel_holds_are_refused():
    with pytest.raises(InputError, match=r"A table.*1,048,576 rows"):
        opened(Result("Members", (one_column(WHOLE, np.zeros(1_048_571)),)))


def test_nothing_to_show_is_refused():
    with pytest.raises(InputError, match="no results"):
        opened(Result("Empty"))


def test_cancelling_leaves_no_rows_behind_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def stop_after_a_sheet(share):
        assert not list(tmp_path.iterdir())
        if share:
            raise Cancelled

    with pytest.raises(Cancelled), watched(stop_after_a_sheet):
        opened(SUMMARY, SUMMARY)
    assert not list(tmp_path.iterdir())
