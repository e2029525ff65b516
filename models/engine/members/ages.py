"""Members' exact ages."""

from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.dates import exact_age
from models.scheme.members import Members

AGE_BAND = 5
OLDEST_BAND = 95


@cached(8)
def ages_on(members: Members, on: date, field: str = "date_of_birth") -> Floats:
    """Years since the date in `field`, and NaN where that is blank."""
    born = members.dates(field)
    known = ~np.isnat(born)
    if not known.any():
        return np.broadcast_to(np.nan, len(born))
    ages = np.full(len(born), np.nan)
    ages[known] = exact_age(born[known], on)
    return ages


def age_band_labels(first: int, last: int) -> list[str]:
    """For the bands numbered `first` to `last`, the oldest of which is open."""
    starts = range(first * AGE_BAND, (last + 1) * AGE_BAND, AGE_BAND)
    return [f"{start}+" if start == OLDEST_BAND else f"{start}–{start + AGE_BAND - 1}" for start in starts]
