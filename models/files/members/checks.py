"""Which rows are impossible, and which are only doubtful."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Flags
from calc.dates import day_at_age
from models.files.members.column import Parsed
from models.scheme.members import ACTIVE, AT_LEAVING, DEFERRED, FIELDS, YOUNGEST_LEAVER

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
    "lump_sum": (0, np.inf, "is negative"),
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
        # A date of leaving that can't be read is only left blank, unless the amounts are at leaving.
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
    yield from _dates_of_leaving(fields, valuation_date)


def to_be_revalued(fields: Mapping[str, Parsed], valuation_date: date | None) -> Flags:
    """Deferred members with amounts at leaving, but for those known to have gone by the valuation date."""
    if "deferred_amounts" not in fields or "status" not in fields:
        return np.zeros(len(fields["sex"].values), dtype=bool)
    rows: Flags = (fields["deferred_amounts"].values == AT_LEAVING) & (fields["status"].values == DEFERRED)
    # A valuation date that is still to be guessed will follow the last death, but maybe not the last exit.
    for field in fields.keys() & ({"date_of_death", "exit_date"} if valuation_date else {"date_of_death"}):
        rows &= ~(fields[field].values <= np.datetime64(valuation_date or date.today()))
    return rows


def _dates_of_leaving(fields: Mapping[str, Parsed], valuation_date: date | None) -> Iterator[Fault]:
    if not (rows := to_be_revalued(fields, valuation_date)).any():
        return
    left = fields.get("date_left_service") or Parsed(np.full(len(rows), np.datetime64("NaT", "D")), rows)
    born = fields["date_of_birth"].values
    known, too_young = rows & ~np.isnat(born), np.zeros(len(rows), dtype=bool)
    too_young[known] = left.values[known] < day_at_age(born[known], np.full(known.sum(), float(YOUNGEST_LEAVER)))
    late = "is after the valuation date" if valuation_date else "is in the future"
    for wrong, problem in (
        *left.faults,
        (np.isnat(left.values), "is blank"),
        (too_young, f"is before age {YOUNGEST_LEAVER}"),
        (left.values > np.datetime64(valuation_date or date.today()), late),
    ):
        yield Fault(
            rows & wrong, "date_left_service", f"The amounts are at leaving, but the date of leaving {problem}."
        )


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
