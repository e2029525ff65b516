"""How many members' postcodes gave a decile, and which did not?"""

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from models import formats
from models.analyses import Analysis
from models.analyses.postcodes.shares import share_table
from models.analyses.settings.idle_sections import noting_idle
from models.engine.members.profile import Profile, profile
from models.engine.valuation.revaluation import current_pensions
from models.result import Column, Figure, Note, Result, Shown, Table
from models.scheme.members import FIELDS, Members
from models.scheme.postcodes import postcodes_of
from models.scheme.scheme import Scheme

OUTCOMES = (
    "Decile given in the member data",
    "Matched in the directory",
    "No postcode",
    "Only part of a postcode",
    "Overseas, or not a UK postcode",
    "Crown Dependency",
    "Full postcode, but no decile found",
)
_CROWN_DEPENDENCIES = ("JE", "GY", "IM")
_FORCES_ABROAD = "BF"
_PART = r"(?i)\s*[A-Z]{1,2}\d[A-Z\d]?\s*(?:\d[A-Z]?)?\s*"
_POOR_MATCH = 0.9


@noting_idle("postcodes")
def postcode_matching(scheme: Scheme) -> Result:
    members, found, title = scheme.members, profile(scheme, current_pensions(scheme)), "Postcode matching"
    if not found.has_deciles and postcodes_of(members).blank.all():
        need = (
            "A postcode rating needs a column of postcodes or of deprivation deciles, and the member data has neither."
        )
        return Result(title, notes=(Note(need, True, Shown.SCREEN),))
    present, pensions = members.in_scheme(scheme.job.scheme.valuation_date), current_pensions(scheme)
    outcomes = _outcomes(members, found)
    by_lives = found.matched[present].mean() if present.any() else None
    by_amounts = pensions[present & found.matched].sum() / total if (total := pensions[present].sum()) else None
    figures = (
        Figure("Matched, by lives", by_lives, formats.PERCENT, detail="Of those in the scheme"),
        Figure("Matched, by amounts", by_amounts, formats.PERCENT, detail="Of their pensions"),
        Figure("Unmatched members", int((present & ~found.matched).sum()), formats.COUNT),
    )
    tables = [share_table("postcode_matching", "How deciles were found", "Outcome", OUTCOMES, outcomes, scheme)]
    if found.has_deciles and (present & ~found.matched).any():
        tables.append(_unmatched(scheme, outcomes, present & ~found.matched))
    return Result(title, tuple(tables), figures, tuple(_notes(scheme, found, present)))


def _outcomes(members: Members, found: Profile) -> Ints:
    """Each member's place in OUTCOMES."""
    postcodes = postcodes_of(members)
    areas, partial = postcodes.districts.astype("U2"), postcodes.bad
    if partial.any():
        partial[postcodes.bad] = members.frame["postcode"][postcodes.bad].str.fullmatch(_PART).to_numpy(dtype=bool)
        stand_in = members.frame["postcode"][partial].str.strip().str.upper().str.startswith("ZZ")
        partial[partial.copy()] = ~stand_in.to_numpy(dtype=bool)
    abroad, islands = postcodes.bad | (areas == _FORCES_ABROAD), np.isin(areas, _CROWN_DEPENDENCIES)
    return np.select([found.from_column, found.matched, postcodes.blank, partial, abroad, islands], list(range(6)), 6)


def _unmatched(scheme: Scheme, outcomes: Ints, chosen: Flags) -> Table:
    rows = (
        scheme.members.frame[chosen]
        .reindex(columns=["id", "postcode"])
        .assign(pension=current_pensions(scheme)[chosen])
    )
    frame = rows.assign(row=rows.index, reason=pd.Series(OUTCOMES).to_numpy()[outcomes[chosen]])
    columns = (Column("row", "Row", formats.WHOLE), *(FIELDS[str(key)] for key in rows), Column("reason", "Reason"))
    frame = frame.sort_values("pension", ascending=False, kind="stable").reset_index(drop=True)
    note = "The largest pensions come first. This list is kept out of the trustees' files."
    return Table("unmatched_postcodes", "Unmatched members", columns, frame, note, shown=Shown.TO_ACTUARY)


def _notes(scheme: Scheme, found: Profile, present: Flags) -> list[Note]:
    directory, postcodes = scheme.directory, postcodes_of(scheme.members)
    sought, looked_up = postcodes.valid & ~found.from_column, found.matched & ~found.from_column
    remedy = "Import one on the Postcodes page, or name a file as the lookup in the job's [postcodes]."
    notes = []
    if directory is None and sought.any():
        text, job = f"There is no postcode directory to look postcodes up in. {remedy}", scheme.job
        # Beyond this page, it matters only to a job that asks for a rating.
        notes += [
            Note(text, True, Shown.SCREEN),
            Note(text, bool(job.postcodes or job.rating or job.blend), Shown.JSON),
        ]
    elif directory is not None and (new := int((directory.never_sought(postcodes.keys) & sought).sum())):
        text = f"This project has no decile for {formats.counted(new, 'new postcode')}, and your library no directory."
        notes.append(Note(f"{text} {remedy}", True, Shown.TO_ACTUARY))
    if directory is not None and sought.any():
        notes.append(Note(f"Postcodes were looked up in {directory.source_for(postcodes.keys)}."))
    if directory is not None and found.from_column.any():
        notes.append(Note("A decile in the member data is used in preference to the directory's."))
    if found.has_deciles and not found.matched[present].all():
        poor = bool(found.matched[present].mean() < _POOR_MATCH)
        text = f"Unmatched members are taken to be in decile {found.default_decile}."
        notes.append(Note(f"Under {_POOR_MATCH:.0%} of members are matched. {text}" if poor else text, poor))
    if (looked_up & (postcodes.districts.astype("U2") == "BT")).any():
        text = "Northern Ireland's deciles compare its areas only with each other, but are treated as England's."
        notes.append(Note(text))
    return [*notes, *crown_dependencies(scheme, found)]


def crown_dependencies(scheme: Scheme, found: Profile) -> list[Note]:
    present = scheme.members.in_scheme(scheme.job.scheme.valuation_date)
    islands = np.isin(postcodes_of(scheme.members).districts.astype("U2"), _CROWN_DEPENDENCIES)
    if not (found.has_deciles and (islands & present & ~found.matched).any()):
        return []
    return [
        Note(
            "Jersey, Guernsey and the Isle of Man have no deprivation deciles. Members there are valued like any other,"
            f" but are not on the map, and count as unmatched, in decile {found.default_decile}."
        )
    ]


ANALYSIS = Analysis(postcode_matching, order=33, page="Postcodes", tab="Matching", rests_on_bases=False)
