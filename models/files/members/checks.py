"""Which rows are impossible, and which are only doubtful."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Flags
from models.files.members.column import Parsed
from models.scheme.members import ACTIVE, FIELDS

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
    "spouse_pension": (0, np.inf, "is negative"),
    "spouse_fraction": (0, 1, "is not between 0 and 1: write a half as 0.5 or 50%"),
    "retirement_age": (1, 120, "is not between 1 and 120"),
}


@dataclass(frozen=True, eq=False)
class Fault:
    rows: Flags
    field: str
    reason: str


def faults(fields: Mapping[str, Parsed], valuation_date: date | None) -> Iterator[Fault]:
    """In the order in which they are reported: a row is rejected for its first."""
    for field, column in fields.items():
        if field == "pension":
            yield from _blank_pensions(fields)
        elif field in _NEVER_BLANK:
            yield _fault(column.blank, field, "is blank")
        # No liability rests on the date of leaving service, so one that can't be read is only left blank.
        for rows, problem in column.faults if field != "date_left_service" else ():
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


def _blank_pensions(fields: Mapping[str, Parsed]) -> Iterator[Fault]:
    """An active member's may be blank if their salary and service give the benefit."""
    blank = fields["pension"].blank
    active = fields["status"].values == ACTIVE if "status" in fields else np.zeros(len(blank), dtype=bool)
    yield _fault(blank & ~active, "pension", "is blank")
    if "salary" in fields and "date_joined" in fields:
        blank = blank & ~((fields["salary"].values > 0) & ~np.isnat(fields["date_joined"].values))
    yield _fault(blank, "pension", "is blank, and there is no salary and date of joining to work it out from")


def _fault(rows: Flags, field: str, problem: str) -> Fault:
    return Fault(rows, field, f"The {_label(field)} {problem}.")


def _label(field: str) -> str:
    return FIELDS[field].label.lower()
