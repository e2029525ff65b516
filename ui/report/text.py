"""The report's type: its styles, and measuring and wrapping words. All sizes are in points."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF

from resources import FOLDER

INK, MUTED, NAVY, ACCENT, RULE, TINT = "#1c2733", "#586574", "#12344f", "#0b66a3", "#d5dce4", "#f1f5f9"
# Qt's pixel sizes are whole numbers, so type is set this much larger and scaled down.
MAGNIFIED = 20
_STAND_INS = ("Calibri", "Carlito", "Arial", "Liberation Sans")  # the nearest in width first
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Style:
    size: float
    colour: str = INK
    bold: bool = False

    @property
    def leading(self) -> float:
        return self.size * 1.28

    def font(self) -> QFont:
        font = QFont(_family())
        font.setPixelSize(round(self.size * MAGNIFIED))
        font.setBold(self.bold)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)  # a search wouldn't find joined letters
        return font


HEADING, CAPTION = Style(16, NAVY, True), Style(10, NAVY, True)
BODY, SMALL = Style(10), Style(8.5, MUTED)


@cache
def _family() -> str:
    """Our own copy, so that pages break alike on every machine, even one with no fonts.

    Where policy blocks fonts that aren't installed, one of the system's stands in.
    """
    fonts = [QFontDatabase.addApplicationFont(str(file)) for file in sorted((FOLDER / "fonts").glob("*.ttf"))]
    if min(fonts) >= 0:
        return QFontDatabase.applicationFontFamilies(fonts[0])[0]
    usual = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).family()
    return next(filter(QFontDatabase.hasFamily, _STAND_INS), usual)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


@lru_cache(maxsize=20_000)
def width_of(text: str, style: Style) -> float:
    return QFontMetricsF(style.font()).horizontalAdvance(printable(text)) / MAGNIFIED


def wrapped(text: str, style: Style, room: float, most: int | None = None) -> list[str]:
    """Lines no wider than `room`. If there would be more than `most`, the last ends in an ellipsis."""
    if width_of(text, style) <= room:
        return [text] if text else []
    lines: list[str] = []
    used = room
    for word in (piece for whole in text.split() for piece in _pieces(whole, style, room)):
        used += width_of(" ", style) + width_of(word, style)
        if used <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
            used = width_of(word, style)
    if most is not None and len(lines) > most:
        lines[most - 1 :] = [shortened(" ".join(lines[most - 1 : most + 1]) + "…", style, room)]
    return lines


def shortened(text: str, style: Style, room: float) -> str:
    return text if width_of(text, style) <= room else _pieces(text, style, room - style.size)[0].rstrip() + "…"


def _pieces(word: str, style: Style, room: float) -> list[str]:
    if width_of(word, style) <= room:
        return [word]
    pieces, used = [""], 0.0
    for letter in word:
        used += width_of(letter, style)
        if used > room and pieces[-1]:
            pieces.append("")
            used = width_of(letter, style)
        pieces[-1] += letter
    return pieces
