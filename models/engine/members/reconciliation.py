"""Follows each member from the last valuation's extract to this one."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from calc.caching import cached
from calc.progress import checkpoint
from models.scheme.ids import places_among
from models.scheme.members import ACTIVE, DEPENDANT, PENSIONER, STATUSES, Members


class Discrepancy(Enum):
    MISSING = auto()
    YET_TO_START = auto()
    YET_TO_RETIRE = auto()
    RETURNED = auto()
    ONCE_REJECTED = auto()
    APPEARED = auto()
    ALTERED = auto()


@dataclass(frozen=True, eq=False)
class Reconciled:
    """`counts` are signed and by status, and lead from the first (opening) to the last (closing).

    `places` finds each of today's members in the earlier extract, or is -1. `discrepancies` mark today's members,
    except that those MISSING are of the earlier extract.
    """

    counts: Mapping[str, Ints]
    discrepancies: Mapping[Discrepancy, Flags]
    places: Ints


@cached(4)
def reconcile(before: Members, opened: date, now: Members, closed: date) -> Reconciled:
    start, end = np.datetime64(opened), np.datetime64(closed)
    retired_since = now.retired_since(closed)
    before, now = before.as_at(opened), now.as_at(closed)
    opening, closing = before.in_scheme(opened), now.in_scheme(closed)
    places = places_among(_told_apart(now), _told_apart(before))
    places[pd.Series(places).duplicated().to_numpy()] = -1
    known = places >= 0
    carried, was = known & opening[places], before.status[places]

    death, exit = now.dates("date_of_death"), now.dates("exit_date")
    ended = np.fmin(death, exit)
    gone = ended <= end
    died = gone & (death == ended)
    arrived = ~carried & (closing | (gone & (ended > start)))
    followed = carried | arrived
    moved = carried & (was != now.status)
    retired = moved & (was < PENSIONER) & (now.status == PENSIONER)

    began = np.where(now.status == DEPENDANT, now.dates("start_date"), _first_date(now))
    returned = arrived & known & (np.fmin(before.dates("date_of_death"), before.dates("exit_date"))[places] <= start)
    expected = known | (began > start) | (np.isnat(began) & np.isin(now.status, (ACTIVE, DEPENDANT)))
    appeared = arrived & ~expected
    not_started = carried & ~closing & ~gone
    absent = opening & ~np.isin(np.arange(len(before)), places)
    rejected = absent & _among_rejects(before, now)
    once_rejected = appeared & _among_rejects(now, before)
    altered = known & ((before.sex[places] != now.sex) | (before.dates("date_of_birth")[places] != _births(now)))

    def count(chosen: Flags, status: Ints = now.status) -> Ints:
        return np.bincount(status[chosen], minlength=len(STATUSES))

    movements = {
        "Opening": count(opening, before.status),
        "Joiners": count(arrived & ~returned & ~appeared),
        "Retirements": count(retired) - count(retired, was),
        "Other changes of status": count(moved & ~retired) - count(moved & ~retired, was),
        "Deaths": -count(followed & died & (ended > start)),
        "Earlier deaths, reported late": -count(followed & died & (ended <= start)),
        "Exits": -count(followed & gone & ~died),
        "Rejected or excluded this time": -count(rejected, before.status),
        "Unexplained arrivals": count(returned | appeared),
        "Unexplained departures": -count(absent & ~rejected, before.status) - count(not_started),
        "Closing": count(closing),
    }
    discrepancies = {
        Discrepancy.MISSING: absent & ~rejected,
        Discrepancy.YET_TO_START: not_started,
        Discrepancy.YET_TO_RETIRE: carried & retired_since & (was >= PENSIONER),
        Discrepancy.RETURNED: returned,
        Discrepancy.ONCE_REJECTED: once_rejected,
        Discrepancy.APPEARED: appeared & ~once_rejected,
        Discrepancy.ALTERED: altered,
    }
    return Reconciled(movements, discrepancies, places)


def _births(members: Members) -> np.ndarray:
    return members.dates("date_of_birth")


def _first_date(members: Members) -> np.ndarray:
    return np.fmin(members.dates("start_date"), members.dates("date_joined"))


def _told_apart(members: Members) -> "pd.Series[str]":
    """The records of a repeated id are paired off in order."""
    checkpoint()
    ids = members.frame["id"].reset_index(drop=True)
    if not (again := ids.duplicated()).any():
        return ids
    return ids.mask(again, ids[again] + "\n" + ids[again].groupby(ids[again]).cumcount().astype("str"))


def _among_rejects(members: Members, other: Members) -> Flags:
    checkpoint()
    return members.frame["id"].isin(other.rejects["id"]).to_numpy()
