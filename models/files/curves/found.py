"""What both kinds of curve file give, and what their headings say."""

import re
from dataclasses import dataclass
from datetime import date

from calc.arrays import Floats

_MEASURES = {"inflation": r"inflation|\b[rc]pih?\b|break.?even", "real": r"\breal\b", "nominal": r"\bnominal\b"}


@dataclass(frozen=True, eq=False)
class Found:
    """`rates` are yearly fractions, and `places` their cells. `source` follows the file's name."""

    terms: Floats
    rates: Floats
    places: list[str]
    source: str
    day: date | None
    measure: str | None
    caution: str = ""


def says(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text.replace("_", " "), re.IGNORECASE))


def is_forward(text: str) -> bool:
    return says(r"forward|\bfwd", text)


def measure_in(text: str) -> str | None:
    return next((measure for measure, pattern in _MEASURES.items() if says(pattern, text)), None)
