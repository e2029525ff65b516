"""What yearly increases do to a pension between two dates."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from calc.arrays import Dates, Floats
from calc.dates import day_numbers


def april_increases(rises: Mapping[int, float], since: Dates, to_date: date, share: float) -> Floats:
    """What 1 on each date would be on `to_date`, which may be earlier. It is 1 where there is no date.

    `rises` are by the year of each 1 April, in order. The factor is raised to the `share` of the pension that rises.
    """
    aprils = day_numbers(np.array([date(year, 4, 1) for year in rises], dtype="datetime64[D]"))
    index = np.cumprod([1.0, *(1 + rise for rise in rises.values())])
    then, now = (index[np.searchsorted(aprils, day_numbers(day), side="right")] for day in (since, to_date))
    return np.where(np.isnat(since), 1.0, now / then) ** share
