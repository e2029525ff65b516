"""What winding up would cost, in the order in which the assets would meet it."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from models.engine.valuation.compensation import compensation_values
from models.engine.valuation.liabilities import value
from models.scheme.basis import Basis
from models.scheme.job import Job
from models.scheme.role_names import Role
from models.scheme.scheme import Scheme


@dataclass(frozen=True)
class Priorities:
    """They add up to the liability. `protected` is the benefits up to PPF compensation, member by member."""

    expenses: float
    protected: float
    rest: float


def compensating(job: Job, basis: Basis) -> Basis:
    """Valuing compensation, with any pre-1997 increases on it that the section 179 basis has."""
    rules = job.basis_for(Role.SECTION_179) or basis
    return basis.changed(
        compensation=True, pre_1997_increases=rules.pre_1997_increases, pre_1997_share=rules.pre_1997_share
    )


def priorities(scheme: Scheme, basis: Basis) -> Priorities:
    valuation = value(scheme, basis)
    above = valuation.member_values(len(scheme.members)) - compensation_values(scheme, compensating(scheme.job, basis))
    rest = float(np.nansum(np.maximum(above, 0)))
    return Priorities(valuation.expenses, valuation.benefits + valuation.for_equalisation - rest, rest)


def allocated(assets: float, claims: Floats) -> Floats:
    """Each claim is met in full before the next gets anything."""
    return np.clip(assets - (claims.cumsum() - claims), 0, claims)
