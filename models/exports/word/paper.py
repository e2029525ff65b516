"""The empty document, ours or the firm's, with its headers and footers."""

from copy import deepcopy
from io import BytesIO
from typing import Any

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from models.errors import InputError
from models.exports.cover import Cover
from models.exports.draft import DRAFT
from models.exports.word.markup import element, field, layout_of, paragraph, run, tab
from models.exports.word.styles import style_ids
from models.exports.workbook.text import one_line
from models.files.word_template import DAMAGED, as_document, fields_in

_NARROWEST = 280
# What a document's layout rests on. The rest belongs to the template's own text, which is left out.
_KEPT = {"styles", "numbering", "settings", "theme", "fontTable", "header", "footer", "footnotes", "endnotes"}
_PROPERTIES = {"core-properties", "extended-properties", "custom-properties"}
# The settings that the file format puts after updateFields.
_LATER_SETTINGS = (
    "hdrShapeDefaults footnotePr endnotePr compat docVars rsids mathPr attachedSchema themeFontLang clrSchemeMapping "
    "shapeDefaults decimalSymbol listSeparator docId chartTrackingRefBased"
)


class Paper:
    """`width` is that of the text, in points, and `ids` gives each style's id by its name."""

    def __init__(self, cover: Cover, template: bytes | None) -> None:
        try:
            self.document = _our_own() if template is None else docx.Document(BytesIO(as_document(template)))
            _empty(self.document)
            self.width = _text_width(self.document.sections[0])
            self.ids = style_ids(self.document, self.width, is_firms=template is not None)
            self._add_margins(cover, is_firms=template is not None)
            self._describe(cover)
        except InputError:
            raise
        except Exception as error:  # python-docx has no error of its own for a part that it can't follow
            if template is None:
                raise
            raise InputError(DAMAGED) from error

    def add(self, made: Any) -> Any:
        self.document.element.body.sectPr.addprevious(made)
        return made

    def write(self, style: str, *runs: Any) -> Any:
        return self.add(paragraph(self.ids[style], *runs))

    def _add_margins(self, cover: Cover, *, is_firms: bool) -> None:
        section: Any = self.document.sections[0]
        pages = [(section.header, section.footer)]
        if self.document.settings.odd_and_even_pages_header_footer:
            pages.append((section.even_page_header, section.even_page_footer))
        for header, footer in pages:
            if not is_firms:
                _add_line(header, paragraph(self.ids["Header"], run(cover.scheme), tab(), run(cover.subtitle)))
            if not any(code.split()[0] == "PAGE" for part in (header, footer) for code in fields_in(part._element)):
                number = [run("Page "), *field("PAGE"), run(" of "), *field("NUMPAGES")]
                line = paragraph(self.ids["Footer"], *([] if is_firms else [run(cover.firm), tab()]), *number)
                layout_of(line).alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_firms else None
                _add_line(footer, line)
        headers = [header for header, _ in pages]
        if section.different_first_page_header_footer:
            headers.append(section.first_page_header)
        for header in headers if cover.is_draft else []:
            mark = paragraph(self.ids["Draft Mark"], run(DRAFT))
            layout_of(mark).alignment = WD_ALIGN_PARAGRAPH.CENTER
            header._element.insert(0, mark)

    def _describe(self, cover: Cover) -> None:
        about = self.document.core_properties
        about._element.clear()
        about.title, about.author = one_line(cover.title)[:255], one_line(cover.prepared_by or cover.firm)[:255]
        # Only Word knows where its pages break, so it is asked to number the contents.
        settings = self.document.settings.element
        for old in settings.xpath("w:updateFields | w:trackRevisions"):
            settings.remove(old)
        later = (place for place, each in enumerate(settings) if each.tag.split("}")[-1] in _LATER_SETTINGS.split())
        settings.insert(next(later, len(settings)), element("updateFields", val="true"))


def _our_own() -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Pt(56)
    section.top_margin, section.bottom_margin = Pt(68), Pt(62)
    section.header_distance = section.footer_distance = Pt(28)
    section.different_first_page_header_footer = True
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    # Its lists name styles that are about to go.
    for name in document.part.numbering_part.element.xpath("//w:pStyle"):
        name.getparent().remove(name)
    return document


def _empty(document: Document) -> None:
    """Leaves the last section's page set-up, with the headers and footers that it took from earlier ones."""
    body = document.element.body
    last = body.get_or_add_sectPr()
    for earlier in reversed(body.xpath("w:p//w:headerReference | w:p//w:footerReference")):
        if not any(each.tag == earlier.tag and each.get(qn("w:type")) == earlier.get(qn("w:type")) for each in last):
            last.insert(0, deepcopy(earlier))
    body.clear_content()
    for links, kept in ((document.part.rels, _KEPT), (document.part.package.rels, {"officeDocument", *_PROPERTIES})):
        for key in [key for key, link in links.items() if link.reltype.rsplit("/")[-1] not in kept]:
            del links[key]
    for background in document.element.xpath("w:background[*]"):  # its picture has just gone
        document.element.remove(background)


def _text_width(section: Any) -> float:
    section.page_width, section.page_height = section.page_width or Mm(210), section.page_height or Mm(297)
    margins = (Pt(72) if margin is None else margin for margin in (section.left_margin, section.right_margin))
    width = (section.page_width - sum(margins) - (section.gutter or 0)) / Pt(1)
    if width < _NARROWEST or section._sectPr.xpath("w:cols[@w:num > 1]"):
        raise InputError("Its text is too narrow for the tables. Give it one column, at least 10 cm wide.")
    return float(width)


def _add_line(margin: Any, line: Any) -> None:
    """In place of the empty paragraph that a new header or footer has."""
    if len(margin._element) == 1 and not margin._element.xpath(".//w:r | .//w:pBdr"):
        margin._element.remove(margin._element[0])
    margin._element.append(line)
