"""A column that says, row by row, how long each amount is for or how often it is paid."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from calc.arrays import Floats
from models.files.members import content
from models.files.members.column import RawColumn, is_none
from models.files.members.period_words import times_meant
from models.files.members.vocabulary import says
from models.files.sheets import cell_text

_HOW_OFTEN = r"fre?q|\b(?:pay|payment|payroll) (?:period|cycle|interval|basis|mode|type|group|run)|^(?:paid|payable)$"
_WHAT_FOR = r"^(?:\w+ )?(?:period|per|basis|units?|rate type|expressed(?: as)?)$"
_OF_SOMETHING_ELSE = r"increase|escal|review|contrib|\bdate\b|guarantee|notice"


def is_frequency(column: RawColumn, field: str = "pension") -> bool:
    """Of that field. Words are enough under any heading, but letters and numbers need one that says so."""
    other_field = "salary" if field == "pension" else "pension"
    if len(column.texts) > 40 or says(column.heading, f"{_OF_SOMETHING_ELSE}|{other_field}"):
        return False
    words = list(map(cell_text, content.sample(column)))
    if says(column.heading, r"fre?q"):
        return any(times_meant(word) != 1 and word.lower() not in ("y", "n") for word in words)
    if set(words) <= {"1", "2", "4", "12", "13", "26", "52"} and not says(column.heading, r"month|week|\bage\b|servic"):
        return bool(set(words) & {"12", "13", "52"})
    if not says(column.heading, f"{_HOW_OFTEN}|{_WHAT_FOR}"):
        words = [word if len(word) > 2 and len(word.split()) < 4 else "" for word in words]
    times = [times_meant(word) for word in words]
    return any(each > 1 for each in times) and 2 * sum(map(bool, times)) > len(times)


def describes_amounts(column: RawColumn) -> bool:
    """A yearly pension may be paid monthly, but it can't be "per month"."""
    rates = any(re.match(r"per |p\.? ?c?\.? ?[amw]\b", str(cell), re.I) for cell in content.sample(column))
    return (rates or says(column.heading, _WHAT_FOR)) and not says(column.heading, _HOW_OFTEN)


def times_by_row(column: RawColumn, chosen: Mapping[str, int], legends: Iterable[str]) -> tuple[Floats, list[str]]:
    """Nil for a blank, and NaN for the words that aren't known, which are listed too."""
    pairs = (
        pair
        for text in (column.heading, *legends)
        for pair in re.findall(r"\b(\w{1,3}) ?[=:] ?([\w -]+?)(?=\s*(?:[,;/).]|$|\w+ ?=))", text)
    )
    given = {code.casefold(): times for code, word in pairs if len(word) > 3 and (times := times_meant(word))}
    given |= chosen
    texts = column.texts.tolist()
    # 1, 2, 3 and 4 may be a system's own codes.
    are_codes = not any(text in ("12", "13", "26", "52") for text in texts)

    def meant(text: str) -> float:
        if text.casefold() in given or is_none(text):
            return given.get(text.casefold(), 0)
        return np.nan if text.isdigit() and are_codes else times_meant(text) or np.nan

    meanings = np.array(list(map(meant, texts)), dtype=float)
    return meanings[column.codes], column.texts[np.isnan(meanings) & (column.counts > 0)].tolist()
