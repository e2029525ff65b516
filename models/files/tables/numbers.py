"""Ages, years and rates as people write them in cells."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

import numpy as np

from calc.arrays import Floats
from models.errors import InputError

OLDEST = 150
NO_VALUE = ("", "-", "–", "—", ".", "..", "*", "n/a", "N/A", "NA")

_AGE = re.compile(r"(?:age|[≤≥]|[<>]=)?\s*(\d{1,3})(?:[.,]0*)?\s*(?:\+|(?:and|&|or) (?:over|under))?", re.IGNORECASE)
_YEAR = re.compile(
    r"(?:[XY]|year |0?1[/.-]0?1[/.-]|0?1[ -]Jan(?:uary)?[ -])?(1[7-9]\d\d|2[0-2]\d\d)(?:[.,]0+|-01-01|\s*\+)?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"([-+]?(?:\d[\d,]*\.?\d*|[.,]\d+)(?:[eE][-+]?\d{1,3})?)([%‰]?)")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_POWERS = {"": 0, "%": 2, "‰": 3}


@lru_cache(maxsize=4096)
def age_in(text: str) -> int | None:
    found = _AGE.fullmatch(text)
    return int(found[1]) if found and int(found[1]) <= OLDEST else None


def year_in(text: str) -> int | None:
    found = _YEAR.fullmatch(text)
    return int(found[1]) if found else None


def is_number(text: str) -> bool:
    return _parts(text) is not None


def has_own_scale(text: str) -> bool:
    return text.rstrip(")").endswith(("%", "‰"))


def read_numbers(texts: Sequence[str], places: Sequence[str], power: int = 0) -> Floats:
    """Each over 10 to the `power`, unless it has a sign such as % of its own. `places` name the cells."""
    parts = []
    for text, place in zip(texts, places, strict=True):
        if (found := _parts(text)) is None:
            problem = f'"{text[:40]}" is not a number' if text else "The cell is empty"
            raise InputError(f"{place}: {problem}. Put the rate there.")
        parts.append(found)
    comma_is_point = any("," in digits and not _THOUSANDS.fullmatch(digits) for digits, _ in parts)
    values = []
    for (digits, sign), place in zip(parts, places, strict=True):
        if comma_is_point and ("." in digits or digits.count(",") > 1):
            raise InputError(f"{place}: The rates mix decimal points and commas. Write them all with points.")
        # Decimal, so that 1.1% is exactly the float that 0.011 is.
        number = Decimal(digits.replace(",", "." if comma_is_point else ""))
        values.append(float(number.scaleb(-(_POWERS[sign] if sign else power))))
    return np.array(values)


def _parts(text: str) -> tuple[str, str] | None:
    text = re.sub(r"\s+(?=[%‰])", "", text.lstrip("'").replace("−", "-"))
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    found = _NUMBER.fullmatch(text)
    return (found[1], found[2]) if found else None
