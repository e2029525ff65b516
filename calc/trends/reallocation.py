"""Spreads lives whose segment is unknown in the proportions of similar lives."""

from collections.abc import Sequence

import numpy as np

from calc.arrays import Flags, Floats, Ints

AGES_EITHER_SIDE = 2


def proportions(segment: Ints, donors: Flags, wanted: Flags, ages: Ints, pools: Sequence[Ints], count: int) -> Floats:
    """By `wanted` life and segment: the mix of the `donors` of about its age in its pool.

    The `pools` run from the narrowest to the widest. A life takes the first that has donors of about its age,
    and failing that the first with donors of any age. With none at all, its row is nil.
    """
    found = np.zeros((int(wanted.sum()), count))
    span = int(ages.max(initial=0)) + 1
    near, any_age = [], []
    for pool in pools:
        names, place = np.unique(pool, return_inverse=True)
        slots = ((place * span + ages) * count + segment)[donors]
        below = np.bincount(slots, minlength=len(names) * span * count).reshape(-1, span, count).cumsum(axis=1)
        below = np.pad(below, ((0, 0), (1, 0), (0, 0)))
        own, age = place[wanted], ages[wanted]
        low, high = np.maximum(age - AGES_EITHER_SIDE, 0), np.minimum(age + AGES_EITHER_SIDE + 1, span)
        near.append(below[own, high] - below[own, low])
        any_age.append(below[own, -1])
    for counts in (*near, *any_age):
        found = np.where(found.any(axis=1, keepdims=True), found, counts)
    return found / np.maximum(found.sum(axis=1, keepdims=True), 1)
