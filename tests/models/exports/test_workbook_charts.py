from datetime import date
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from models.exports.workbook import workbook_bytes
from models.formats import COUNT, DATE, MILLIONS, POUNDS, TEXT, WHOLE
from models.result import Chart, Column, Layout, Mark, Result, Series, Table


def figures(x=(60, 70, 80), x_format=WHOLE, y_format=COUNT, total_rows=0, **values):
    values = values or {"a": [10, 20, 30], "b": [11, None, 33], "low": [8, 15, 29], "high": [13, 26, 31]}
    columns = [Column("x", "Age", x_format), *(Column(key, key.upper(), y_format) for key in values)]
    return Table.of("figures", "Figures", columns, {"x": x, **values}, total_rows=total_rows)


class Exported:
    def __init__(self, *blocks):
        file = BytesIO(workbook_bytes("Acme", "2025", [Result("Bob's charts", blocks)]))
        self.book = load_workbook(file)
        parts = [part for part in ZipFile(file).namelist() if part.startswith("xl/charts/")]
        self.charts = [ElementTree.fromstring(ZipFile(file).read(part)) for part in parts]

    def all(self, path):
        return self.charts[0].findall(".//" + "/".join(f"{{*}}{step}" for step in path.split("/")))

    def settings(self, path):
        return [element.get("val") for element in self.all(path)]

    def cells(self, path):
        """What the references at `path` point to."""
        references = [element.text.rsplit("!") for element in self.all(f"{path}/*/f")]
        sheets = [(self.book[name.strip("'").replace("''", "'")], area) for name, area in references]
        return [[cell.value for (cell,) in sheet[area]] for sheet, area in sheets]


@pytest.mark.parametrize("layout", [Layout.PLAIN, Layout.STACKED])
@pytest.mark.parametrize("first", Mark)
@pytest.mark.parametrize(("x", "x_format"), [((60, 70, 80), WHOLE), (list("pqr"), TEXT)])
def test_every_mixture_is_one_chart_on_one_pair_of_visible_axes(layout, first, x, x_format):
    made = Exported(Chart(figures(x, x_format), "Deaths", (Series("a", first), Series("b")), layout))
    on_scale = first is not Mark.BARS and x_format is WHOLE
    assert bool(made.all("scatterChart")) == on_scale != bool(made.all("barChart") or made.all("lineChart"))
    assert made.cells("yVal" if on_scale else "val") == [[10, 20, 30], [11, None, 33]]
    assert made.cells("xVal" if on_scale else "cat") == [list(x)] * 2
    assert made.settings("delete") == ["0", "0"]
    assert set(made.settings("crossAx")) == set(made.settings("axId"))
    assert made.settings("ser/idx") == made.settings("ser/order") == ["0", "1"]
    assert set(made.settings("overlay")) == set(made.settings("ser/smooth")) == {"0"}
    assert {text.text for text in made.all("t")} == {"Figures", "Age", "Deaths"}
    assert made.settings("ser/spPr/*/srgbClr") + made.settings("ser/spPr/ln/*/srgbClr") == (
        ["E69F00"] if first is Mark.POINTS else ["0072B2", "E69F00"]
    )


def test_a_printed_table_is_drawn_where_it_stands_without_its_total():
    table = figures(["p", "q", "Total"], TEXT, total_rows=1, a=[1, 2, 3])
    made = Exported(Chart(table, "Lives", (Series("a", Mark.BARS),)), table)
    assert made.book.sheetnames == ["Bob's charts"]
    assert made.cells("val") == [[1, 2]]


def test_a_table_interrupted_by_headings_is_drawn_from_a_copy():
    table = figures(range(120), a=range(120))
    made = Exported(table, Chart(table, "Lives", (Series("a"),)))
    assert made.book.sheetnames[-1] == "Chart data"
    assert made.cells("yVal") == [list(range(120))]


def test_error_bars_reach_the_limits():
    made = Exported(Chart(figures(), "A/E", (Series("a", Mark.POINTS, interval=("low", "high")),)))
    assert (made.cells("minus"), made.cells("plus")) == ([[2, 5, 1]], [[3, 6, 1]])
    assert [part.tag.split("}")[1] for part in made.all("errBars")[0]][-3:] == ["plus", "minus", "spPr"]
    assert float(made.settings("scaling/min")[1]) <= 8 < 31 <= float(made.settings("scaling/max")[1])


def test_a_line_has_its_limits_as_lines():
    made = Exported(Chart(figures(), "A/E", (Series("a", interval=("low", "high")),)))
    assert made.cells("yVal") == [[10, 20, 30], [8, 15, 29], [13, 26, 31]]


def test_a_pyramid_shows_no_minus_signs():
    bars = (Series("a", Mark.BARS), Series("low", Mark.BARS))
    made = Exported(Chart(figures(list("pqr"), TEXT), "Members", bars, Layout.PYRAMID))
    assert made.cells("val") == [[-10, -20, -30], [8, 15, 29]]
    assert made.settings("barDir") + made.settings("scaling/min") + made.settings("scaling/max") == ["bar", "-30", "30"]
    assert made.all("valAx/numFmt")[0].get("formatCode") == "#,##0;#,##0"


def test_the_scale_has_room_for_the_whole_stack():
    bars = (Series("a", Mark.BARS), Series("high", Mark.BARS))
    made = Exported(Chart(figures(), "Pounds", bars, Layout.STACKED))
    assert made.settings("grouping") + made.settings("scaling/min") + made.settings("scaling/max") == [
        *("stacked", "0", "70")
    ]


def test_a_log_scale_leaves_out_nil():
    made = Exported(Chart(figures(a=[0, 0.002, 0.4]), "Rate", (Series("a"),), log_scale=True))
    assert made.cells("yVal") == [[None, 0.002, 0.4]]
    assert (made.settings("logBase"), made.settings("scaling/min")[1]) == (["10"], "0.001")


@pytest.mark.parametrize(
    ("kind", "top", "code"),
    [(MILLIONS, 150_000, '"£"#,##0.00,,"m"'), (POUNDS, 9e7, '"£"#,##0,,"m"'), (POUNDS, 9000, '"£"#,##0')],
)
def test_ticks_are_labelled_exactly(kind, top, code):
    made = Exported(Chart(figures(y_format=kind, a=[0, 1, top]), "Pounds", (Series("a", Mark.BARS),)))
    assert made.all("valAx/numFmt")[0].get("formatCode") == f"{code};-{code}"


def test_dates_run_along_a_scale():
    days = [date(2000, 1, 1), date(2001, 1, 1), date(2020, 1, 1)]
    made = Exported(Chart(figures(days, DATE), "Years", (Series("a"),)))
    assert made.settings("scaling/min")[0] == "36526"
    assert [day.date() for day in made.cells("xVal")[0]] == days


@pytest.mark.parametrize("table", [figures([], a=[]), figures(a=[None] * 3)])
def test_a_chart_of_nothing_says_so(table):
    made = Exported(Chart(table, "Deaths", (Series("a"),)))
    assert not made.charts
    assert ("There is nothing to draw.",) in made.book.active.iter_rows(max_col=1, values_only=True)


def test_no_page_break_cuts_a_chart():
    chart = Chart(figures(), "Deaths", (Series("a"),))
    sheet = Exported(figures(range(12), a=range(12)), *[chart] * 5).book.active
    breaks = [page.id for page in sheet.row_breaks.brk]
    spans = [(drawn.anchor._from.row, drawn.anchor.to.row) for drawn in sheet._charts]
    assert (len(spans), len(breaks)) == (5, 2)
    assert not [row for row in breaks for top, bottom in spans if top < row <= bottom]


def test_a_tornado_runs_sideways_from_nil():
    bars = (Series("a", Mark.BARS), Series("low", Mark.BARS))
    made = Exported(Chart(figures(list("pqr"), TEXT), "Change", bars, Layout.TORNADO))
    assert made.cells("val") == [[10, 20, 30], [8, 15, 29]]
    assert made.settings("barDir") + made.settings("grouping") + made.settings("overlap") == ["bar", "clustered", "100"]
