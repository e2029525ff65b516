"""Works out what turns a column of pensions or salaries into pounds a year."""

import re
from collections.abc import Iterable

import numpy as np

from calc.arrays import Floats
from models.files.members.column import RawColumn
from models.files.members.log import Log
from models.files.members.vocabulary import says, words_of
from models.scheme.sections.reading import PERIODS

TIMES_A_YEAR = {"year": 1, "half-year": 2, "quarter": 4, "month": 12, "four-weeks": 13, "fortnight": 26, "week": 52}
# The longer phrases come first, and are struck out as they are found.
_PERIOD_WORDS = {
    "half-year": r"(?:half|semi|bi) ?(?:year|annual)\w*|(?:six|\b6) month\w*",
    "four-weeks": r"(?:four|\b4) ?(?:week|wk)\w*|lunar(?: month\w*)?",
    "fortnight": r"fortnight\w*|(?:two|\b2|\bbi) ?week\w*",
    "quarter": r"quarter\w*|\bqtr\w*|\bqtly\b|\bp ?q\b|(?:three|\b3) month\w*",
    "year": r"annual\w*|annum|yearly|(?:per|a|each) (?:year|yr)|\bp ?a\b|\bann\b|\b12 months?\b|\byr$|\byear$",
    "month": r"month\w*|\bmth\w*|\bmnth\w*|\bp ?c? ?m\b|\bmo$",
    "week": r"week\w*|\bwk\w*|\bp ?w\b",
}
_FREQUENCY_CODES = {"a": "year", "y": "year", "h": "half-year", "q": "quarter", "m": "month", "w": "week"}
_SCALES = ((r"\b000 ?s?\b|thousand|\bk\b", 1000.0, "thousands of pounds"), (r"\bpence\b|pennies", 0.01, "pence"))
_FOREIGN = r"[$€]|\b(?:usd|eur|euros?|dollars?)\b"


def periods_in(text: str) -> list[str]:
    words, found = words_of(text), []
    for period, pattern in _PERIOD_WORDS.items():
        words, times = re.subn(pattern, " ", words)
        found += [period] * bool(times)
    return ["year"] if "year" in found and says(text, r"paid|payable|annualised|x ?\d+") else found


def says_units(text: str) -> bool:
    return bool(periods_in(text)) or "£" in text or any(says(text, pattern) for pattern, _, _ in _SCALES)


def to_pounds_a_year(
    field: str, column: RawColumn, chosen: str | None, spare: Iterable[RawColumn], titles: Iterable[str], log: Log
) -> Floats:
    """A multiplier for each row."""
    heading, scale = column.heading, 1.0
    for pattern, size, unit in _SCALES:
        if says(heading, pattern) and not says(heading, r"pounds and pence"):
            scale = size
            log.doubt(heading, field, f'"{heading}" was read as {unit}, as its heading says.')
    if re.search(_FOREIGN, heading.lower()):
        log.doubt(heading, field, f'"{heading}" doesn\'t seem to be in pounds. Its amounts were not converted.')
    stated = [chosen] if chosen else periods_in(heading)
    remedy = f'Say what each amount is for under [scheme.reading] in the job file: {field}_period = "year" or "month".'
    if len(stated) > 1:
        log.ask(heading, field, f'"{heading}" names more than one period. {remedy}')
    elif not stated and heading != field:
        frequency = next(filter(_is_frequency, spare), None) if field == "pension" else None
        is_instalment = says(heading, r"instal+ment|per (?:period|payment)|periodic|each payment|^(?:gross )?payment")
        if frequency and is_instalment:
            return scale * _by_frequency(column, frequency, log)
        if frequency or is_instalment:
            reason = f', as "{frequency.heading}" gives how often it is paid' if frequency else ""
            log.ask(heading, field, f'"{heading}" may be for a year or for each payment{reason}. {remedy}')
        elif title := next((title for title in titles if _says_not_yearly(title, field)), None):
            log.ask(heading, field, f'"{heading}" may not be for a year, as the file says "{title}". {remedy}')
    period = stated[0] if stated else "year"
    log.readings[field] = "Pounds a year"
    if (times := TIMES_A_YEAR[period]) != 1:
        log.readings[field] = f"Pounds for {PERIODS[period].lower()}, times {times}"
        log.say(f'"{heading}" was read as amounts for {PERIODS[period].lower()}, and multiplied by {times}.')
    return np.full(len(column.codes), scale * times)


def _frequency(text: str) -> int:
    periods = periods_in(text) or [_FREQUENCY_CODES.get(text.lower(), "")]
    return int(text) if text in ("1", "2", "4", "12", "13", "26", "52") else TIMES_A_YEAR.get(periods[0], 0)


def _is_frequency(column: RawColumn) -> bool:
    headed = says(column.heading, r"freq|\b(?:pay|payment) (?:period|cycle|interval)|^(?:period|per|paid|payable)$")
    return headed and not says(column.heading, "increase") and any(_frequency(text) > 1 for text in column.texts[:50])


def _by_frequency(column: RawColumn, frequency: RawColumn, log: Log) -> Floats:
    """NaN, which rejects the row, where the frequency can't be read."""
    log.readings["pension"] = f'Pounds for each payment, by "{frequency.heading}"'
    text = f'"{column.heading}" was read as each payment, and made yearly by "{frequency.heading}".'
    log.doubt(column.heading, "pension", text)
    return np.array([_frequency(text) or np.nan for text in frequency.texts.tolist()], dtype=float)[frequency.codes]


def _says_not_yearly(title: str, field: str) -> bool:
    about = says(title, rf"\bamounts\b|figures|values|{'pensions' if field == 'pension' else 'salaries'} (?:are|shown)")
    periods = periods_in(title)
    return about and bool(periods) and "year" not in periods
