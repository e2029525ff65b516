"""UK postcodes, however they were typed. Only the form is checked, not that the postcode exists."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Flags, Ints
from calc.caching import cached
from models.scheme.members import Members

Texts = NDArray[np.str_]

_LONGEST_TYPED = 16
_LETTER, _DIGIT, _OTHER = 1, 2, 3
_SHAPES = [
    int(f"{outward}9AA".replace("A", str(_LETTER)).replace("9", str(_DIGIT)), 4)
    for outward in ("A9", "A99", "A9A", "AA9", "AA99", "AA9A")
]
# By character code. Spaces, hyphens and full stops are of no kind, and are passed over.
_KINDS = np.full(256, _OTHER, dtype=np.uint8)
_KINDS[list(b"\0\t\n\r -.\xa0")] = 0
_KINDS[ord("A") : ord("Z") + 1] = _KINDS[ord("a") : ord("z") + 1] = _LETTER
_KINDS[ord("0") : ord("9") + 1] = _DIGIT
_CAPITALS = np.frombuffer(bytes(range(256)).upper(), dtype=np.uint8)
_INWARD_BITS = 24
# Administrators write ZZ99 and the like for "abroad" or "not known".
_STAND_IN = int.from_bytes(b"ZZ99", "big")


@dataclass(frozen=True, eq=False)
class Postcodes:
    """`keys` holds each postcode's characters as one number, which is quick to match, or 0 where there is none."""

    keys: Ints
    blank: Flags

    @classmethod
    def of(cls, typed: Any) -> "Postcodes":
        """From an array of text."""
        texts = np.asarray(typed, dtype=f"U{_LONGEST_TYPED}")
        characters = np.minimum(texts.view(np.uint32).reshape(-1, _LONGEST_TYPED), 255).astype(np.uint8)
        keys, shapes = np.zeros((2, len(texts)), dtype=np.int64)
        for place in filter(np.any, np.ascontiguousarray(characters.T)):
            kinds = _KINDS[place]
            keys = np.where(kinds, keys << 8 | _CAPITALS[place], keys)
            shapes = np.where(kinds, shapes << 2 | kinds, shapes)
        cut_short = _KINDS[characters[:, -1]] > 0
        valid = np.isin(shapes, _SHAPES) & ~cut_short & (keys >> _INWARD_BITS != _STAND_IN)
        return cls(np.where(valid, keys, 0), shapes == 0)

    @property
    def valid(self) -> Flags:
        return self.keys > 0

    @property
    def bad(self) -> Flags:
        return ~self.valid & ~self.blank

    @property
    def districts(self) -> Texts:
        """Such as "SW1A", or "" where there is no valid postcode."""
        districts, places = np.unique(self.keys >> _INWARD_BITS, return_inverse=True)
        return _spelt(districts)[places]

    @property
    def normalised(self) -> Texts:
        """Such as "SW1A 1AA", or "" where there is no valid postcode."""
        outward, inward = np.divmod(self.keys, 1 << _INWARD_BITS)
        return _spelt(np.where(self.valid, (outward << 8 | ord(" ")) << _INWARD_BITS | inward, 0))


@cached(2)
def postcodes_of(members: Members) -> Postcodes:
    if "postcode" not in members.frame:
        return Postcodes(np.zeros(len(members), dtype=np.int64), np.ones(len(members), dtype=bool))
    return Postcodes.of(members.frame["postcode"].to_numpy(dtype=object, na_value=""))


def _spelt(keys: Ints) -> Texts:
    for _ in range(7):
        keys = np.where(keys >> 56, keys, keys << 8)
    return keys.astype(">i8").view("S8").astype(str)
