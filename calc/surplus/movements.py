"""What became of each member between two valuations."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from calc.arrays import Floats, Ints


class Movement(IntEnum):
    UNCHANGED, IN_SERVICE, WITHDREW, RETIRED, DIED, EXITED, JOINED, WIDOWED, UNEXPLAINED = range(9)


@dataclass(frozen=True, eq=False)
class MemberMovements:
    """Times are in years from the first extract, and within the period.

    By row of the first: `before`, `places` in the second (or -1), and when a death or exit `ended` the record.
    By row of the second: `now`, when a new pension `started`, and when someone who has since retired `left` service
    (or NaN).
    """

    span: float
    before: Ints
    places: Ints
    ended: Floats
    now: Ints
    started: Floats
    left: Floats

    def with_late_retirements(self, rows: Ints, wait_months: Ints) -> "MemberMovements":
        """Those in `rows` of the first who were to draw a pension by now, and haven't, belong with the retirements."""
        before, now = self.before.copy(), self.now.copy()
        due = rows[wait_months < round(12 * self.span)]
        late = due[np.isin(before[due], (Movement.UNCHANGED, Movement.IN_SERVICE))]
        before[late] = now[self.places[late]] = Movement.RETIRED
        return replace(self, before=before, now=now)
