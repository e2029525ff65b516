"""Members' exact ages."""

from datetime import date
from functools import lru_cache

import numpy as np

from calc.arrays import Floats
from calc.dates import exact_age
from models.scheme.members import Members


@lru_cache(maxsize=8)
def ages_on(members: Members, on: date, field: str = "date_of_birth") -> Floats:
    """Years since the date in `field`, and NaN where that is blank."""
    born = members.dates(field)
    known = ~np.isnat(born)
    ages = np.full(len(born), np.nan)
    ages[known] = exact_age(born[known], on)
    return ages
