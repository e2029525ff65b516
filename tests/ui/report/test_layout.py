import io
import math

import pytest
from pypdf import PdfReader

from models.analyses.narrative import Blank, Commentary
from models.exports.cover import Cover
from models.formats import COUNT, POUNDS
from models.result import Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from ui.report.axes import number_scale
from ui.report.layout import lay_out
from ui.report.pdf import pdf_bytes
from ui.report.text import BODY, width_of, wrapped

pytestmark = pytest.mark.usefixtures("qapp")


def pages_of(*results):
    content = pdf_bytes("Title", lay_out(Cover("Scheme", "Valuation"), results))
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def test_a_long_wide_table_repeats_its_headings_and_loses_nothing():
    columns = [Column("name", "Heading"), *(Column(f"c{n}", f"Amount {n}", POUNDS) for n in range(14))]
    rows = [{"name": f"Row {r}", **{f"c{n}": 10**8 + 1000 * r + n for n in range(14)}} for r in range(70)]
    pages = pages_of(Result("Wide", (Table.of("t", "Many", columns, rows),)))[2:]
    assert len(pages) > 2
    assert all("Heading" in page and "Table 1.1: Many" in page for page in pages)
    assert all(f"£100,{r:03},{n:03}" in "".join(pages) for r in range(70) for n in range(14))


def test_the_contents_give_each_sections_page():
    table = Table.of("t", "Rows", [Column("n", "N", COUNT)], {"n": range(60)})
    pages = pages_of(Result("First", (table,)), Result("Empty"), Result("Second", (table,)))
    start = next(number for number, page in enumerate(pages[2:], 3) if "Second" in page)
    assert f"Second {start}" in pages[1]
    assert "Empty" not in pages[1]
    assert f"Page {start} of {len(pages)}" in pages[start - 1]


def test_thin_cells_and_hidden_columns_stay_out_and_markup_stays_text():
    columns = [
        *(Column("group", "Group"), Column("lives", "Lives", COUNT), Column("sum", "Sum", POUNDS, lives="lives")),
        Column("id", "Id", shown=Shown.TO_ACTUARY),
    ]
    data = {"group": ["<i>A</i>", "B"], "lives": [1, 50], "sum": [12345, 98765], "id": ["X991", "X992"]}
    page = pages_of(Result("Thin", (Table.of("t", "Sums", columns, data),)))[2]
    assert [words in page for words in ("<i>A</i>", "98,765", "12,345", "X99")] == [True, True, False, False]


@pytest.mark.parametrize("layout", Layout)
@pytest.mark.parametrize("values", [[], [5], [0, 0], [math.nan, math.nan], [3, math.nan, -2, math.inf], [*range(30)]])
def test_every_layout_draws_awkward_figures(layout, values):
    columns = [Column(key, key.upper(), COUNT) for key in "xyab"]
    places = range(len(values))
    table = Table.of("c", "Shape", columns, {"x": places, "y": places, "a": values, "b": values[::-1]})
    for mark in Mark if layout is Layout.PLAIN else [Mark.BARS]:
        series = (Series("a", mark, interval=("a", "b")), Series("b", mark))
        page = pages_of(Result("Charts", (Chart(table, "Up", series, layout, log_scale=mark is Mark.LINE),)))[2]
        assert "Chart 1.1: Shape" in page
        if mark is not Mark.LINE:
            assert ("nothing to draw" in page) == (not any(map(math.isfinite, values)))


def test_ticks_are_round_and_large_sums_are_in_millions():
    assert list(number_scale("", POUNDS, -3e6, 21e6).ticks.values()) == ["£0m", "£5m", "£10m", "£15m", "£20m"]


def test_wrapping_keeps_every_letter_within_the_room():
    text = f"A few words and {'x' * 200} more"
    lines = wrapped(text, BODY, 90)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(width_of(line, BODY) for line in lines) <= 90.5


def test_appendices_follow_the_sections_with_letters_and_short_sections_share_a_page():
    results = [
        Result(title, notes=(Note("Words."),), is_appendix=title == "Extra")
        for title in ("One", "Extra", "Two", "Three")
    ]
    _, _, summary, main, appendix = pages_of(*results)
    assert "1 One Words." in summary
    assert "2 Two Words. 3 Three" in main
    assert "Appendix A Extra" in appendix


def test_a_heading_goes_over_the_page_with_what_it_heads_and_lines_to_sign_stay_together():
    for lines in range(46, 58):
        words = Commentary("\n".join(["<b>Mine</b>"] * lines), heading="My view")
        pages = pages_of(Result("One", notes=(words,)), Result("Signing", notes=(Blank("Signed"), Blank("Date"))))[2:]
        assert "".join(pages).count("<b>Mine</b>") == lines
        assert "Signing Signed Date" in pages[-1]


@pytest.mark.parametrize("is_draft", [True, False])
def test_a_draft_says_so_on_each_page(is_draft):
    pages = lay_out(Cover("Scheme", "Valuation", is_draft=is_draft), [Result("One", notes=(Note("Words."),))])
    assert ["Draft" in page.words for page in pages] == [is_draft] * 3


def test_bookmarks_and_the_contents_lead_to_each_section_and_the_pages_are_the_same_each_time():
    table = Table.of("t", "Rows", [Column("n", "N", COUNT)], {"n": range(60)})
    results = [Result("First", (table,)), Result("Second", (table,)), Result("Extra", (table,), is_appendix=True)]
    pdf, again = (PdfReader(io.BytesIO(pdf_bytes("T", lay_out(Cover("S", "V"), results)))) for _ in range(2))
    assert [mark.title for mark in pdf.outline] == ["Contents", "1. First", "2. Second", "Appendix A: Extra"]
    for result, mark, link in zip(results, pdf.outline[1:], pdf.pages[1].annotations, strict=True):
        page = pdf.pages[pdf.get_destination_page_number(mark)]
        assert result.title in page.extract_text()
        assert link.get_object()["/Dest"][0] == page.indirect_reference
    first, second = ([page.get_contents().get_data() for page in each.pages] for each in (pdf, again))
    assert first == second


def test_lines_to_sign_stay_with_what_is_signed():
    signing = Result("Signing", notes=(Commentary("I certify."), Blank("Signed"), Blank("Date")))
    for lines in (40, 47, 50):
        first = Result("One", notes=(Note("Words."),))
        results = [first, Result("Two", notes=(Commentary("Mine\n" * lines),)), signing]
        assert {"Signing", "I certify.", "Date"} <= set(lay_out(Cover("S", "V"), results)[-1].words)
