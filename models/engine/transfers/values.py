"""Each deferred member's transfer value: their value on the transfer basis, without expenses."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.valuation import pensions
from calc.valuation.benefits import BENEFITS
from models.engine.valuation.liabilities import funding_level, value
from models.engine.valuation.parts import Part
from models.scheme.basis import Basis
from models.scheme.economy import discount_of
from models.scheme.job import Job
from models.scheme.members import DEFERRED
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme

# What a piece of a transfer value is, and its name: a tranche's, a fund's, or the key of a sum in BENEFITS.
Piece = tuple[str, str]
PIECES = TRANCHE, FUND, SUM, EQUALISATION = "tranche", "fund", "sum", "equalisation"


@dataclass(frozen=True, eq=False)
class TransferValues:
    """`positions` are among all the members, and the other arrays follow them. `pensions` are as they are today."""

    positions: Ints
    pieces: dict[Piece, Floats]
    pensions: dict[Piece, Floats]

    @property
    def totals(self) -> Floats:
        return sum(self.pieces.values(), np.zeros(len(self.positions)))


def transfer_basis(job: Job) -> Basis:
    if job.transfers and job.transfers.basis:
        return job.basis(job.transfers.basis)
    return job.basis_for(Role.TRANSFER) or job.headline


@cached(2)
def transfer_values(scheme: Scheme, basis: Basis) -> TransferValues:
    """Those who have retired since the valuation date are valued as deferred, but can no longer transfer."""
    members, job, whole = scheme.members, scheme.job, value(scheme, basis)
    positions = np.flatnonzero(members.in_scheme(job.scheme.valuation_date) & (members.status == DEFERRED))
    deferred = replace(
        whole,
        parts=tuple(each for each in whole.parts if each[0].status == DEFERRED),
        twins=tuple(each for each in whole.twins if each[0].own[0].status == DEFERRED),
    )
    values: dict[Piece, Floats] = {}
    amounts: dict[Piece, Floats] = {}
    for part, terms in deferred.parts:
        found = pensions.member_values(part.lives, deferred.for_discounting(part, terms), discount_of(whole.basis))
        for benefit, held in found.items():
            values.setdefault(_piece(part, benefit), np.zeros(len(members)))[part.positions] += held
        if part.is_pension_today:
            amounts.setdefault(_piece(part, "own"), np.zeros(len(members)))[part.positions] += part.lives.pension
    if values and (deferred.twins or "deferred" in basis.loadings):
        extra = np.nan_to_num(deferred.member_values(len(members))) - sum(values.values())
        values[EQUALISATION, ""] = np.where(abs(extra) < 1e-6, 0, extra)
    places = {(TRANCHE, each.name): place for place, each in enumerate(job.benefits_of(basis).tranches)}
    order = sorted(values, key=lambda piece: (PIECES.index(piece[0]), places.get(piece, 0)))
    pieces = {piece: held for piece in order if (held := values[piece][positions]).any()}
    return TransferValues(positions, pieces, {piece: held[positions] for piece, held in amounts.items()})


def reduction_of(scheme: Scheme) -> float | None:
    """The share taken off for underfunding. None if none is asked for, or the funding level isn't known."""
    if (asked := scheme.job.transfers) is None:
        return None
    if not asked.reduce_to_funding_level:
        return asked.reduction or None
    level = funding_level(scheme, value(scheme, transfer_basis(scheme.job)).liability)
    return None if level is None else max(0.0, 1 - level)


def _piece(part: Part, benefit: str) -> Piece:
    return (SUM, benefit) if BENEFITS[benefit].in_pounds else (FUND if part.is_fund else TRANCHE, part.tranche.name)
