"""What a member is owed against a twin of the other sex. Pensions are by year (rows) and member."""

import numpy as np

from calc.arrays import Floats


def method_b(own: Floats, twin: Floats) -> Floats:
    """Each year the higher of the two is paid."""
    return np.maximum(twin - own, 0)


def method_c2(own: Floats, twin: Floats) -> Floats:
    """Earlier gains are set against later shortfalls, here without interest. Valuations use method B."""
    owed = np.maximum.accumulate(np.maximum(np.cumsum(twin - own, axis=0), 0), axis=0)
    return np.diff(owed, axis=0, prepend=0)
