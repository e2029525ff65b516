"""Base tables of mortality."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats


@dataclass(frozen=True, eq=False)
class BaseTable:
    """q at each whole age from `first_age`."""

    first_age: int
    rates: Floats

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates) - 1

    def at(self, ages: Floats) -> Floats:
        """q at any age: the first rate below the table, 1 beyond it, and ln q linear between whole ages."""
        closed = np.append(self.rates, 1.0)
        position = np.clip(ages - self.first_age, 0, len(self.rates))
        lower = np.floor(position).astype(np.int64)
        part = position - lower
        return closed[lower] ** (1 - part) * closed[np.minimum(lower + 1, len(self.rates))] ** part
