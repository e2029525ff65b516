"""Drawing years of death, exactly and quickly.

Twelve random bits pick one of a life's equally likely slots, and nearly every slot lies within one year of death. A
draw that lands on one that doesn't is settled by more bits.
"""

import numpy as np

from calc.arrays import Floats, Ints

_BITS = 12
_SLOTS = 1 << _BITS
_CERTAIN_DEATH = 700.0  # as a cumulative hazard


class Lifetimes:
    """For a few lives, whose survival S(k) is in rows, from 1 or less down to nil."""

    def __init__(self, alive: Floats) -> None:
        lives, self._years = len(alive), alive.shape[1] - 1
        dead = np.maximum.accumulate((1 - alive[:, 1:]).clip(0, 1), axis=1) * _SLOTS
        dead[:, -1] = _SLOTS
        self._first_slot = np.arange(lives, dtype=np.int32)[:, None] * _SLOTS
        self._ends = (dead + self._first_slot).ravel()
        whole = np.floor(self._ends).astype(np.intp)
        self._table = np.arange(len(whole), dtype=np.int16 if len(whole) < 2**15 else np.int32).repeat(
            np.diff(whole, prepend=0)
        )
        self._table[whole[whole < self._ends]] = -1

    def draw(self, random: np.random.Generator, count: int) -> Ints:
        """`count`, a multiple of four, for each life. Each is a place in a flattened table by life and year."""
        lives = len(self._first_slot)
        bits = random.bit_generator.random_raw(lives * count // 4).astype("<u8", copy=False).view("<u2")
        bits &= _SLOTS - 1
        slots = (bits.reshape(lives, count) + self._first_slot).astype(np.intp).ravel()
        places = self._table.take(slots, mode="clip")
        unsettled = np.flatnonzero(places < 0)
        # Single precision leaves room for the slot, so that the sum can't round up into the next.
        exact = slots[unsettled] + random.random(len(unsettled), dtype=np.float32)
        places[unsettled] = self._ends.searchsorted(exact, side="right")
        return places.astype(np.intp).reshape(lives, count)


def draw_weighted(alive: Floats, weights: Floats, random: np.random.Generator) -> Ints:
    """Places as from `Lifetimes.draw`, where each draw has its own multiple of its life's S(k)."""
    hazards = -np.log(np.maximum(alive[:, 1:], np.exp(-_CERTAIN_DEATH)))
    hazards[:, -1] = _CERTAIN_DEATH
    borne = random.standard_exponential(weights.shape) + np.log(np.maximum(weights, np.exp(-_CERTAIN_DEATH)))
    apart = 2 * _CERTAIN_DEATH * np.arange(len(alive))[:, None]  # so that one search serves every life
    return (hazards + apart).ravel().searchsorted(borne.clip(-1, _CERTAIN_DEATH - 1) + apart)
