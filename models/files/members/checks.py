"""Which rows are impossible, and which are only doubtful."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from calc.arrays import Flags
from models.files.members.column import Parsed, private_note, quoted, rows_named
from models.result import Note
from models.scheme.members import FIELDS, Members

_NEVER_BLANK = ("sex", "date_of_birth", "status", "pension")
_IN_ORDER = (
    ("date_of_birth", "start_date"),
    ("date_of_birth", "date_of_death"),
    ("date_of_birth", "exit_date"),
    ("date_of_birth", "date_joined"),
    ("start_date", "date_of_death"),
    ("start_date", "exit_date"),
)
_LIMITS = {
    "pension": (0, np.inf, "is negative"),
    "salary": (0, np.inf, "is negative"),
    "spouse_fraction": (0, 1, "is not between 0 and 1: write a half as 0.5 or 50%"),
    "retirement_age": (1, 120, "is not between 1 and 120"),
}
_DOUBTFUL_AGE = 115


@dataclass(frozen=True, eq=False)
class Fault:
    rows: Flags
    field: str
    reason: str


def faults(fields: Mapping[str, Parsed], valuation_date: date | None) -> Iterator[Fault]:
    """In the order in which they are reported: a row is rejected for its first."""
    for field, column in fields.items():
        if field in _NEVER_BLANK:
            yield _fault(column.blank, field, "is blank")
        for rows, problem in column.faults:
            yield _fault(rows, field, problem)
    values = {field: column.values for field, column in fields.items()}
    for field, (least, most, problem) in _LIMITS.items():
        if field in values:
            yield _fault((values[field] < least) | (values[field] > most), field, problem)
    if (decile := values.get("deprivation_decile")) is not None:
        wrong = ~np.isnan(decile) & ~np.isin(decile, range(1, 11))
        yield _fault(wrong, "deprivation_decile", "is not a whole number from 1 to 10")
    for field in ("date_of_birth", "spouse_date_of_birth"):
        if field in values:
            unborn = values[field] > np.datetime64(valuation_date or date.today())
            yield _fault(unborn, field, "is after the valuation date" if valuation_date else "is in the future")
    for earlier, later in _IN_ORDER:
        if earlier in values and later in values:
            yield _fault(values[later] < values[earlier], later, f"is before the {_label(earlier)}")


def doubts(members: Members, valuation_date: date | None) -> Iterator[Note]:
    """Warnings about members who are used all the same."""
    ids, rows = members.frame["id"], members.frame.index.to_numpy()
    if len(repeated := pd.unique(ids[ids.duplicated()].to_numpy())):
        yield private_note(
            f"{len(repeated):,} {'id is' if len(repeated) == 1 else 'ids are'} on more than one row: "
            f"{quoted(repeated.tolist())}. Each row is counted as a separate member.",
            warning=True,
        )
    today = date.today()
    if (not_yet_dead := members.dates("date_of_death") > np.datetime64(max(today, valuation_date or today))).any():
        yield private_note(
            f"The date of death is in the future on {rows_named(rows[not_yet_dead])}, so counts as alive until then.",
            warning=True,
        )
    if valuation_date:
        days_old = (np.datetime64(valuation_date) - members.dates("date_of_birth")).astype(float)
        if (ancient := members.in_scheme(valuation_date) & (days_old > _DOUBTFUL_AGE * 365.25)).any():
            yield private_note(
                f"The member is alive and over {_DOUBTFUL_AGE} on {rows_named(rows[ancient])}. "
                "Check for a wrong date of birth or a missing death.",
                warning=True,
            )


def _fault(rows: Flags, field: str, problem: str) -> Fault:
    return Fault(rows, field, f"The {_label(field)} {problem}.")


def _label(field: str) -> str:
    return FIELDS[field].label.lower()
