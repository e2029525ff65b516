"""What is doubtful about the member data? Counts only: the rows themselves are among the queries."""

from collections.abc import Iterator

from models import formats
from models.analyses import Analysis
from models.analyses.members.rejects import reject_findings
from models.analyses.workings.doubts import doubts_in
from models.analyses.workings.duplicates import Duplicates, duplicates_in
from models.result import Column, Note, Result, Shown, Table
from models.scheme.scheme import Scheme


def data_checks(scheme: Scheme) -> Result:
    members = scheme.members
    found = duplicates_in(members)
    doubts = {doubt.check: int(doubt.records.sum()) for doubt in doubts_in(members, scheme.job.scheme.valuation_date)}
    counts = doubts | {
        "Repeated id": int(found.repeated_id.sum()),
        "One person with several records": int(found.several.sum()),
        "Records disagree about a death": int(found.disputed_death.sum()),
    }
    table = Table.of(
        "data_checks",
        "Checks on the records in use",
        (Column("check", "Check"), Column("records", "Records in doubt", formats.COUNT)),
        [{"check": check, "records": counts[check]} for check in sorted(counts, key=lambda check: not counts[check])],
        note="These records are used as they stand. A record can fail more than one check.",
    )
    blocks, notes = reject_findings(members)
    if failed := [f"{check[0].lower()}{check[1:]} ({count:,})" for check, count in doubts.items() if count]:
        notes.append(Note(f"Some records are doubtful, but are used: {'; '.join(failed)}.", True, Shown.TO_ACTUARY))
    return Result("Data checks", (*blocks, table), notes=(*notes, *_duplicate_notes(found)))


def _duplicate_notes(found: Duplicates) -> Iterator[Note]:
    if repeats := int(found.repeated_id.sum()):
        yield Note(f"{repeats:,} records share an id with another. Each is valued.", True, Shown.TO_ACTUARY)
    if records := int(found.several.sum()):
        people = formats.counted(found.people(found.several), "person", "people")
        yield Note(f"{records:,} records seem to belong to {people}. Each is valued.", shown=Shown.TO_ACTUARY)
    if disputed := found.people(found.disputed_death):
        people = formats.counted(disputed, "person", "people")
        yield Note(f"The records of {people} disagree about a death. Any that shows none is still valued.", True)
    if not found.searched:
        text = "With no postcodes or names, a person with several records is found only by a repeated id."
        yield Note(text, shown=Shown.TO_READERS)


ANALYSIS = Analysis(data_checks, order=22, page="Members", tab="Checks", rests_on_bases=False)
