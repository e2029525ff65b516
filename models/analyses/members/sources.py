"""Which files did the members come from, and where do those disagree?"""

from models import formats
from models.analyses import Analysis
from models.result import Column, Note, Result, Shown, Table
from models.scheme.ids import places_among
from models.scheme.provenance import file_name
from models.scheme.scheme import Scheme

_CONFLICTS = (
    Column("id", "Id"),
    Column("field", "Field"),
    Column("kept", "Value used"),
    Column("set_aside", "Value set aside"),
    Column("file", "Later file"),
    Column("row", "Its row", formats.WHOLE),
)
_RULE = "The later file's date of death or exit is used. For anything else, the earlier file's value is."


def sources(scheme: Scheme) -> Result:
    trace = scheme.trace
    counts = {key: trace.count_by_file(getattr(trace, key)) for key in ("used", "joined", "rejected")}
    counts = {"read": trace.starts[1:] - trace.starts[:-1]} | counts
    data = {
        "source": ["Main file", *(f"Further file {number}" for number in range(1, len(trace.files))), "All"],
        "file": [*map(file_name, trace.files), ""],
        **{key: [*each.tolist(), int(each.sum())] for key, each in counts.items()},
    }
    columns = [Column("source", "Source"), Column("file", "File", shown=Shown.TO_ACTUARY)]
    columns += [Column(key, key.capitalize(), formats.COUNT) for key in counts]
    note = "A joined row belongs to a member who is already in an earlier file."
    blocks = [Table.of("sources", "Rows by file", columns, data, note=note, total_rows=1)]
    notes = []
    if conflicts := len(trace.conflicts):
        blocks.append(Table("conflicts", "Where files disagree", _CONFLICTS, trace.conflicts, shown=Shown.TO_ACTUARY))
        notes.append(Note(f"The member files disagree on {formats.counted(conflicts, 'value')}. {_RULE}", True))
    if unheard := _rejected_but_in_use(scheme):
        rows = formats.counted(
            unheard, "rejected row of a further file belongs", "rejected rows of further files belong"
        )
        notes.append(Note(f"{rows} to a member in use, whose death or exit may therefore be missed.", True))
    return Result("Member files", tuple(blocks), notes=tuple(notes))


def _rejected_but_in_use(scheme: Scheme) -> int:
    ids = scheme.members.rejects["id"][scheme.trace.rejected >= scheme.trace.starts[1]]
    return int((places_among(ids, scheme.members.frame["id"]) >= 0).sum()) if len(ids) else 0


ANALYSIS = Analysis(
    sources, order=25, page="Members", tab="Sources", applies=lambda s: bool(s.job.sources), rests_on_bases=False
)
