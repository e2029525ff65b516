"""Records that are possible, and are used, but that the administrator should confirm."""

from collections.abc import Iterator, Mapping
from datetime import date
from enum import Enum, auto

import numpy as np
import pandas as pd

from calc.arrays import Flags, numbered
from calc.caching import cached
from calc.dates import DAYS_IN_YEAR, day_numbers, has_reached
from calc.statistics import chance_of_at_least, pairs_alike, pairs_by_chance
from models.scheme.entitlements import has_pay_and_service
from models.scheme.members import ACTIVE, DEFERRED, PENSIONER, YOUNGEST_LEAVER, Members
from models.scheme.postcodes import postcodes_of

OLDEST = 110
LARGEST_PENSION = 200_000
EARLIEST_RETIREMENT, LATEST_RETIREMENT = 45, 75
# A heap of birthdays is this many times its fair share, and this unlikely by chance.
HEAP, HEAP_CHANCE = 1.5, 1e-4
# Records that are alike are queried at this many times the number that chance would give.
COPIES = 3
_SCRAMBLE = 0x1E3779B97F4A7C15  # odd, so that unlike records almost never get one number


class Check(Enum):
    VERY_OLD = auto()
    RETIRED_AT_ODD_AGE = auto()
    DUE_AT_ODD_AGE = auto()
    OVERDUE = auto()
    LEFT_TOO_YOUNG = auto()
    LEFT_SINCE = auto()
    BORN_ON_NEW_YEAR = auto()
    BORN_ON_FIRST = auto()
    NIL_PENSION = auto()
    HUGE_PENSION = auto()
    ALL_NINES = auto()
    COPIED = auto()
    DEATH_TO_COME = auto()
    DEATH_SINCE_EXTRACT = auto()
    BAD_POSTCODE = auto()


@cached(2)
def failing_records(members: Members, valuation_date: date) -> Mapping[Check, Flags]:
    """For every check, including those that found nothing."""
    return dict((*_ages(members, valuation_date), *_heaps(members), *_values(members, valuation_date)))


def _ages(members: Members, valuation_date: date) -> Iterator[tuple[Check, Flags]]:
    born = members.dates("date_of_birth")
    last_seen = np.fmin(
        np.fmin(members.dates("date_of_death"), members.dates("exit_date")), np.datetime64(valuation_date)
    )
    yield Check.VERY_OLD, has_reached(born, last_seen, OLDEST)

    started = members.dates("start_date")
    odd = ~has_reached(born, started, EARLIEST_RETIREMENT) | has_reached(born, started, LATEST_RETIREMENT + 1)
    yield Check.RETIRED_AT_ODD_AGE, (members.status == PENSIONER) & ~np.isnat(started) & odd
    waiting = (members.status < PENSIONER) & members.in_scheme(valuation_date)
    due = members.retirement_ages()
    yield Check.DUE_AT_ODD_AGE, waiting & ((due < EARLIEST_RETIREMENT) | (due >= LATEST_RETIREMENT + 1))
    yield Check.OVERDUE, waiting & has_reached(born, last_seen, LATEST_RETIREMENT + 1)
    deferred = waiting & (members.status == DEFERRED)
    yield Check.LEFT_TOO_YOUNG, deferred & (members.ages_at("date_left_service") < YOUNGEST_LEAVER)
    yield Check.LEFT_SINCE, deferred & (members.dates("date_left_service") > np.datetime64(valuation_date))


def _heaps(members: Members) -> Iterator[tuple[Check, Flags]]:
    born = members.dates("date_of_birth")
    distinct, which = numbered(day_numbers(born))
    dates = distinct.astype(born.dtype)
    new_year, first = ((dates.astype(unit) == dates)[which] for unit in ("datetime64[Y]", "datetime64[M]"))
    for check, records, days in ((Check.BORN_ON_NEW_YEAR, new_year, 1), (Check.BORN_ON_FIRST, first & ~new_year, 11)):
        count, share = int(records.sum()), days / DAYS_IN_YEAR
        heaped = count > HEAP * share * len(born) and chance_of_at_least(count, len(born), share) < HEAP_CHANCE
        yield check, records & heaped


def _copies(members: Members) -> Flags:
    """Records alike in birth, sex and pension but not in id, if there are more than chance would give."""
    born = numbered(day_numbers(members.dates("date_of_birth")) * 2 + members.sex)[1]
    pensions = members.numbers("pension")
    # Most files pass, and counting their pairs needs only sorting.
    both = (pensions + 0.0).view(np.int64) * _SCRAMBLE + born
    if pairs_alike(both) <= COPIES * (pairs_by_chance(born, pensions) + 0.5):
        return np.zeros(len(born), dtype=bool)
    paid = pd.factorize(pensions)[0]
    alike = pd.factorize(born.astype(np.int64) * (paid.max(initial=0) + 1) + paid)[0]
    copies = np.bincount(alike)[alike] > 1
    ids = pd.DataFrame({"alike": alike[copies], "id": members.frame["id"].array[copies]})
    copies[copies] = ids.groupby("alike")["id"].transform("nunique") > 1
    return copies


def _values(members: Members, valuation_date: date) -> Iterator[tuple[Check, Flags]]:
    pension, death = members.numbers("pension"), members.dates("date_of_death")
    # The pensions of the dead matter too: they are what the study counts by amounts.
    counts = members.in_scheme(valuation_date) | ((members.status >= PENSIONER) & ~np.isnat(death))
    from_pay = (members.status == ACTIVE) & has_pay_and_service(members)
    yield Check.NIL_PENSION, counts & (pension == 0) & ~from_pay
    yield Check.HUGE_PENSION, pension > LARGEST_PENSION
    stand_in = np.isin(np.floor(pension), (9_999, 99_999, 999_999))
    stand_in[stand_in.copy()] = np.isin(np.round(pension[stand_in] % 1, 2), (0, 0.99))
    stand_in &= stand_in.sum() > 1e-4 * len(pension) or (pension > 10_000)
    yield Check.ALL_NINES, counts & stand_in
    yield Check.COPIED, _copies(members)
    to_come = death > np.datetime64(max(date.today(), valuation_date))
    yield Check.DEATH_TO_COME, to_come
    yield Check.DEATH_SINCE_EXTRACT, ~to_come & (death > np.datetime64(members.extract_date or date.max))
    yield Check.BAD_POSTCODE, postcodes_of(members).bad
