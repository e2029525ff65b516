"""What people add to a workbook's cells besides values: comments, words in formats, and lines through the text."""

import posixpath
import re
from xml.etree import ElementTree

from models.files.sheets.package import Package

_STYLES = "xl/styles.xml"
_MOST_COMMENTS = 100


def comments_on(package: Package, sheet: str) -> list[str]:
    folder, file = posixpath.split(sheet)
    if f"{folder}/_rels/{file}.rels" not in package:
        return []
    parts = [
        part for part in package.links(sheet).values() if re.search(r"(?<!threaded)comments?\d*\.xml$", part, re.I)
    ]
    roots = (ElementTree.fromstring(package.read(part)) for part in parts if part in package)
    comments = [each for root in roots for each in root.iterfind(".//{*}comment")][:_MOST_COMMENTS]
    return ["".join(text.text or "" for text in each.iterfind(".//{*}t")) for each in comments]


def words_in_formats(package: Package) -> list[str]:
    """A number format can show words that are not in the cell, as in `£0.00 "/mth"`."""
    if _STYLES not in package:
        return []
    formats = ElementTree.fromstring(package.read(_STYLES)).iterfind("{*}numFmts/{*}numFmt")
    quoted = (" ".join(re.findall(r'"([^"]*)"', each.get("formatCode", ""))) for each in formats)
    return [text for text in quoted if re.search(r"[a-z]{2}", text, re.I)]


def struck_styles(package: Package) -> re.Pattern[bytes] | None:
    """Finds, in a sheet's XML, the start of each cell whose style has a line through it."""
    if _STYLES not in package or b"strike" not in (xml := package.read(_STYLES)):
        return None
    root = ElementTree.fromstring(xml)
    strikes = (font.find("{*}strike") for font in root.iterfind("{*}fonts/{*}font"))
    fonts = {str(n) for n, each in enumerate(strikes) if each is not None and each.get("val", "1") in ("1", "true")}
    styles = [str(n) for n, each in enumerate(root.iterfind("{*}cellXfs/{*}xf")) if each.get("fontId") in fonts]
    return re.compile(rf"""<c\s[^>]*?\bs=["'](?:{"|".join(styles)})["']""".encode()) if styles else None
