"""What the administrator is asked about the records that fail each check."""

from dataclasses import dataclass
from datetime import date

from calc.arrays import Flags
from calc.caching import cached
from models.engine.members.record_checks import (
    EARLIEST_RETIREMENT,
    LARGEST_PENSION,
    LATEST_RETIREMENT,
    OLDEST,
    Check,
    failing_records,
)
from models.scheme.members import ACTIVE, DEFERRED, PENSIONER, YOUNGEST_LEAVER, Members

_ODD_AGE = f"under {EARLIEST_RETIREMENT} or over {LATEST_RETIREMENT}"
_STAND_IN = "Is this the true date, or a stand-in?"
_WORDS = {
    Check.VERY_OLD: (f"Aged {OLDEST} or more", "date_of_birth", "Is this right, or is a death missing?"),
    Check.RETIRED_AT_ODD_AGE: (f"Retired when {_ODD_AGE}", "start_date", "Are this and the date of birth right?"),
    Check.DUE_AT_ODD_AGE: (f"Due to retire when {_ODD_AGE}", "retirement_age", "Is this right?"),
    Check.OVERDUE: (f"Over {LATEST_RETIREMENT} and not retired", "status", "Has the member retired or died?"),
    Check.LEFT_TOO_YOUNG: (
        f"Left service before age {YOUNGEST_LEAVER}",
        "date_left_service",
        "Are this and the date of birth right?",
    ),
    Check.LEFT_SINCE: (
        "Left service after the valuation date",
        "date_left_service",
        "Was the member still active at the valuation date?",
    ),
    Check.BORN_ON_NEW_YEAR: ("Too many born on 1 January", "date_of_birth", _STAND_IN),
    Check.BORN_ON_FIRST: ("Too many born on the 1st of other months", "date_of_birth", _STAND_IN),
    Check.NIL_PENSION: ("Nil pension", "pension", "What is the pension, or what was it at death?"),
    Check.HUGE_PENSION: (f"Pension over £{LARGEST_PENSION:,}", "pension", "Is this right, in pounds a year?"),
    Check.ALL_NINES: ("Pension all nines", "pension", "Is this the true amount, or a stand-in?"),
    Check.COPIED: ("Same birth, sex and pension as another id", "id", "Is this one pension under two ids?"),
    Check.DEATH_TO_COME: ("Death in the future", "date_of_death", "What is the right date?"),
    Check.DEATH_SINCE_EXTRACT: (
        "Death after the date of the extract",
        "date_of_death",
        "Is this right? If so, when was the extract taken?",
    ),
    Check.BAD_POSTCODE: ("Not a full UK postcode", "postcode", "What is the postcode, or is the member abroad?"),
}
_MINOR = (Check.RETIRED_AT_ODD_AGE, Check.BORN_ON_NEW_YEAR, Check.BORN_ON_FIRST, Check.BAD_POSTCODE)
_STATUSES_CHECKED = {
    Check.RETIRED_AT_ODD_AGE: [PENSIONER],
    Check.DUE_AT_ODD_AGE: [ACTIVE, DEFERRED],
    Check.OVERDUE: [ACTIVE, DEFERRED],
    Check.LEFT_TOO_YOUNG: [DEFERRED],
    Check.LEFT_SINCE: [DEFERRED],
}


@dataclass(frozen=True, eq=False)
class RecordQuery:
    """`records` marks the members who fail the `check`, and `question` is put to the administrator about their `field`.

    `in_pounds` is whether the answer is likely to move the liability much. One that sound data often fail is
    asked about, but `warns` nobody. It `is_possible` unless the data lack what it needs, so that nobody could fail.
    """

    check: str
    field: str
    question: str
    records: Flags
    in_pounds: bool = True
    warns: bool = True
    is_possible: bool = True


@cached(2)
def record_queries(members: Members, valuation_date: date) -> tuple[RecordQuery, ...]:
    """One for every check, including those that found nothing."""
    queries = []
    for check, records in failing_records(members, valuation_date).items():
        name, field, question = _WORDS[check]
        if check is Check.DUE_AT_ODD_AGE and members.has("retirement_date"):
            field = "retirement_date"
        warns, is_possible = check is not Check.DEATH_SINCE_EXTRACT, _is_possible(members, check, field)
        queries.append(RecordQuery(name, field, question, records, check not in _MINOR, warns, is_possible))
    return tuple(queries)


def _is_possible(members: Members, check: Check, field: str) -> bool:
    if field == "pension" or check is Check.COPIED:
        return members.has_pensions
    if not members.has(field) or (check is Check.DEATH_SINCE_EXTRACT and not members.extract_date):
        return False
    cells = members.frame[field]
    filled = (cells.notna() & (cells != "") if cells.dtype == "str" else cells.notna()).to_numpy()
    statuses = _STATUSES_CHECKED.get(check)
    return any((filled & (members.status == each)).any() for each in statuses) if statuses else bool(filled.any())
