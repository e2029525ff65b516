"""The text that actuaries type for a mortality assumption."""

import re

from models.errors import InputError
from models.formats import plain_number, plain_percent
from models.scheme.assumption import Assumption, FlatImprovement, Series92Improvement

_REPORT = re.compile(r"(?:(?P<multiplier>[-+]?[\d.]+\s*%)\s*(?:of\s+)?)?(?P<table>.+)", re.IGNORECASE)
_PA90 = re.compile(r"PA\s*\(?90\)?\s*\(\s*(?P<sex>[mf])\s*(?P<rating>[-+]\s*[\d.]+)?\s*\)", re.IGNORECASE)


def read_notation(text: str) -> Assumption:
    """From text such as `105% S1PMA` or `PA90(m-2)`."""
    found = _REPORT.fullmatch(text.replace("−", "-").strip())
    if found and (rated := _PA90.fullmatch(found["table"])):
        table = {"table": f"PA90{rated['sex'].upper()}", "rating": (rated["rating"] or "0").replace(" ", "")}
    elif found and re.fullmatch(r"\w+", found["table"]):
        table = {"table": found["table"]}
    else:
        raise InputError(f'"{text}" is not a mortality assumption. Write it like 105% S1PMA or PA90(m-2).')
    return Assumption.read({**table, "multiplier": found["multiplier"] or 1})


def in_words(assumption: Assumption) -> str:
    """The assumption as a sentence."""
    words = f"{plain_percent(assumption.multiplier)} of the {assumption.table} table"
    if assumption.rating:
        years = plain_number(abs(assumption.rating))
        direction = "older" if assumption.rating > 0 else "younger"
        words += f", treating lives as {years} year{'' if years == '1' else 's'} {direction} than they are"
    match assumption.improvement:
        case FlatImprovement(rate=rate):
            return f"{words}, improving by {plain_percent(rate)} a year."
        case Series92Improvement():
            return f"{words}, with the improvements published with the 92 series."
    return f"{words}, with no improvement."
