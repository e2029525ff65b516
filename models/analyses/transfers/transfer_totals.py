"""What do the deferred members' transfer values come to, and what is one member's?"""

from typing import Any

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.transfers.transfer_notes import is_asked_for, value_notes
from models.analyses.valuation.benefit_names import benefit_names
from models.analyses.valuation.member_build_up import valued_positions
from models.engine.transfers.values import EQUALISATION, FUND, SUM, Piece, reduction_of, transfer_basis, transfer_values
from models.errors import InputError
from models.result import FEWEST_SHOWN, Column, Figure, Note, Result, Shown, Table
from models.scheme.scheme import Scheme

_TITLE = "Transfer values"


def piece_name(piece: Piece) -> str:
    kind, name = piece
    if kind == SUM:
        return benefit_names()[name].one
    return {EQUALISATION: "GMP equalisation", FUND: f"{name} (fund)"}.get(kind, name)


def transfer_totals(scheme: Scheme) -> Result:
    found, reduction = transfer_values(scheme, transfer_basis(scheme.job)), reduction_of(scheme)
    if not (lives := len(found.positions)):
        return Result(_TITLE, notes=(Note("There are no deferred members, so there are no transfer values."),))
    rows: list[dict[str, Any]] = [
        {"part": piece_name(piece), "lives": np.count_nonzero(held), "value": held.sum()}
        for piece, held in found.pieces.items()
    ]
    rows.append({"part": "Total", "lives": lives, "value": found.totals.sum()})
    columns = [Column("part", "Part"), Column("lives", "Members", formats.COUNT)]
    columns += _with_reduction(rows, reduction, formats.POUNDS, "lives")
    table = Table.of("transfer_totals", "All deferred members' transfer values", columns, rows, total_rows=1)
    notes = list(value_notes(scheme))
    on = scheme.job.scheme.valuation_date
    if since := int((scheme.members.retired_since(on) & scheme.members.in_scheme(on)).sum()):
        who = formats.counted(since, "member has", "members have")
        notes.append(Note(f"{who} retired since the valuation date, and so can have no transfer value."))
    total, detail = rows[-1]["value"], formats.counted(lives, "deferred member")
    figures = (Figure("All transfer values", total, formats.pounds_for(total), detail=f"{detail}, unreduced"),)
    return Result(_TITLE, (table,), figures if lives >= FEWEST_SHOWN else (), tuple(notes))


def one_transfer_value(scheme: Scheme, id: str) -> Result:
    """Personal data, for the window. Raises an InputError unless that member has a transfer value."""
    basis, id = transfer_basis(scheme.job), id.strip()
    found, reduction = transfer_values(scheme, basis), reduction_of(scheme)
    if not (chosen := np.isin(found.positions, valued_positions(scheme, id))).any():
        raise InputError(f'"{id}" is not a deferred member, so has no transfer value. Choose another.')
    rows: list[dict[str, Any]] = [
        {
            "part": piece_name(piece),
            "pension": found.pensions[piece][chosen].sum() if piece in found.pensions else None,
            "value": held[chosen].sum(),
        }
        for piece, held in found.pieces.items()
        if held[chosen].any()
    ]
    total = float(found.totals[chosen].sum())
    rows.append({"part": "Total", "pension": sum(row["pension"] or 0 for row in rows), "value": total})
    columns = [Column("part", "Part"), Column("pension", "Pension today", formats.PENCE, "a year")]
    columns += _with_reduction(rows, reduction, formats.PENCE)
    note = "A tranche's value includes its spouse's pension, any cash by commutation and any step-up at GMP age."
    if (records := int(chosen.sum())) > 1:
        note += f" The {records} deferred records with this id are added together."
    table = Table.of("transfer_parts", f"{id}, by tranche", columns, rows, note=note, total_rows=1, shown=Shown.SCREEN)
    on = formats.long_date(scheme.job.scheme.valuation_date)
    detail = f'At {on}, on the basis "{basis.name}". Not a guaranteed quotation.'
    figures = [Figure(f"Transfer value for {id}", total, formats.PENCE, detail=detail)]
    if reduction is not None:
        detail = f"Less {formats.RATE.show(reduction)} for underfunding"
        figures.append(Figure("Reduced value", total * (1 - reduction), formats.PENCE, detail=detail))
    return Result("One member's transfer value", (table,), tuple(figures))


def _with_reduction(
    rows: list[dict[str, Any]], reduction: float | None, money: formats.Format, lives: str = ""
) -> list[Column]:
    """The columns of values. Any reduced value is added to the rows."""
    columns = [Column("value", "Transfer value", money, lives=lives)]
    if reduction is not None:
        columns.append(Column("reduced", "Reduced for underfunding", money, lives=lives))
        for row in rows:
            row["reduced"] = row["value"] * (1 - reduction)
    return columns


ANALYSIS = Analysis(transfer_totals, order=68, page="Valuation", tab="Transfer values", applies=is_asked_for)
