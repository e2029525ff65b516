import math
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from docx.shared import Mm, Pt

from models.analyses.narrative import Answer, Blank, Commentary
from models.errors import InputError
from models.exports.cover import Cover
from models.exports.word import word_bytes
from models.exports.word.markup import element, field, field_end, field_start
from models.files.word_template import fields_in
from models.formats import COUNT, POUNDS
from models.result import Chart, Column, Layout, Mark, Result, Series, Shown, Table

COLUMNS = [
    *(Column("group", "Group"), Column("sum", "Sum", POUNDS, lives="lives"), Column("lives", "Lives", COUNT)),
    Column("id", "Id", shown=Shown.TO_ACTUARY),
]
DATA = {"group": ["<w:p>A&", "B"], "lives": [1, 50], "sum": [612345, 98765], "id": ["X991", "X992"]}
SUMS = Table.of("t", "Sums", COLUMNS, DATA)
NOTES = Answer("Yes.", heading="Is it?"), Commentary("{ DDE x }\x00\n\n<b>Two</b>", heading="My view"), Blank("Signed")
RESULTS = [
    Result("Extra", (SUMS,), is_appendix=True),
    Result("Main", (SUMS, Chart(SUMS, "Pounds", (Series("sum", Mark.BARS),)), SUMS), notes=NOTES),
]


def written(template=None, **cover):
    return docx.Document(BytesIO(word_bytes(Cover("Scheme", "Valuation", **cover), RESULTS, template)))


def in_style(document, name):
    return [each.text for each in document.paragraphs if each.style.name == name]


def saved(document, old=b"", new=b""):
    document.save(first := BytesIO())
    with ZipFile(first) as source, ZipFile(second := BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return second.getvalue()


def test_it_has_real_headings_captions_contents_and_tables():
    document = written()
    body = document.element.body
    assert in_style(document, "Heading 1") == ["1. Main", "Appendix A: Extra"]
    assert in_style(document, "toc 1") == ["1. Main\t", "Appendix A: Extra\t"]
    assert body.xpath("//w:hyperlink/@w:anchor") == body.xpath("//w:bookmarkStart/@w:name")
    assert in_style(document, "Caption") == [f"{n}: Sums" for n in ("Table 1.1", "Chart 1.1", "Table 1.2", "Table A.1")]
    assert [code.split()[0] for code in fields_in(body)] == ["PAGEREF"] * 2 + ["TOC"] + ["SEQ"] * 4
    assert [each[0].tag[-7:] for each in body.xpath("//*[@Requires='w15']")] == ["fldChar", "strText", *["fldChar"] * 2]
    assert document.settings.element.xpath("w:updateFields/@w:val") == ["true"]
    assert len(body.xpath("//w:tr[1]//w:tblHeader")) == len(document.tables) == 3
    assert document.tables[0].cell(1, 0).text == "<w:p>A&"
    assert in_style(document, "Commentary") == ["{ DDE x } ", "<b>Two</b>"]
    assert body.xpath("//wp:docPr/@descr") == ["Chart: Sums. Pounds, by Group. It shows: Sum."]


def test_what_is_withheld_is_in_no_part_of_the_file():
    with ZipFile(BytesIO(word_bytes(Cover("Scheme", "Valuation"), RESULTS))) as archive:
        everything = b"".join(map(archive.read, archive.namelist()))
    assert b"98,765" in everything
    assert [secret for secret in (b"612345", b"612,345", b"X99") if secret in everything] == []


@pytest.mark.parametrize("is_draft", [True, False])
def test_a_draft_says_so_in_every_header(is_draft):
    section = written(is_draft=is_draft).sections[0]
    for header in (section.header, section.first_page_header):
        assert ("Draft" in [each.text for each in header.paragraphs]) == is_draft


def test_every_layout_takes_awkward_figures():
    charts = []
    for values in ([], [5], [0, 0], [math.nan] * 2, [3, math.nan, -2, 8]):
        places = range(len(values))
        data = {"x": places, "y": places, "name": places, "a": values, "b": values[::-1]}
        table = Table.of("c", "Shape", [Column(key, key, COUNT) for key in data], data)
        both = Series("a", Mark.BARS), Series("b", Mark.BARS)
        charts += [Chart(table, "Up", both[: 1 + each.is_sideways], each) for each in Layout]
    document = docx.Document(BytesIO(word_bytes(Cover("Scheme", ""), [Result("Charts", tuple(charts))])))
    assert len(in_style(document, "Caption")) == len(charts)


def test_a_template_gives_its_styles_page_and_margins_but_not_its_text():
    firms = docx.Document()
    firms.styles["Heading 1"].font.size = Pt(31)
    firms.sections[0].left_margin = Mm(40)
    firms.sections[0].header.paragraphs[0].text = "Oak & Ash"
    firms.sections[0].footer.paragraphs[0]._p.extend(field("PAGE"))
    firms.add_paragraph("Another client's report")
    firms.add_section()
    document = written(saved(firms, b"document.main+xml", b"template.main+xml"), is_draft=True)
    (section,) = document.sections
    assert (document.styles["Heading 1"].font.size.pt, round(section.left_margin.mm)) == (31, 40)
    assert [each.text for each in section.header.paragraphs] == ["Draft", "Oak & Ash"]
    assert list(fields_in(section.footer._element)) == ["PAGE"]
    assert "Another client" not in document.element.xml


def in_header(*runs):
    return lambda firms: firms.sections[0].header.paragraphs[0]._p.extend(runs)


def split_field():
    start, first, separate = field_start("x")
    second = field_start("x")[1]
    first[0].text, second[0].text = "INCLUDE", "TEXT a.docx"
    return start, first, second, separate, field_end()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (in_header(*split_field()), "field, INCLUDETEXT,"),
        (in_header(*field_start("IF 1 = 1")[:2], *field("DDEAUTO a b"), field_end()), "field, DDEAUTO,"),
        (in_header(element("fldSimple", instr="includePicture a.png")), "field, INCLUDEPICTURE,"),
        (in_header(element("r", element("object"))), "embedded object"),
        (lambda firms: firms.part.relate_to("logo.png", "a/image", is_external=True), 'links to "logo.png"'),
        (lambda firms: setattr(firms.sections[0], "left_margin", Mm(120)), "too narrow"),
    ],
)
def test_a_template_that_is_more_than_layout_is_refused_with_the_reason(change, reason):
    change(firms := docx.Document())
    with pytest.raises(InputError, match=f"template: .*{reason}"):
        written(saved(firms))


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (b"document.main+xml", b"document.macroEnabled.main+xml", "macros"),
        (b"<w:document ", b"<!DOCTYPE a><w:document ", "damaged"),
        (b"</w:styles>", b"", "damaged"),
        (b'Target="styles.xml"', b'Target="gone.xml"', "damaged"),
    ],
)
def test_a_broken_template_is_refused(old, new, reason):
    with pytest.raises(InputError, match=reason):
        written(saved(docx.Document(), old, new))
