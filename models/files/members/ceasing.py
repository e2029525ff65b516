"""Turns ceasing dates, reasons and statuses such as "deceased" into dates of death and of exit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calc.arrays import Dates, Flags
from models.files.members.checks import Fault
from models.files.members.column import Parsed

_NONE = np.datetime64("NaT", "D")


@dataclass(frozen=True, eq=False)
class Endings:
    """`stayed` are rows whose ceasing date was only a change of status. `faults` are rows that can't be settled."""

    died: Dates
    left: Dates
    stayed: Flags
    faults: tuple[Fault, ...]


def endings(dates: Mapping[str, Parsed], reason: Parsed | None, deceased: Flags, exited: Flags) -> Endings:
    """`deceased` and `exited` are what the status says."""
    count = len(deceased)

    def days(field: str) -> Dates:
        return dates[field].values if field in dates else np.full(count, _NONE)

    why = reason.values if reason else np.full(count, "", dtype=object)
    died, ceased, exit_date = days("date_of_death"), days("ceased_date"), days("exit_date")
    has_own_date = ~np.isnat(died)
    ended = _either(ceased, exit_date)
    # Leaving service ends membership only where its reason says so.
    by_reason, left_service = ended, days("date_left_service")
    if (~np.isnat(left_service) & np.isnat(ended) & (why != "")).any():
        # The reasons are for leaving service, so "retired" says nothing against a later exit.
        by_reason, why = _either(ended, left_service), np.where(why == "stays", "", why)
    stays, is_death = why == "stays", why == "death"
    is_exit = (why == "exit") | (exited & ~is_death & ~deceased & ~has_own_date)
    from_status = deceased & (why == "")
    died = _either(died, np.where(is_death, by_reason, np.where(from_status, ended, _NONE)))

    # A pension that ceases on or about a death has ceased because of it.
    explained = is_death | (from_status & ~has_own_date) | (has_own_date & (why == "") & ~np.isnat(ceased))
    unexplained = ~np.isnat(ceased) & (why == "") & ~explained & ~is_exit
    left = np.where(why == "exit", _either(exit_date, by_reason), np.where(explained | stays, _NONE, ended))
    left = np.where(explained & ~is_death & has_own_date, exit_date, left)
    if "date_of_death" in dates:
        unexplained[:] = False
    faults = (
        Fault(unexplained, "ceased_date", "There is a date of ceasing but no reason, so it may be a death or an exit."),
        Fault((deceased | is_death) & np.isnat(died), "date_of_death", "The member has died, but no date is given."),
        Fault(is_exit & np.isnat(left), "exit_date", "The member has left the scheme, but no date is given."),
    )
    return Endings(died, left, stays & ~np.isnat(by_reason), faults)


def _either(first: Dates, second: Dates) -> Dates:
    return np.where(np.isnat(first), second, first)
