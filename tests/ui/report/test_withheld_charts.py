"""A chart in a trustees' file gives nothing away: it is the same whatever the withheld figure was."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from models.exports.workbook import workbook_bytes
from models.formats import COUNT, POUNDS
from models.result import Chart, Column, Layout, Mark, Result, Series, Shown, Table
from ui.report.front import Cover
from ui.report.layout import lay_out
from ui.report.pdf import pdf_bytes

pytestmark = pytest.mark.usefixtures("qapp")


def workbook(result):
    with ZipFile(BytesIO(workbook_bytes("Scheme", "Valuation", [result]))) as file:
        return {name: file.read(name) for name in file.namelist() if name.startswith("xl/")}


def report(result):
    content = pdf_bytes("Title", lay_out(Cover("Scheme", "Valuation"), [result]))
    return [page.get_contents().get_data() for page in PdfReader(BytesIO(content)).pages]


@pytest.mark.parametrize("export", [workbook, report])
@pytest.mark.parametrize("printed", [False, True], ids=["alone", "beside its table"])
@pytest.mark.parametrize(
    ("layout", "mark"), [(Layout.PLAIN, Mark.LINE), (Layout.STACKED, Mark.BARS), (Layout.PYRAMID, Mark.BARS)]
)
def test_a_figure_for_two_people_leaves_no_trace_but_one_for_three_is_drawn(export, printed, layout, mark):
    def exported(lives, pension):
        columns = [
            Column("age", "Age"),
            Column("lives", "Lives", COUNT, shown=Shown.TO_ACTUARY),
            Column("men", "Men", POUNDS, lives="lives"),
            Column("women", "Women", POUNDS),
        ]
        data = {"age": ["70s", "80s", "90s"], "lives": [40, 9, lives], "men": [800, 500, pension], "women": [7, 6, 5]}
        table = Table.of("pensions", "Pensions", columns, data)
        chart = Chart(table, "Pension", (Series("men", mark), Series("women", mark)), layout)
        return export(Result("Members", (chart, table) if printed else (chart,)))

    assert exported(2, 300) == exported(2, 9_000)
    assert exported(3, 300) != exported(3, 9_000)
