"""The words for how long an amount is for, and for the units that it is in."""

import re
from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from models.files.members import content
from models.files.members.column import RawColumn
from models.files.members.vocabulary import says, words_of

TIMES_A_YEAR = {"year": 1, "half-year": 2, "quarter": 4, "month": 12, "four-weeks": 13, "fortnight": 26, "week": 52}
PERIOD_OF = {times: period for period, times in TIMES_A_YEAR.items()}
POUNDS_IN = {"pounds": 1.0, "thousands": 1000.0, "pence": 0.01}
# The longer phrases come first, and are struck out as they are found.
_PERIOD_WORDS = {
    "half-year": r"(?:half|semi|bi) ?(?:year|yrly|annual)\w*|(?:six|\b6) month\w*|twice (?:a year|yearly)",
    "four-weeks": r"(?:four|\b4) ?(?:week|wk)\w*|\b4 ?w\b|lunar(?: month\w*)?|\b28 days?\b|\b13 \w+ a year",
    "fortnight": r"fortnight\w*|(?:two|\b2|\bbi) ?(?:week|wk)\w*",
    "quarter": r"quarter\w*|\bqtr\w*|\bqtly\b|\bp ?q\b|(?:three|\b3) month\w*",
    "year": r"annual\w*|annum|yearly|\byrly\b|(?:per|a|each) (?:year|yr)|\bp ?a\b|\bann\b|\b12 months?\b|\byr$|\byear$",
    "month": r"month\w*|\bmth\w*|\bmnth\w*|\bmly\b|\bp ?c? ?m\b|\bmo$|mensem",
    "week": r"week\w*|\bwk\w*|\bp ?w\b",
}
# "Tranche 3 monthly" is not for three months.
_NOT_A_PERIOD = r"\b(?:last|this|previous|prior|current|tax) (?:year|yr)\b|\b(?:tranche|part|element|section) \d+"
_CODES = {"a": 1, "y": 1, "h": 2, "hy": 2, "q": 4, "m": 12, "mon": 12, "cm": 12, "l": 13, "m 4": 13, "w 4": 13, "w": 52}
_UNITS = {"thousands": r"\b000 ?s?\b|thousand|\bk\b", "pence": r"\bpence\b|pennies|implied decimal|decimal\w* implied"}
# Not "4 weekly" or "12 months".
_IN_A_CELL = re.compile(r"(?!(?:\d|12) ?[wm])(?P<amount>[-£\s\d.,]*\d)\s*(?P<period>[/(]? ?[a-z][^:]*)", re.I)
FOREIGN = r"[$€]|\b(?:usd|eur|euros?|dollars?)\b"


def periods_in(text: str) -> list[str]:
    words, found = re.sub(_NOT_A_PERIOD, "", words_of(re.sub(r"\d+\W*[(\[,]", " ", text))), []
    for period, pattern in _PERIOD_WORDS.items():
        words, times = re.subn(pattern, " ", words)
        found += [period] * bool(times)
    return ["year"] if "year" in found and says(text, r"paid|payable|annualised|x ?\d+") else found


def units_in(text: str) -> str | None:
    """A key of POUNDS_IN, unless they are pounds."""
    if says(text, r"pounds and pence|\d 000|nearest|separator"):
        return None
    return next((units for units, words in _UNITS.items() if says(text, words)), None)


def says_units(text: str) -> bool:
    return bool(periods_in(text) or "£" in text or units_in(text))


def times_meant(word: str) -> int:
    """Payments a year, from one cell of a column of frequencies. Nil if it isn't known."""
    if word in map(str, PERIOD_OF):
        return int(word)
    periods = periods_in(word)
    return TIMES_A_YEAR[periods[0]] if len(periods) == 1 else _CODES.get(words_of(word), 0)


def without_periods(column: RawColumn) -> tuple[RawColumn, Floats | None]:
    """Takes the period out of cells like "£450 pm". It is NaN on a row that gives none, and None if no row does."""

    def parted(text: str) -> tuple[str, float]:
        found = _IN_A_CELL.fullmatch(text)
        times = times_meant(found["period"]) if found and len(found["period"].split()) < 4 else 0
        return (found["amount"], times) if found and times else (text, np.nan)

    if not any(parted(str(cell))[1] > 1 for cell in content.sample(column)):
        return column, None
    texts, times = zip(*map(parted, column.texts.tolist()), strict=True)
    amounts = np.array(texts, dtype=object)
    return replace(column, values=amounts, texts=amounts), np.array(times, dtype=float)[column.codes]
