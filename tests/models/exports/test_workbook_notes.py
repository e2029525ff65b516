from io import BytesIO

import pytest
from openpyxl import load_workbook

from models.analyses.narrative import Blank, Commentary
from models.exports.workbook import workbook_bytes
from models.formats import POUNDS
from models.result import Chart, Column, Layout, Mark, Note, Result, Series, Table

RESULTS = [
    Result("Summary", notes=(Commentary("=1+1\n\nSecond", heading="My view"), Blank("Signed"), Note("A note."))),
    Result("Extra", notes=(Note("More."),), is_appendix=True),
    Result("Main", notes=(Note("Most."),)),
]


def test_commentary_is_text_that_closes_its_sheet_and_appendices_come_last():
    book = load_workbook(BytesIO(workbook_bytes("Scheme", "Valuation", RESULTS)))
    assert book.sheetnames == ["Summary", "Main", "Extra"]
    assert book["Extra"]["A1"].value == "Appendix A: Extra"
    cells = [cell for cell in book["Summary"]["A"] if cell.value][3:9]
    assert [cell.value for cell in cells] == ["Notes", "A note.", "My view", "=1+1", "Second", "Signed"]
    assert {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize("is_draft", [True, False])
def test_a_draft_says_so_on_each_sheet_and_each_printed_page(is_draft):
    for sheet in load_workbook(BytesIO(workbook_bytes("Scheme", "Valuation", RESULTS, is_draft=is_draft))):
        assert sheet["A3"].value.startswith("Draft") == (sheet.oddHeader.center.text == "Draft") == is_draft


def test_a_waterfall_says_that_its_axis_is_cut_and_widths_are_in_our_own_typeface():
    columns = Column("step", "Step"), Column("sum", "Sum", POUNDS)
    steps = Table.of("steps", "Steps", columns, {"step": ["Old", "Move", "New"], "sum": [900, 10, 910]}, total_rows=1)
    chart = Chart(steps, "Pounds", (Series("sum", Mark.BARS),), Layout.WATERFALL)
    book = load_workbook(BytesIO(workbook_bytes("Scheme", "Valuation", [Result("Moves", (chart,))])))
    assert "The axis doesn't start at nil." in [cell.value for cell in book["Moves"]["A"]]
    assert (book._fonts[0].name, book._fonts[0].sz) == ("Arial", 10)
