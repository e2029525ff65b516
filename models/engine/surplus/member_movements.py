"""What became of each member between two extracts."""

from dataclasses import dataclass
from datetime import date
from enum import IntEnum

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.dates import exact_age
from models.engine.members.reconciliation import reconcile
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, Members

# A pension that starts this soon after leaving service is the reason for leaving.
_AT_ONCE = np.timedelta64(31, "D")


class Fate(IntEnum):
    UNCHANGED, IN_SERVICE, WITHDREW, RETIRED, DIED, EXITED, JOINED, WIDOWED, UNEXPLAINED = range(9)


@dataclass(frozen=True, eq=False)
class Fates:
    """Times are in years from the first extract, and within the period.

    By row of the first: `before`, `places` in the second (or -1), and when a death or exit `ended` the record.
    By row of the second: `now`, when a new pension `started`, and when someone who has since retired `left` service
    (or NaN).
    """

    span: float
    before: Ints
    places: Ints
    ended: Floats
    now: Ints
    started: Floats
    left: Floats


def fates_of(before: Members, opened: date, now: Members, closed: date) -> Fates:
    earlier = reconcile(before, opened, now, closed).places
    before, now = before.as_at(opened), now.as_at(closed)
    span = float(exact_age(np.array([opened], "datetime64[D]"), closed)[0])
    start, end = np.datetime64(opened), np.datetime64(closed)

    def years(days: np.ndarray) -> Floats:
        return np.clip(np.nan_to_num((days - start) / (end - start), nan=0.5), 0, 1) * span

    carried: Flags = (earlier >= 0) & before.in_scheme(opened)[earlier]
    was, status, closing = before.status[earlier], now.status, now.in_scheme(closed)
    death, began = now.dates("date_of_death"), now.dates("start_date")
    ended = np.fmin(death, now.dates("exit_date"))
    staying = carried & closing
    cases = {
        Fate.DIED: carried & (ended <= end) & (death == ended),
        Fate.EXITED: carried & (ended <= end),
        Fate.IN_SERVICE: staying & (was == ACTIVE) & (status == ACTIVE),
        Fate.UNCHANGED: staying & (was == status),
        Fate.WITHDREW: staying & (was == ACTIVE) & (status == DEFERRED),
        Fate.RETIRED: staying & (was < PENSIONER) & (status == PENSIONER),
        Fate.WIDOWED: ~carried & (status == DEPENDANT) & ~(began <= start),
        Fate.JOINED: ~carried & ((now.dates("date_joined") > start) | (status == ACTIVE) & _undated(now)),
    }
    fates = np.select(list(cases.values()), list(cases), Fate.UNEXPLAINED)
    places = np.full(len(before), -1)
    places[earlier[carried]] = np.flatnonzero(carried)
    theirs = np.where(places >= 0, fates[places], Fate.UNEXPLAINED)
    left = now.dates("date_left_service")
    left_first = (fates == Fate.RETIRED) & (was == ACTIVE) & (left + _AT_ONCE < began)
    return Fates(
        span, theirs, places, years(ended)[places], fates, years(began), np.where(left_first, years(left), np.nan)
    )


def _undated(members: Members) -> Flags:
    return np.isnat(members.dates("date_joined"))
