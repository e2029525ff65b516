"""Amounts and answers from the member file's further columns, which are held as text."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from models.errors import InputError
from models.formats import counted
from models.scheme.groups import find_column
from models.scheme.members import Members

_POINT = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?(?:e-?\d+)?|\.\d+"
_COMMA = r"(?:\d{1,3}(?:\.\d{3})+|\d+)(?:,\d+)?"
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


@lru_cache(maxsize=32)
def amounts_in(members: Members, name: str) -> Floats:
    """A blank is nil. Commas are decimal only if the column can be read in no other way."""
    column = members.frame[find_column(members, name)]
    if column.dtype.kind in "fi":
        return np.nan_to_num(column.to_numpy(dtype=float))
    codes, distinct = pd.factorize(column.astype(object).fillna(""))
    text = pd.Series(distinct).astype(str).str.replace(r"[£\s]", "", regex=True).str.lower()
    text = text.mask(text.isin(_NONE), "0")
    readable = text.str.fullmatch(_POINT)
    if not readable.all() and text.str.fullmatch(_COMMA).all():
        return text.str.replace(".", "").str.replace(",", ".").to_numpy(dtype=np.float64)[codes]
    wrong = ~readable.to_numpy()[codes]
    refuse_any(members, wrong, f'"{distinct[codes[wrong.argmax()]]}" is not an amount of nil or more', "Correct it.")
    return text.str.replace(",", "").to_numpy(dtype=np.float64)[codes]


@lru_cache(maxsize=4)
def married_in(members: Members, name: str) -> Floats:
    """1 or 0, and NaN where it isn't known."""
    codes, distinct = pd.factorize(members.frame[find_column(members, name)].astype(object).fillna(""))
    text = pd.Series(distinct).astype(str).str.strip().str.lower()
    kinds = [text.str.fullmatch(words).to_numpy() for words in (_MARRIED, _UNMARRIED, _UNKNOWN)]
    answers = np.select(kinds, [1, 0, np.nan], -1)[codes]
    word = distinct[codes[(answers < 0).argmax()]]
    refuse_any(members, answers < 0, f'"{word}" is not a marital status', "Use married, single or a blank.")
    return answers
