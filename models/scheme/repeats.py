"""Rows that were merely sent twice, as against one person's second pension."""

from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from calc.caching import cached
from models.scheme.ids import has_ids
from models.scheme.members import FIELDS, FROM_SHEET, Members
from models.scheme.provenance import EXCLUDED, FILE_COLUMN

SENT_TWICE = f"{EXCLUDED}: it repeats an earlier row."
# With no ids, rows that are alike are strangers unless so many are this unlikely.
CHANCE = 0.01
_BIRTH = ["date_of_birth", "sex"]


@cached(2)
def originals(members: Members) -> Ints:
    """For each member, the position of the first row that says all the same things. For most, that is their own."""
    frame, own = members.frame, np.arange(len(members))
    alike = np.flatnonzero(frame.duplicated([*_BIRTH, "pension"], keep=False))
    if not len(alike):
        return own
    named = has_ids(members)
    ignored = (FROM_SHEET, FILE_COLUMN, *(() if named else ("id",)))
    compared = [name for name in frame if name not in ignored and (name in FIELDS or not _counts_rows(frame[name]))]
    kinds = _kinds(frame.iloc[alike][compared])
    first = own.copy()
    first[alike] = alike[np.unique(kinds, return_index=True)[1]][kinds]
    repeats = int((first != own).sum())
    if named or not repeats:
        return first
    from scipy.special import pdtrc  # slow to load, and seldom needed

    return first if pdtrc(repeats - 1, _alike_by_chance(frame[compared], first == own)) < CHANCE else own


def sent_twice(members: Members) -> Flags:
    """Marks each repeat, and not the row that it repeats."""
    return originals(members) != np.arange(len(members))


def _counts_rows(column: "pd.Series[Any]") -> bool:
    """A serial number differs on every row, whatever the rest says."""
    if not all(str(cell).isdigit() for cell in column.iloc[:3]):
        return False
    return bool((np.diff(pd.to_numeric(column, errors="coerce")) == 1).mean() > 0.9 and column.is_unique)


def _kinds(frame: pd.DataFrame) -> Ints:
    return np.asarray(frame.groupby(list(frame), dropna=False, sort=False, observed=True).ngroup(), np.int64)


def _alike_by_chance(frame: pd.DataFrame, once: Flags) -> float:
    """The pairs that share a birthday and sex, times the share of all pairs that agree in everything else."""

    def pairs(columns: pd.DataFrame) -> float:
        counts = np.bincount(_kinds(columns))
        return float(counts @ (counts - 1) / 2)

    distinct = frame[once]
    return pairs(frame[_BIRTH]) * pairs(distinct.drop(columns=_BIRTH)) / max(1, len(distinct) * (len(distinct) - 1) / 2)
