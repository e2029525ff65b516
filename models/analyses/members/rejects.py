"""How much do the rejected rows matter?"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats, Ints
from calc.statistics import fisher_test
from models import formats
from models.analyses.warning_sizes import Concern
from models.files.records import rejected_text
from models.result import Block, Column, Note, Shown, Table
from models.scheme.members import Members
from models.scheme.provenance import EXCLUDED
from models.scheme.repeats import SENT_TWICE
from models.scheme.scheme import Scheme

SIGNIFICANCE = 0.05
_ROWS_WERE = ("row of the member data was", "rows of the member data were")
_COLUMNS = (
    Column("state", "Recorded as"),
    Column("read", "Records supplied", formats.COUNT),
    Column("rejected", "Rejected", formats.COUNT),
    Column("share", "Share rejected", formats.RATE),
    Column("pension", "Pensions rejected", formats.POUNDS, "a year", shown=Shown.TO_ACTUARY),
)


def left_out(scheme: Scheme) -> Iterator[Concern]:
    """The living among them may be owed their own pension, or an average one where that is nil or unreadable."""
    members = scheme.members
    if not len(members.rejects):
        return
    reasons = members.rejects["reason"].astype("str")
    repeats, excluded = (reasons == SENT_TWICE).to_numpy(), reasons.str.startswith(EXCLUDED).to_numpy(dtype=bool)
    dead, pensions = _dead_and_pensions(members)
    owed = np.where(dead, 0, np.where(pensions > 0, pensions, average_pension(scheme)))
    for rows, how in ((~excluded, "rejected as unusable"), (excluded & ~repeats, "excluded by choice")):
        if rows.any():
            text = f"{formats.counted(int(rows.sum()), *_ROWS_WERE)} {how}, and left out of every figure."
            # An average hides nobody's own pension, since it can be taken off again.
            lives = (rows & ~dead & (pensions > 0)).sum() or (rows & ~dead).sum()
            yield Concern(Note(text, True, pension=float(owed[rows].sum()) or None), int(lives))
    if repeats.any():
        yield Concern(Note(f"{formats.counted(int(repeats.sum()), *_ROWS_WERE)} sent twice, and counted only once."))


def average_pension(scheme: Scheme) -> float:
    pensions = scheme.members.numbers("pension")[scheme.members.in_scheme(scheme.job.scheme.valuation_date)]
    return float(pensions.sum() / max(1, (pensions > 0).sum()))


def reject_findings(members: Members) -> tuple[list[Block], list[Note]]:
    if not len(members.rejects):
        return [], []
    if len(members.rejected_cells) != len(members.rejects):
        return [], [Note("To see what the rejected rows carry, read the member file again.", shown=Shown.SCREEN)]
    dead, pensions = _dead_and_pensions(members)
    used_dead = ~np.isnat(members.dates("date_of_death"))
    counts = np.array([[(dead == state).sum(), (used_dead == state).sum()] for state in (False, True)])
    rows = [
        {"state": state, "read": read, "rejected": rejected, "share": rejected / read, "pension": np.nansum(amounts)}
        for state, rejected, read, amounts in zip(
            ("Living", "Dead", "All"),
            (*counts[:, 0], len(dead)),
            (*counts.sum(axis=1), counts.sum()),
            (pensions[~dead], pensions[dead], pensions),
            strict=True,
        )
        if read
    ]
    table = Table.of("rejects_by_state", "Rejected rows, among the living and the dead", _COLUMNS, rows, total_rows=1)
    notes = [_carried(pensions, members.numbers("pension").sum())]
    return [table], [*notes, _evenness(counts)] if counts.sum(axis=1).all() else notes


def _dead_and_pensions(members: Members) -> tuple[Flags, Floats]:
    """Any sign of a death counts, even a date that can't be read. A pension that can't be used is NaN."""
    cells = rejected_text(members).reindex(columns=["date_of_death", "status", "pension"]).astype(str).fillna("")
    dead = (
        cells["date_of_death"].str.contains(r"\d").to_numpy()
        | cells["status"].str.contains(r"(?i)^\W*(?:dead|died|death|deceased|dec'?d)\b|\bdeceased\W*$").to_numpy()
        | (members.rejects["field"] == "date_of_death").to_numpy()
    )
    pensions = pd.to_numeric(cells["pension"], errors="coerce").to_numpy(dtype=float)
    return dead, np.where(np.isfinite(pensions) & (pensions >= 0), pensions, np.nan)


def _carried(pensions: Floats, used: float) -> Note:
    carried = float(np.nansum(pensions))
    text = f"The rejected rows carry pensions of {formats.POUNDS.show(carried)} a year"
    text += f", {formats.RATE.show(carried / (carried + used))} of all those supplied." if carried else "."
    if unknown := int(np.isnan(pensions).sum()):
        text += f" That leaves out {formats.counted(unknown, 'row')} with no usable pension."
    return Note(text, shown=Shown.TO_ACTUARY)


def _evenness(counts: Ints) -> Note:
    """`counts` has rows for the living and the dead, and columns for the rejected and the used."""
    chance = fisher_test(counts)
    living, dead = counts[:, 0] / counts.sum(axis=1)
    shares = f"{formats.RATE.show(dead)} of the dead were rejected, and {formats.RATE.show(living)} of the living."
    test = f"(Fisher's exact test, p {'< 0.001' if chance < 0.001 else f'= {chance:.3f}'})"
    if chance >= SIGNIFICANCE:
        return Note(f"{shares} Chance could explain any difference {test}.")
    effect = "low" if dead > living else "high"
    return Note(f"{shares} That is too uneven to be chance {test}, so A/E may be too {effect}.", warning=True)
