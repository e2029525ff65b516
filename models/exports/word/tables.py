"""Word tables that fit the page. A long one repeats its headings, and a wide one is set in parts."""

from collections.abc import Mapping, Sequence
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH

from models.exports.table_fit import Measured, column_widths, fitted_parts
from models.exports.word.markup import TWIPS_PER_POINT, border, element, layout_of, paragraph, run, shading
from models.exports.word.styles import CELL_PADDING, TABLE, TABLE_SIZE, TINT
from models.exports.workbook.styles import WHITE
from models.exports.workbook.text import one_line, text_width
from models.result import Figure, Table

_ROWS_KEPT_WHOLE = 12

# A colour, by a column's key and a row's place.
Fills = Mapping[tuple[str, int], str]


def word_tables(table: Table, ids: Mapping[str, str], width: float, fills: Fills) -> list[Any]:
    # `text_width` allows more than Word needs.
    _, parts = fitted_parts(
        table, width, [TABLE_SIZE], CELL_PADDING, lambda text, size: text_width(text, size, True) * 0.96
    )
    return [_part(table, columns, ids, column_widths(columns, width), fills) for columns in parts]


def figure_tiles(figures: Sequence[Figure], across: int, ids: Mapping[str, str], width: float) -> Any:
    rows = []
    for start in range(0, len(figures), across):
        cells = [
            _cell(
                width / across,
                TINT,
                paragraph(ids["Table Total"], run(figure.label)),
                paragraph(ids["Key Figure"], run(figure.in_words)),
                *[paragraph(ids["Report Note"], run(figure.detail))] * bool(figure.detail),
            )
            for figure in figures[start : start + across]
        ]
        cells += [_cell(width / across, "", paragraph(ids["Table Text"])) for _ in range(across - len(cells))]
        rows.append(element("tr", element("trPr", element("cantSplit")), *cells))
    made = _table("Key figures", ids, [width / across] * across, rows, has_headings=False)
    gaps = (border(side, WHITE, 36) for side in ("bottom", "insideH", "insideV"))
    made.tblPr.insert(2, element("tblBorders", *gaps))
    return made


def _part(table: Table, columns: list[Measured], ids: Mapping[str, str], widths: list[float], fills: Fills) -> Any:
    count, rows = len(table.frame), []
    for row in range(-1, count):
        is_total = row >= count - table.total_rows
        style = ids["Table Heading" if row < 0 else "Table Total" if is_total else "Table Text"]
        cells = []
        for column, width in zip(columns, widths, strict=True):
            words = paragraph(style, run(column.heading if row < 0 else column.cells[row]))
            if column.is_number:
                layout_of(words).alignment = WD_ALIGN_PARAGRAPH.RIGHT
            # A short table stays on one page, and a long one keeps its first and last rows together.
            if row < count - 1 and (count <= _ROWS_KEPT_WHOLE or not 0 < row < count - 3):
                layout_of(words).keep_with_next = True
            cells.append(_cell(width, TINT if is_total else fills.get((column.key, row), ""), words))
        settings = element("trPr", element("cantSplit"), *[element("tblHeader")] * (row < 0))
        rows.append(element("tr", settings, *cells))
    return _table(table.title, ids, widths, rows, has_headings=True)


def _cell(width: float, fill: str, *paragraphs: Any) -> Any:
    size = element("tcW", w=round(width * TWIPS_PER_POINT), type="dxa")
    return element("tc", element("tcPr", size, *([shading(fill)] if fill else [])), *paragraphs)


def _table(title: str, ids: Mapping[str, str], widths: list[float], rows: list[Any], *, has_headings: bool) -> Any:
    settings = element(
        "tblPr",
        element("tblStyle", val=ids[TABLE]),
        element("tblW", w=round(sum(widths) * TWIPS_PER_POINT), type="dxa"),
        element("tblLayout", type="fixed"),
        element("tblLook", val="0620" if has_headings else "0600", firstRow=int(has_headings), noHBand=1, noVBand=1),
        element("tblCaption", val=one_line(title)[:250]),
    )
    grid = element("tblGrid", *(element("gridCol", w=round(width * TWIPS_PER_POINT)) for width in widths))
    return element("tbl", settings, grid, *rows)
