"""The document's named styles. A firm's template keeps those that it has, and is given the rest."""

from dataclasses import dataclass
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Pt, RGBColor

from models.exports.word.markup import border, element, shading
from models.exports.workbook.styles import GREY, NAVY, RED, RULE, TYPEFACE, WHITE

ACCENT, TINT = "0B66A3", "F1F5F9"
TABLE, TABLE_SIZE, CELL_PADDING = "Report Table", 8.5, 4


@dataclass(frozen=True)
class _Look:
    """Sizes are in points. `edge` is a border's side and colour."""

    size: float | None = None
    colour: str = ""
    bold: bool | None = None
    before: float = 0
    after: float = 6
    keep_with_next: bool = False
    level: int | None = None
    edge: tuple[str, str] | None = None
    fill: str = ""


_LOOKS = {
    "Body Text": _Look(),
    "Title": _Look(28, NAVY, True, after=10, edge=("bottom", ACCENT)),
    "Subtitle": _Look(15, GREY, after=10),
    "Heading 1": _Look(15, NAVY, True, 16, 7, True, 0, ("bottom", ACCENT)),
    "Heading 2": _Look(10.5, ACCENT, True, 8, 2, True, 1),
    "TOC Heading": _Look(15, NAVY, True, 0, 10, True, edge=("bottom", ACCENT)),
    "toc 1": _Look(after=7),
    "Caption": _Look(9.5, NAVY, True, 9, 4, True),
    "Header": _Look(8, GREY, after=0),
    "Footer": _Look(8, GREY, after=0),
    "Draft Mark": _Look(11, RED, True, after=2),
    "Key Figure": _Look(14, NAVY, True, after=3),
    "Table Text": _Look(TABLE_SIZE, before=2, after=2),
    "Table Heading": _Look(TABLE_SIZE, WHITE, True, 2, 2, True),
    "Table Total": _Look(TABLE_SIZE, bold=True, before=2, after=2),
    "Report Note": _Look(8.5, GREY, before=3, after=4),
    "Report Warning": _Look(9, "5F4200", before=4, edge=("left", "E69F00"), fill="FFF6E0"),
    "Commentary": _Look(edge=("left", ACCENT)),
    "Line to Sign": _Look(before=20, after=0),
}


def style_ids(document: Document, width: float, *, is_firms: bool) -> dict[str, str]:
    """Makes sure of each style, and returns its id by its name. `width` is that of the text, in points."""
    styles: Any = document.styles
    if not is_firms:
        for style in [each for each in styles.element.style_lst if not each.default]:
            style.delete()
        styles["Normal"].font.name, styles["Normal"].font.size = TYPEFACE, Pt(9.5)
        for language in styles.element.xpath("//w:lang"):
            language.getparent().replace(language, element("lang", val="en-GB"))
    ids = {(each.name_val or "").casefold(): each.styleId for each in styles.element.style_lst}
    for name, look in _LOOKS.items():
        if name.casefold() not in ids:
            ids[name.casefold()] = _add(styles, name, look, width, is_firms=is_firms)
    if TABLE.casefold() not in ids:
        ids[TABLE.casefold()] = _add_table_style(styles, is_firms=is_firms)
    return {name: ids[name.casefold()] for name in (*_LOOKS, TABLE)}


def _add(styles: Any, name: str, look: _Look, width: float, *, is_firms: bool) -> str:
    is_words_own = name.startswith(("Body", "Title", "Subtitle", "Head", "Foot", "TOC", "toc", "Caption"))
    style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=is_words_own)
    style.base_style, style.quick_style = styles.default(WD_STYLE_TYPE.PARAGRAPH), True
    style.font.size, style.font.bold = look.size and Pt(look.size), look.bold
    # Our blues would clash with a firm's own colours.
    if look.colour and not (is_firms and look.colour in (NAVY, ACCENT, WHITE)):
        style.font.color.rgb = RGBColor.from_string(look.colour)
    settings, layout = style.element.get_or_add_pPr(), style.paragraph_format
    if look.edge:
        side, colour = look.edge
        colour = GREY if is_firms and colour == ACCENT else colour
        settings.append(element("pBdr", border(side, colour, *((18, 6) if side == "left" else (8, 2)))))
        layout.left_indent = Pt(8) if side == "left" else None
    if look.fill:
        settings.insert(1, shading(look.fill))
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before), Pt(look.after), 1.05
    layout.keep_with_next, layout.widow_control = look.keep_with_next, True
    if name in ("Header", "Footer", "toc 1"):
        leader = WD_TAB_LEADER.DOTS if name == "toc 1" else WD_TAB_LEADER.SPACES
        layout.tab_stops.add_tab_stop(Pt(width), WD_TAB_ALIGNMENT.RIGHT, leader)
    elif name == "Line to Sign":
        layout.tab_stops.add_tab_stop(Pt(width * 0.27))
        layout.tab_stops.add_tab_stop(Pt(width * 0.8), leader=WD_TAB_LEADER.LINES)
    if look.level is not None:
        settings.append(element("outlineLvl", val=look.level))
    return str(style.style_id)


def _add_table_style(styles: Any, *, is_firms: bool) -> str:
    style = styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    padding = (element(side, w=CELL_PADDING * 20, type="dxa") for side in ("left", "right"))
    rules = element("tblBorders", border("bottom", RULE), border("insideH", RULE))
    style.element.append(element("tblPr", rules, element("tblCellMar", *padding)))
    heading = element("tcPr", shading(RULE if is_firms else NAVY))
    style.element.append(element("tblStylePr", heading, type="firstRow"))
    return str(style.style_id)
