"""Can every member at the last valuation be accounted for?"""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from calc.arrays import Ints
from models import formats
from models.analyses import Analysis
from models.analyses.members.standing import retired_since_notes
from models.engine.members.reconciliation import Discrepancy, reconcile
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.ids import has_ids
from models.scheme.members import FIELDS, STATUSES, Members
from models.scheme.scheme import Scheme

TITLE = "Reconciliation"
_LISTED = ["id", "status", "date_of_birth", "pension"]
_QUERIES = {
    Discrepancy.MISSING: "Missing now, with no death or exit",
    Discrepancy.YET_TO_START: "In the scheme last time, but now yet to start",
    Discrepancy.YET_TO_RETIRE: "In payment last time, but now yet to retire",
    Discrepancy.RETURNED: "Had died or left last time",
    Discrepancy.ONCE_REJECTED: "Rejected last time",
    Discrepancy.APPEARED: "Not in the last extract, and no date shows a later start",
    Discrepancy.ALTERED: "Sex or date of birth has changed",
}


@dataclass(frozen=True, eq=False)
class Reconciliation:
    """The engine's movements, with a query about each member who is `unexplained`.

    `missing` counts the members who have vanished, and `altered` those whose sex or date of birth has changed.
    """

    movements: dict[str, Ints]
    unexplained: pd.DataFrame
    places: Ints
    missing: int
    altered: int


def reconciliation_of(before: Members, opened: date, now: Members, closed: date) -> Reconciliation:
    found = reconcile(before, opened, now, closed)
    earlier, later = before.as_at(opened).frame, now.as_at(closed).frame
    listed = (
        (earlier if kind is Discrepancy.MISSING else later).loc[chosen, _LISTED].assign(query=_QUERIES[kind])
        for kind, chosen in found.discrepancies.items()
    )
    missing, altered = (int(found.discrepancies[kind].sum()) for kind in (Discrepancy.MISSING, Discrepancy.ALTERED))
    return Reconciliation(dict(found.counts), pd.concat(listed, ignore_index=True), found.places, missing, altered)


def reconciliation(scheme: Scheme) -> Result:
    before, section, closed = scheme.previous, scheme.job.previous, scheme.job.scheme.valuation_date
    assert before is not None and section is not None
    if not (has_ids(before) and has_ids(scheme.members)):
        return Result(TITLE, notes=(Note("To be reconciled, both extracts need a column of ids.", warning=True),))
    found = reconciliation_of(before, section.date, scheme.members, closed)
    totals = {name: int(counts.sum()) for name, counts in found.movements.items()}
    rows = [
        {"movement": name, **dict(zip(STATUSES, counts.tolist(), strict=True)), "all": totals[name]}
        for name, counts in found.movements.items()
    ]
    columns = [Column("movement", "Movement"), *(Column(k, k.capitalize(), formats.COUNT) for k in (*STATUSES, "all"))]
    title = f"Members from {formats.long_date(section.date)} to {formats.long_date(closed)}"
    note = "A death or exit is shown under the member's last status."
    blocks = [Table.of("reconciliation", title, columns, rows, note=note)]
    if len(found.unexplained):
        listed = (*(FIELDS[key] for key in _LISTED), Column("query", "Query"))
        as_supplied = "Pensions are as supplied, so some deferred members' are at leaving."
        note = as_supplied if before.at_leaving.any() or scheme.members.at_leaving.any() else ""
        blocks.append(
            Table("unexplained", "Members to ask about", listed, found.unexplained, note, shown=Shown.TO_ACTUARY)
        )
    arrivals = totals["Unexplained arrivals"]
    figures = (
        Figure("At the last valuation", totals["Opening"], formats.COUNT),
        Figure("At this valuation", totals["Closing"], formats.COUNT),
        Figure("Unexplained", arrivals - totals["Unexplained departures"], formats.COUNT),
    )
    about_before = (*before.notes, *retired_since_notes(before, section.date))
    return Result(TITLE, tuple(blocks), figures, _warnings(found, arrivals, len(before.rejects), about_before))


def _warnings(found: Reconciliation, arrivals: int, rejected: int, reading: tuple[Note, ...]) -> tuple[Note, ...]:
    counted = formats.counted
    texts = (
        found.missing
        and f"{counted(found.missing, 'member')} at the last valuation can't be found now. Any of them could be an"
        " unreported death, which would make the scheme's mortality look too light, or a pension left unvalued.",
        arrivals and f"{counted(arrivals, 'member has', 'members have')} appeared with nothing to explain it.",
        found.altered
        and f"The sex or date of birth of {counted(found.altered, 'member')} has changed since last time.",
        rejected and f"{counted(rejected, 'row')} of the last valuation's extract could not be used.",
    )
    doubts = (Note(f"Last extract: {n.text}", n.warning, n.shown & Shown.TO_ACTUARY) for n in reading)
    return (*(Note(text, warning=True) for text in texts if text), *doubts)


ANALYSIS = Analysis(
    reconciliation,
    order=26,
    page="Members",
    tab="Sources",
    applies=lambda scheme: scheme.previous is not None,
    rests_on_bases=False,
)
