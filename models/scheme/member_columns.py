"""Amounts and answers from the member file's further columns, which are held as text."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from calc.caching import cached
from models.errors import InputError
from models.formats import counted
from models.scheme.groups import find_column
from models.scheme.members import TIMES_A_YEAR_ENDING, Members
from models.scheme.written_amounts import both_readings

_NONE = ("", "-", "nil", "null", "none", "n/a", "na")
_MARRIED = re.compile(r"y|yes|true|1|m|cp|married|civil partner(ship)?|partner(ed)?|cohabiting|separated")
_UNMARRIED = re.compile(r"n|no|false|0|s|d|w|single|unmarried|(not|never) married|divorced|widow(ed|er)?")
_UNKNOWN = re.compile(r"|-|\?|u|unknown|not known|null|n/?a")


def refuse_any(members: Members, wrong: Flags, what: str, remedy: str) -> None:
    """Name the first member that is `wrong`, and count the rest."""
    if wrong.any():
        first = members.frame.iloc[int(wrong.argmax())]
        others = f" So it is for {counted(int(wrong.sum()) - 1, 'other member')}." if wrong.sum() > 1 else ""
        raise InputError(f"On row {first.name} (id {first['id']}), {what}.{others} {remedy}")


@cached(32)
def amounts_in(members: Members, name: str) -> Floats:
    """In pounds, and for a year if they recur. A blank is nil."""
    name = find_column(members, name)
    times = name + TIMES_A_YEAR_ENDING
    written = numbers_in(members, name, "0")
    return written * numbers_in(members, times, "1") if times in members.frame else written


@cached(32)
def numbers_in(members: Members, name: str, blank: str) -> Floats:
    """Commas are decimal only if the column can be read in no other way."""
    column = members.frame[name]
    if column.dtype.kind in "fi":
        return np.nan_to_num(column.to_numpy(dtype=float))
    codes, distinct = pd.factorize(column.astype(object).fillna(""))
    with suppress(ValueError):  # most columns are plain numbers, and this is ten times quicker
        plain = np.where(distinct == "", blank, distinct).astype(float)
        if ((plain >= 0) & np.isfinite(plain)).all():
            return plain[codes]
    text = pd.Series(distinct).astype(str).str.strip()
    texts = text.mask(text.str.replace("£", "").str.strip().str.lower().isin(_NONE), blank).to_numpy(dtype=object)
    with_point, with_comma = both_readings(texts, texts).T
    amounts = (with_comma if np.isnan(with_point).any() and not np.isnan(with_comma).any() else with_point)[codes]
    wrong = ~(amounts >= 0)
    refuse_any(members, wrong, f'"{distinct[codes[wrong.argmax()]]}" is not an amount of nil or more', "Correct it.")
    return amounts


@cached(4)
def married_in(members: Members, name: str) -> Floats:
    """1 or 0, and NaN where it isn't known."""
    codes, distinct = pd.factorize(members.frame[find_column(members, name)].astype(object).fillna(""))
    text = pd.Series(distinct).astype(str).str.strip().str.lower()
    kinds = [text.str.fullmatch(words).to_numpy() for words in (_MARRIED, _UNMARRIED, _UNKNOWN)]
    answers = np.select(kinds, [1, 0, np.nan], -1)[codes]
    word = distinct[codes[(answers < 0).argmax()]]
    refuse_any(members, answers < 0, f'"{word}" is not a marital status', "Use married, single or a blank.")
    return answers
