"""What became of each member between two extracts."""

from datetime import date

import numpy as np

from calc.arrays import Flags, Floats
from calc.dates import exact_age
from calc.surplus.movements import MemberMovements, Movement
from models.engine.members.reconciliation import reconcile
from models.scheme.members import ACTIVE, DEFERRED, DEPENDANT, PENSIONER, Members

# A pension that starts this soon after leaving service is the reason for leaving.
_AT_ONCE = np.timedelta64(31, "D")


def member_movements(before: Members, opened: date, now: Members, closed: date) -> MemberMovements:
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
        Movement.DIED: carried & (ended <= end) & (death == ended),
        Movement.EXITED: carried & (ended <= end),
        Movement.IN_SERVICE: staying & (was == ACTIVE) & (status == ACTIVE),
        Movement.UNCHANGED: staying & (was == status),
        Movement.WITHDREW: staying & (was == ACTIVE) & (status == DEFERRED),
        Movement.RETIRED: staying & (was < PENSIONER) & (status == PENSIONER),
        Movement.WIDOWED: ~carried & (status == DEPENDANT) & ~(began <= start),
        Movement.JOINED: ~carried & ((now.dates("date_joined") > start) | (status == ACTIVE) & _undated(now)),
    }
    movements = np.select(list(cases.values()), list(cases), Movement.UNEXPLAINED)
    places = np.full(len(before), -1)
    places[earlier[carried]] = np.flatnonzero(carried)
    theirs = np.where(places >= 0, movements[places], Movement.UNEXPLAINED)
    left = now.dates("date_left_service")
    left_first = (movements == Movement.RETIRED) & (was == ACTIVE) & (left + _AT_ONCE < began)
    return MemberMovements(
        span, theirs, places, years(ended)[places], movements, years(began), np.where(left_first, years(left), np.nan)
    )


def _undated(members: Members) -> Flags:
    return np.isnat(members.dates("date_joined"))
