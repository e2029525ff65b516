from datetime import date

import pytest

from models.errors import InputError
from models.files.sheets import UNCALCULATED, sheets_from_bytes

PAGE = """<html><head><style>td {color: red}</style></head><body><table>
<tr><th rowspan=2>id<th colspan=2>Date<br>of<th>Pension
<tr><th>birth<th>death
<tr><td><b>0</b>07</td><td>31/01/1950</td><td>&nbsp;</td><td x:num="1200.55">&pound;1,201</td></tr>
</table></body></html>"""

XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="Members"><Table>
<Row ss:Index="2"><Cell ss:MergeAcross="1"><Data ss:Type="String">007</Data></Cell>
<Cell><Data ss:Type="DateTime">1950-01-31T00:00:00.000</Data></Cell></Row>
<Row><Cell ss:Formula="=1"><Comment><Data>Ask</Data></Comment></Cell>
<Cell ss:Index="3"><Data ss:Type="Number">1.5</Data></Cell></Row></Table></Worksheet></Workbook>"""


def test_a_web_page_saved_as_a_workbook():
    assert sheets_from_bytes(PAGE.encode())[0].cells.tolist() == [
        ["id", "Date of", "", "Pension"],
        ["", "birth", "death", ""],
        ["007", "31/01/1950", "", 1200.55],
    ]


def test_excel_2003_xml():
    (sheet,) = sheets_from_bytes(XML.encode("utf-16"))
    assert sheet.name == "Members"
    assert sheet.cells.tolist() == [["", "", ""], ["007", "", date(1950, 1, 31)], [UNCALCULATED, "", 1.5]]


@pytest.mark.parametrize(
    ("text", "problem"),
    [(PAGE[:-40], "cut short"), (XML[:-40], "cut short"), ("<html><p>Sign in</p></html>", "not a workbook or")],
    ids=["page", "xml", "no table"],
)
def test_unusable_markup(text, problem):
    with pytest.raises(InputError, match=problem):
        sheets_from_bytes(text.encode())
