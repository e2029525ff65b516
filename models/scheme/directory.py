"""A postcode directory: the deprivation decile of each postcode."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calc.arrays import Flags, Ints

Deciles = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Directory:
    """`keys` are those of models.scheme.postcodes, rising. A decile of 0 means that the postcode has none.

    An `extract` has only the postcodes that a project had when it was saved. Any other is sought `behind` it.
    """

    source: str
    keys: Ints
    deciles: Deciles
    extract: bool = False
    behind: "Directory | None" = None

    def look_up(self, keys: Ints) -> Deciles:
        places, listed = self._find(keys)
        deciles = np.zeros(len(keys), dtype=np.uint8) if self.behind is None else self.behind.look_up(keys)
        deciles[listed] = self.deciles[places[listed]]
        return deciles

    def never_sought(self, keys: Ints) -> Flags:
        """Those that an extract can't speak for, with no whole directory to turn to."""
        return ~self._find(keys)[1] & (keys > 0) & (self.extract and self.behind is None)

    def extract_for(self, keys: Ints) -> "Directory":
        wanted = np.unique(keys[(keys > 0) & ~self.never_sought(keys)])
        return Directory(self.source_for(keys), wanted, self.look_up(wanted), extract=True)

    def source_for(self, keys: Ints) -> str:
        if self.behind is None or self.behind.source in self.source or self._find(keys[keys > 0])[1].all():
            return self.source
        return f"{self.source} and {self.behind.source}"

    def over(self, other: "Directory | None") -> "Directory":
        """A whole directory stands alone, so that its figures are the same on any computer."""
        return replace(self, behind=other) if self.extract and other is not self.behind else self

    def _find(self, keys: Ints) -> tuple[Ints, Flags]:
        places = np.searchsorted(self.keys, keys)
        listed = places < len(self.keys)
        listed[listed] = self.keys[places[listed]] == keys[listed]
        return places, listed
