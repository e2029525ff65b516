"""What has been changed in the data since it was supplied?"""

from models import formats
from models.analyses import Analysis
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.members import FIELDS
from models.scheme.provenance import file_name
from models.scheme.scheme import Scheme
from models.scheme.sections.sources import Correction


def corrections(scheme: Scheme) -> Result:
    applied = [each for each, misfit in zip(scheme.job.corrections, scheme.trace.misfits, strict=True) if not misfit]
    excluded = sum(each.exclude for each in applied)
    figures = (
        Figure("Values corrected", len(applied) - excluded, formats.COUNT),
        Figure("Rows excluded", excluded, formats.COUNT, detail="Counted as rejected"),
    )
    return Result("Changes to the data", (log_table(scheme),), figures, tuple(misfit_warning(scheme)))


def misfit_warning(scheme: Scheme) -> list[Note]:
    if not (misfits := sum(map(bool, scheme.trace.misfits))):
        return []
    said = formats.counted(
        misfits, "correction doesn't fit the data, and was", "corrections don't fit the data, and were"
    )
    return [Note(f"{said} not applied. The log of changes says why.", warning=True)]


def log_table(scheme: Scheme) -> Table:
    rows = [
        {**dict(each), "file": file_name(scheme.supplied[each.source or 0]), "change": _change(each)}
        | {"reason": each.reason or "", "outcome": f"Not applied. {misfit}" if misfit else "Applied"}
        for each, misfit in zip(scheme.job.corrections, scheme.trace.misfits, strict=True)
    ]
    columns = [
        *([Column("file", "File")] if scheme.job.sources else []),
        *([Column("sheet", "Sheet")] if any(row["sheet"] for row in rows) else []),
        Column("row", "Row", formats.WHOLE),
        Column("id", "Id"),
        Column("change", "Change"),
        Column("old", "Old value"),
        Column("new", "New value"),
        Column("reason", "Reason"),
        Column("outcome", "Outcome"),
    ]
    note = "The files themselves are never changed." if rows else "Nothing has been changed."
    return Table.of("corrections", "Log of changes", columns, rows, note=note, shown=Shown.TO_ACTUARY)


def _change(correction: Correction) -> str:
    if correction.field is None:
        return "Row excluded"
    return FIELDS[correction.field].label if correction.field in FIELDS else correction.field


ANALYSIS = Analysis(
    corrections,
    order=27,
    page="Members",
    tab="Changes",
    applies=lambda s: bool(s.job.corrections),
    rests_on_bases=False,
)
