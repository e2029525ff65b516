"""Makes text fit for a workbook, and measures it: Excel sizes nothing for itself in a file written for it."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

_NOT_IN_XML = re.compile("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LONGEST_SHEET_NAME = 31

# Letters grouped by their width in Arial, as a share of the font's size, rounded up.
_WIDTHS = {
    letter: width
    for letters, width in (
        ("ijl'’|", 0.23),
        (" ftI.,:;/![]", 0.28),
        ('r-()"*', 0.36),
        ("cksvxyzJ", 0.5),
        ("abdeghnopquL0123456789£–_?#$", 0.56),
        ("FTZ+=<>−×", 0.62),
        ("ABEKPSVXY&", 0.67),
        ("wCDGHNOQRU", 0.76),
        ("mM%", 0.88),
    )
    for letter in letters
}
# Excel rounds each letter to whole pixels, so text runs wider on some screens than on paper.
_ALLOWANCE = 1.06


def clean(text: str) -> str:
    """With a space for each character that a workbook can't hold."""
    return _NOT_IN_XML.sub(" ", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return " ".join(clean(text).split())


def footer_text(text: str, longest: int) -> str:
    """Escaped, and cut short because Excel rejects a footer of over 255 characters."""
    text = one_line(text)
    while len(text) + text.count("&") > longest:
        text = text[:-2] + "…"
    return text.replace("&", "&&")


def sheet_names(titles: Iterable[str], reserved: Iterable[str]) -> list[str]:
    """A legal and different name for each title."""
    taken = {"history", *(name.lower() for name in reserved)}
    names = []
    for title in titles:
        stem = one_line(re.sub(r"[\[\]:*?/\\]|[^\x00-\uffff]", " ", title)).strip("' ") or "Sheet"
        name, copy = stem[:_LONGEST_SHEET_NAME].rstrip("' "), 1
        while name.lower() in taken:
            copy += 1
            ending = f" ({copy})"
            name = stem[: _LONGEST_SHEET_NAME - len(ending)].rstrip() + ending
        taken.add(name.lower())
        names.append(name)
    return names


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, bold: bool) -> float:
    """In points."""
    return sum(_WIDTHS.get(letter, 1.02) for letter in text) * size * _ALLOWANCE * (1.08 if bold else 1)


def line_count(text: str, width: float, size: float, bold: bool) -> int:
    """How many lines `text` takes when wrapped to `width` points."""
    space = text_width(" ", size, bold)
    lines = 0
    for paragraph in text.split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            length = text_width(word, size, bold)
            if used + space + length <= width:
                used += space + length
            else:
                taken = max(1, math.ceil(length / width))
                lines += taken
                used = length - (taken - 1) * width
    return lines
