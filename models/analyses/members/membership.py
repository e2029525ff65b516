"""Who is in the scheme, and was every row used?"""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from calc.arrays import Flags, Floats
from calc.caching import cached
from models import formats
from models.analyses import Analysis
from models.analyses.members.columns import column_notes, columns_table
from models.analyses.members.corrections import misfit_warning
from models.analyses.members.rejects import left_out
from models.analyses.members.revalued import revalued_note
from models.analyses.members.standing import standing_notes
from models.engine.members.ages import AGE_BAND, OLDEST_BAND, age_band_labels, ages_on
from models.engine.valuation.revaluation import current_pensions
from models.errors import InputError
from models.files.column_kinds import money_columns
from models.files.records import rejected_text
from models.result import Block, Chart, Column, Figure, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.member_columns import numbers_in
from models.scheme.members import ACTIVE, FIELDS, FROM_SHEET, STATUSES, Members
from models.scheme.provenance import FILE_COLUMN
from models.scheme.scheme import Scheme

SEX_LABELS = ("Men", "Women")
# Whether amounts are at leaving is shown beside the pension.
_FIRST = ("id", "sex", "date_of_birth", "status", "pension", "deferred_amounts")
_ORIGINS = {FROM_SHEET: "Sheet", FILE_COLUMN: "File"}


@cached(1)  # the list of warnings asks too
def membership(scheme: Scheme) -> Result:
    members = scheme.members
    present = members.in_scheme(scheme.job.scheme.valuation_date)
    counts = {"read": int(scheme.trace.starts[-1]), "rejected": len(members.rejects), "used": len(members)}
    counts |= {"joined": len(scheme.trace.joined)} if scheme.job.sources else {}
    joined = [Figure("Joined to another record", counts["joined"], formats.COUNT)] if scheme.job.sources else []
    excluded = scheme.job.scheme.exclude_repeats or any(correction.exclude for correction in scheme.job.corrections)
    columns = [Column(key, key.capitalize(), formats.COUNT) for key in counts]
    blocks: list[Block] = [
        _by_status_and_sex(scheme, present),
        *([_pyramid(scheme, present)] if present.any() else []),
        Table.of("data", "Rows", columns, [counts], shown=Shown.JSON),
        rejects_table(scheme),
        columns_table(scheme),
    ]
    figures = (
        Figure("Records supplied", counts["read"], formats.COUNT),
        *joined,
        Figure("Rejected or excluded" if excluded else "Rejected as unusable", counts["rejected"], formats.COUNT),
        Figure("Died, left or yet to start", int((~present).sum()), formats.COUNT),
        Figure("In the scheme", int(present.sum()), formats.COUNT, detail="At the valuation date"),
    )
    notes = (*rejects_warning(scheme), *(replace(each, shown=Shown.SCREEN) for each in misfit_warning(scheme)))
    notes += (*members.notes, *standing_notes(scheme), *column_notes(scheme))
    return Result("Membership", tuple(blocks), figures, notes)


def members_table(scheme: Scheme) -> Table:
    members = scheme.members
    # A key that no heading can be, since headings are trimmed.
    row = Column(" row", "Row", formats.WHOLE)
    frame = members.frame.assign(**{row.key: members.frame.index})
    columns = {name: _column(name) for name in sorted(members.frame, key=lambda name: name not in _FIRST)}
    for name in (name for name in money_columns(members) if name not in FIELDS):
        # One with any other text stays as it was written, so that nothing is hidden.
        if (amounts := _plain_amounts(members, name)) is not None:
            frame[name], columns[name] = amounts, replace(columns[name], format=formats.PENCE)
    is_marked = members.at_leaving.any()
    note = 'Amounts are as supplied. Deferred ones marked "at-leaving" are before revaluation.' if is_marked else ""
    return Table("members", "Records in use", (row, *columns.values()), frame, note, shown=Shown.SCREEN)


def _plain_amounts(members: Members, name: str) -> Floats | None:
    """NaN for a blank. A tranche's column has been read already, for the valuation."""
    try:
        amounts = numbers_in(members, name, "0")
    except InputError:
        return None
    nil = members.frame[name][amounts == 0].fillna("")
    if any(text and "0" not in str(text) for text in nil.unique()):  # such as "n/a"
        return None
    shown = amounts.copy()
    shown[np.flatnonzero(amounts == 0)[(nil == "").to_numpy()]] = np.nan
    return shown


def _column(name: Hashable) -> Column:
    return FIELDS.get(str(name)) or Column(str(name), _ORIGINS.get(str(name), str(name)))


def rejects_table(scheme: Scheme) -> Table:
    rejects = scheme.members.rejects
    columns = (
        *(Column(key, key.capitalize()) for key in ("file", "sheet") if key in rejects),
        Column("row", "Row", formats.WHOLE),
        Column("id", "Id"),
        Column("field", "Field"),
        Column("value", "Value"),
        Column("reason", "Reason"),
    )
    note = "These are left out of every figure." if len(rejects) else "No row was rejected."
    return Table("rejects", "Rejected rows", columns, rejects, note, shown=Shown.JSON)


def rejected_cells_table(scheme: Scheme) -> Table:
    """Each reject's place and reason, under keys that start with a space, and then its cells as text."""
    plain, cells = rejects_table(scheme), rejected_text(scheme.members).drop(columns=list(_ORIGINS), errors="ignore")
    dropped = ("id", "field", "value") if len(cells.columns) else ()
    about = [replace(column, key=f" {column.key}") for column in plain.columns if column.key not in dropped]
    frame = plain.frame.add_prefix(" ").reset_index(drop=True).join(cells)
    columns = (*about, *(replace(_column(name), format=formats.TEXT) for name in cells))
    return replace(plain, columns=columns, frame=frame, shown=Shown.SCREEN)


def rejects_warning(scheme: Scheme) -> list[Note]:
    return [concern.note for concern in left_out(scheme)]


def _by_status_and_sex(scheme: Scheme, present: Flags) -> Table:
    members = scheme.members.as_at(scheme.job.scheme.valuation_date)
    ages, pensions = ages_on(members, scheme.job.scheme.valuation_date), current_pensions(scheme)

    names = [(status.capitalize(), sex) for status in STATUSES for sex in SEX_LABELS]
    kinds = (members.status * len(SEX_LABELS) + members.sex + 1) * present
    summed = (None, pensions, ages, ages * pensions)
    totals = np.array([np.bincount(kinds, each, len(names) + 1)[1:] for each in summed]).T

    def row(status: str, sex: str, lives: float, pension: float, age: float, weighted: float) -> dict[str, object]:
        return {
            "status": status,
            "sex": sex,
            "lives": int(lives),
            "pension": pension,
            "average_pension": pension / lives if lives else None,
            "average_age": age / lives if lives else None,
            "average_age_by_amounts": weighted / pension if pension else None,
        }

    rows = [row(*name, *own) for name, own in zip(names, totals, strict=True) if own[0]]
    rows.append(row("All", "", *totals.sum(axis=0)))
    columns = [
        Column("status", "Status"),
        Column("sex", "Sex"),
        Column("lives", "Members", formats.COUNT),
        Column("pension", "Pensions", formats.POUNDS, "a year", lives="lives"),
        Column("average_pension", "Average pension", formats.POUNDS, "a year", lives="lives"),
        Column("average_age", "Average age", formats.ONE_PLACE, lives="lives"),
        Column("average_age_by_amounts", "Average age by pension", formats.ONE_PLACE, lives="lives"),
    ]
    title = f"Members at {formats.long_date(scheme.job.scheme.valuation_date)}"
    note, designs = revalued_note(scheme), scheme.job.benefits_of(scheme.job.headline).designs
    if (present & (members.status == ACTIVE)).any() and not all(each.use_supplied_pension for each in designs):
        note += " Active members' pensions are as supplied, and may differ from those valued."
    return Table.of("membership", title, columns, rows, note=note.strip(), total_rows=1)


def _pyramid(scheme: Scheme, present: Flags) -> Chart:
    ages = ages_on(scheme.members, scheme.job.scheme.valuation_date)[present]
    bands = np.minimum(ages, OLDEST_BAND).astype(np.int64) // AGE_BAND
    first, last = int(bands.min()), int(bands.max())
    sexes = scheme.members.sex[present]
    men, women = np.bincount(2 * bands + sexes, minlength=2 * (last + 1)).reshape(-1, 2)[first:].T
    columns = [Column("age", "Age"), Column("men", "Men", formats.COUNT), Column("women", "Women", formats.COUNT)]
    data = {"age": age_band_labels(first, last), "men": men, "women": women}
    table = Table.of("age_pyramid", "Members by age", columns, data)
    return Chart(table, "Members", (Series("men", Mark.BARS), Series("women", Mark.BARS)), Layout.PYRAMID)


ANALYSIS = Analysis(membership, order=20, page="Members", rests_on_bases=False)
