"""The pieces of a Word document that python-docx has no call for. Words only ever go in as text."""

from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

from models.exports.workbook.text import clean

TWIPS_PER_POINT = 20
_IF_WORD = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)


def element(tag: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()})
    made.extend(children)
    return made


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour)


def border(side: str, colour: str, eighths: int = 4, space: int = 0) -> Any:
    return element(side, val="single", sz=eighths, space=space, color=colour)


def run(text: str) -> Any:
    made = element("r")
    made.text = clean(text)
    return made


def tab() -> Any:
    return element("r", element("tab"))


def paragraph(style_id: str, *runs: Any) -> Any:
    return element("p", element("pPr", element("pStyle", val=style_id)), *runs)


def layout_of(made: Any) -> Any:
    """Its settings, which python-docx keeps in the order that Word needs."""
    return Paragraph(made, None).paragraph_format  # type: ignore[arg-type]


def field_start(instruction: str) -> list[Any]:
    code = element("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    return [_field_mark("begin"), element("r", code), _field_mark("separate")]


def field_end() -> Any:
    return _field_mark("end")


def field(instruction: str, shown: str = "") -> list[Any]:
    return [*field_start(instruction), run(shown), field_end()]


def only_in_word(made: Any) -> Any:
    """A run that is empty to any reader but Word 2013 or later."""
    either = parse_xml(_IF_WORD)
    either[0].extend(list(made))
    return element("r", either)


def _field_mark(kind: str) -> Any:
    return element("r", element("fldChar", fldCharType=kind))
