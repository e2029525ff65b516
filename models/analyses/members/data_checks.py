"""What is doubtful about the member data? Counts only: the rows themselves are among the queries."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.arrays import Flags
from calc.caching import cached
from models import formats
from models.analyses import Analysis
from models.analyses.members.record_queries import record_queries
from models.analyses.members.rejects import average_pension, reject_findings
from models.analyses.members.revalued import unrevalued_note
from models.analyses.warning_sizes import Concern
from models.engine.members.duplicates import Duplicates, duplicates_in
from models.result import Column, Note, Result, Shown, Table
from models.scheme.ids import has_ids
from models.scheme.members import Members
from models.scheme.scheme import Scheme

NOT_CHECKED = "Not checked, for want of the data"
_REPEATED_ID, _SEVERAL, _DISPUTED = "Repeated id", "One person with several records", "Records disagree about a death"
_AS_THEY_STAND = "These records are used as they stand. A record can fail more than one check."


def data_checks(scheme: Scheme) -> Result:
    members = scheme.members
    found = duplicates_in(members)
    failing = {query.check: query.records for query in record_queries(members, scheme.job.scheme.valuation_date)} | {
        _REPEATED_ID: found.repeated_id,
        "Row sent twice": found.sent_twice,
        _SEVERAL: found.several_pensions,
        _DISPUTED: found.disputed_death,
    }
    counts = {check: int(np.count_nonzero(records)) for check, records in failing.items()}
    table = Table.of(
        "data_checks",
        "Checks on the records in use",
        (Column("check", "Check"), Column("records", "Records in doubt", formats.COUNT)),
        [{"check": check, "records": counts[check]} for check in sorted(counts, key=lambda check: not counts[check])],
        note=f"{_AS_THEY_STAND} {unrevalued_note(scheme)}".strip(),
    )
    blocks, notes = reject_findings(members)
    notes += [concern.note for concern in record_concerns(scheme)]
    if blind := impossible_checks(scheme):
        notes.append(Note(f"{NOT_CHECKED}: {'; '.join(blind)}.", shown=Shown.SCREEN))
    return Result("Data checks", (*blocks, table), notes=(*notes, *_duplicate_notes(found)))


def impossible_checks(scheme: Scheme) -> list[str]:
    """Those that could not have found anything in these data."""
    members = scheme.members
    can_link = has_ids(members) or duplicates_in(members).searched
    possible = {each.check: each.is_possible for each in record_queries(members, scheme.job.scheme.valuation_date)} | {
        _REPEATED_ID: has_ids(members),
        _SEVERAL: can_link,
        _DISPUTED: can_link and not np.isnat(members.dates("date_of_death")).all(),
    }
    return [check for check, is_possible in possible.items() if not is_possible]


def record_concerns(scheme: Scheme) -> Iterator[Concern]:
    members, on = scheme.members, scheme.job.scheme.valuation_date
    if failed := [query for query in record_queries(members, on) if query.warns and query.records.any()]:
        counts = "; ".join(f"{each.check[0].lower()}{each.check[1:]} ({each.records.sum():,})" for each in failed)
        costly = np.any([query.records & query.in_pounds for query in failed], axis=0)
        yield _concern(scheme, f"Some records are doubtful, but are used: {counts}.", costly)
    if repeats := repeats_concern(scheme):
        yield repeats
    found = duplicates_in(members)
    if count := int(found.repeated_id.sum()):
        text = f"{count:,} records share an id with another. Each is valued."
        later = found.repeated_id.copy()
        later[found.repeated_id] = members.frame["id"][found.repeated_id].duplicated()
        others = later & ~found.sent_twice
        yield _concern(scheme, text, others) if others.any() else Concern(Note(text, shown=Shown.TO_ACTUARY))
    if disputed := found.people(found.disputed_death):
        people = formats.counted(disputed, "person", "people")
        text = f"The records of {people} disagree about a death. Any that shows none is still valued."
        yield _concern(scheme, text, found.disputed_death)


def repeats_concern(scheme: Scheme) -> Concern | None:
    again = duplicates_in(scheme.members).sent_twice
    if not again.any():
        return None
    rows = formats.counted(int(again.sum()), "row is", "rows are")
    text = (
        f"{rows} repeated: each is the same as an earlier row, and is valued again. If they were sent twice, choose"
        " Exclude the repeats, or set exclude_repeats = true under [scheme] in the job file."
    )
    return replace(_concern(scheme, text, again), mend=lambda: replace(scheme, members=_once_each(scheme.members)))


@cached(1)
def _once_each(members: Members) -> Members:
    return replace(members, frame=members.frame[~duplicates_in(members).sent_twice])


def _concern(scheme: Scheme, text: str, records: Flags) -> Concern:
    """A nil pension may stand for an average one."""
    members = scheme.members
    present, pensions = members.in_scheme(scheme.job.scheme.valuation_date), members.numbers("pension")
    held = pensions[present & records]
    in_doubt = float(held.sum()) + int((held == 0).sum()) * average_pension(scheme)
    people = duplicates_in(members).people(present & records & ((pensions > 0) | (not held.any())))
    return Concern(Note(text, True, pension=in_doubt or None), people)


def _duplicate_notes(found: Duplicates) -> Iterator[Note]:
    if records := int((several := found.several_pensions).sum()):
        people = formats.counted(found.people(several), "person", "people")
        yield Note(f"{records:,} records seem to belong to {people}. Each is valued.", shown=Shown.TO_ACTUARY)
    if not found.searched:
        text = "With no postcodes or names, a person with several records is found only by a repeated id."
        yield Note(text, shown=Shown.TO_READERS)


ANALYSIS = Analysis(data_checks, order=22, page="Members", tab="Checks", rests_on_bases=False)
