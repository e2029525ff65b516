"""Reads numbers. Whether the decimal mark is a point or a comma is decided once for a column."""

import math
import operator
import re
from functools import partial
from itertools import repeat

import numpy as np

from calc.arrays import Flags, Floats
from models.files.members.column import Parsed, RawColumn, parsed, private_note
from models.files.sheets import Cell

_PLAIN = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,2})?")
_PLAIN_LINES = re.compile(r"(?:[0-9]{1,15}+(?:\.[0-9]{1,2}+|)\n)*")
_AT_ONCE = 500
_STERLING = re.compile(r"£?(?:[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4}|[0-9]{1,15})\.[0-9]{2}")
_DRESSED = re.compile(
    r"(?P<before>[-+(]?)\s*(?:£|GBP)?\s*(?P<after>-?)\s*(?P<digits>.*?)\s*(?:£|GBP)?\s*(?P<end>[-)]?)"
)
_WITH_POINT = re.compile(
    r"(?:[1-9]\d{0,2}(?P<gap>[, '])\d{3}(?:(?P=gap)\d{3})*(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII
)
_TIDY = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "−": "-"})
_SWAP_MARKS = str.maketrans(".,", ",.")
_A_YEAR = re.compile(r" ?(?:p\.? ?a\.?|per annum|a year)$", re.I)
_NEITHER = (math.nan, math.nan)


def parse_amounts(column: RawColumn, *, percentages: bool = False) -> Parsed:
    with_point, with_comma = _read_all(column, percentages).T
    no_point, no_comma = np.isnan(with_point), np.isnan(with_comma)
    for_point = column.counts[no_comma & ~no_point].sum()
    for_comma = column.counts[no_point & ~no_comma].sum()
    either_way = ~no_point & ~no_comma & (with_point != with_comma)
    values = with_comma if for_comma > for_point else with_point
    notes = []
    if either_way.any() and bool(for_point) == bool(for_comma):
        first = int(either_way.argmax())
        notes.append(
            private_note(
                f'The values in "{column.heading}" don\'t settle whether the decimal mark is a point or a comma. '
                f'"{column.texts[first]}" was read as {values[first]:.10g}.',
                warning=True,
            )
        )
    elif for_comma > for_point:
        notes.append(private_note(f'"{column.heading}" was read with decimal commas.'))

    def why(cell: Cell) -> str:
        if np.isnan(_both_readings(cell, percentages)).all():
            return "is not a number"
        return "has a different decimal mark from the rest of its column"

    return parsed(column, values, np.isnan(values), why, notes)


def _read_all(column: RawColumn, percentages: bool) -> Floats:
    """Both readings of each distinct value. Plain pounds and pence, by far the commonest, are read all at once."""
    plain = _are_plain(column.texts.tolist())
    readings = np.empty((len(plain), 2))
    readings[plain] = column.texts[plain].astype(float)[:, None]
    has_point = np.fromiter(map(operator.contains, column.texts.tolist(), repeat(".")), dtype=bool)
    is_text = np.fromiter(map(isinstance, column.values.tolist(), repeat(str)), dtype=bool)
    readings[plain & has_point & is_text, 1] = np.nan
    sterling = ~plain
    sterling[~plain] = np.fromiter(map(bool, map(_STERLING.fullmatch, column.texts[~plain].tolist())), dtype=bool)
    digits = " ".join(column.texts[sterling].tolist()).replace("£", "").replace(",", "").split()
    readings[sterling, 0], readings[sterling, 1] = np.array(digits, dtype=float), np.nan
    rest = ~plain & ~sterling
    readings[rest] = column.each(partial(_both_readings, percentages=percentages), np.dtype((float, 2)), rest)
    return readings


def _are_plain(texts: list[str]) -> Flags:
    plain = np.ones(len(texts), dtype=bool)
    for start in range(0, len(texts), _AT_ONCE):
        some = texts[start : start + _AT_ONCE]
        lines = "\n".join(some) + "\n"
        if lines.count("\n") != len(some) or not _PLAIN_LINES.fullmatch(lines):
            plain[start : start + _AT_ONCE] = list(map(bool, map(_PLAIN.fullmatch, some)))
    return plain


def _both_readings(cell: Cell, percentages: bool) -> tuple[float, float]:
    """The number if the decimal mark is a point, and if it is a comma; NaN where it can't be read that way."""
    if not isinstance(cell, str):
        return (cell, cell) if isinstance(cell, int | float) and math.isfinite(cell) else _NEITHER
    text, divisor = " ".join(cell.translate(_TIDY).split()), 1
    if text.lower() == "nil":
        return 0.0, 0.0
    if percentages and (fraction := re.fullmatch(r"([0-9])/([1-9])(?:rds?|ths?)?", text)):
        return (int(fraction[1]) / int(fraction[2]),) * 2
    text = _A_YEAR.sub("", text)
    if percentages and text.endswith("%"):
        text, divisor = text[:-1], 100
    parts = _DRESSED.fullmatch(text)
    signs = parts["before"] + parts["after"] + parts["end"] if parts else ""
    if parts is None or signs not in ("", "+", "-", "()"):
        return _NEITHER
    if signs in ("-", "()"):
        divisor = -divisor
    return _number(parts["digits"]) / divisor, _number(parts["digits"].translate(_SWAP_MARKS)) / divisor


def _number(digits: str) -> float:
    if (match := _WITH_POINT.fullmatch(digits)) is None:
        return math.nan
    number = float(digits.replace(match["gap"], "") if match["gap"] else digits)
    return number if math.isfinite(number) else math.nan
