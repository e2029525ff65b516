"""Each member's PPF compensation, and whether it meets the Hampshire guarantee."""

import numpy as np

from calc.arrays import Floats
from models.engine.valuation.liabilities import value
from models.scheme.basis import Basis
from models.scheme.compensation import GUARANTEED_SHARE
from models.scheme.scheme import Scheme


def compensation_values(scheme: Scheme, basis: Basis) -> Floats:
    """On the assumptions of any basis, by member: NaN for those who aren't valued."""
    return value(scheme, basis.changed(compensation=True)).member_values(len(scheme.members))


def hampshire_shortfalls(scheme: Scheme, basis: Basis) -> Floats:
    """What each member's compensation lacks of half the value of their benefits, as a leaver on the same basis."""
    in_full = value(scheme, basis.changed(compensation=False, actives_leave=True)).member_values(len(scheme.members))
    return np.nan_to_num(np.maximum(GUARANTEED_SHARE * in_full - compensation_values(scheme, basis), 0))
