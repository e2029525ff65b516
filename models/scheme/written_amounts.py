"""Numbers as people write them: with pound signs, separators, brackets and either decimal mark."""

import math
import re
from functools import partial
from itertools import repeat

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calc.arrays import Flags, Floats, batches

_PLAIN = re.compile(r"[0-9]{1,13}(?:\.[0-9]{1,2})?")
_PLAIN_LINES = re.compile(r"(?:[0-9]{1,13}+(?:\.[0-9]{1,2}+|)\n)*")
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


def both_readings(values: NDArray[np.object_], texts: NDArray[np.object_], percentages: bool = False) -> Floats:
    """Each value with a decimal point, and with a decimal comma. Plain pounds and pence are read all at once."""
    return np.concatenate([_readings(values[some], texts[some], percentages) for some in batches(len(values))])


def _readings(values: NDArray[np.object_], texts: NDArray[np.object_], percentages: bool) -> Floats:
    plain, readings = _are_plain(written := texts.tolist()), np.empty((len(texts), 2))
    numbers, has_point = _plain_numbers(written if plain.all() else texts[plain].tolist())
    if pd.api.types.infer_dtype(values, skipna=False) != "string":
        has_point &= np.fromiter(map(isinstance, values[plain].tolist(), repeat(str)), dtype=bool)
    readings[plain, 0], readings[plain, 1] = numbers, np.where(has_point, np.nan, numbers)
    sterling = ~plain
    sterling[~plain] = np.fromiter(map(bool, map(_STERLING.fullmatch, texts[~plain].tolist())), dtype=bool)
    digits = " ".join(texts[sterling].tolist()).replace("£", "").replace(",", "").split()
    readings[sterling, 0], readings[sterling, 1] = np.array(digits, dtype=float), np.nan
    rest = ~plain & ~sterling
    one_by_one = map(partial(_both_readings, percentages=percentages), values[rest].tolist())
    readings[rest] = np.fromiter(one_by_one, np.dtype((float, 2)), int(rest.sum()))
    return readings


def _are_plain(texts: list[str]) -> Flags:
    plain = np.ones(len(texts), dtype=bool)
    for start in range(0, len(texts), _AT_ONCE):
        some = texts[start : start + _AT_ONCE]
        lines = "\n".join(some) + "\n"
        if lines.count("\n") != len(some) or not _PLAIN_LINES.fullmatch(lines):
            plain[start : start + _AT_ONCE] = list(map(bool, map(_PLAIN.fullmatch, some)))
    return plain


def _plain_numbers(texts: list[str]) -> tuple[Floats, Flags]:
    """With whether each has a point. Whole pence over 100 are rounded just as `float` would round them."""
    lines = "\n".join(["", *texts, ""]).encode()
    characters = np.frombuffer(lines, dtype=np.uint8)
    ends = np.flatnonzero(characters == ord("\n"))[1:]
    scale = np.select([characters[ends - 2] == ord("."), characters[ends - 3] == ord(".")], [10, 100], 1)
    whole = np.fromstring(lines.translate(None, b"."), dtype=np.int64, count=len(texts), sep="\n")
    return whole / scale, scale > 1


def _both_readings(cell: object, percentages: bool) -> tuple[float, float]:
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
