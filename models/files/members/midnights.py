"""Finds UK midnights that were written in UTC, which in summer time fall at 23:00 on the day before."""

from datetime import date
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from models.files.members.date_spellings import NO_DAY, NO_ZONE
from models.files.members.regular_dates import ORDINAL_OF_1970

_DAY, _HOUR = 86_400, 3_600
_CENTURY = 36_525
# Some systems apply today's summer time to every year, and so are out for some weeks of most years before 1996.
_LEAST_AGREEMENT = 0.7


class Midnights(NamedTuple):
    """`moves` are the days to add. `unexplained` marks times that look like some other country's midnights."""

    moves: Ints
    unexplained: Flags


def uk_midnights(days: Ints, seconds: Ints, offsets: Ints, short_year: Flags) -> Midnights:
    """A time with no zone is taken for UTC only if the column as a whole follows the UK's clocks."""
    dated, zoned = days != NO_DAY, offsets != NO_ZONE
    days = np.where(short_year & (days > date.today().toordinal()), days - _CENTURY, days)
    utc = np.where(dated, days - ORDINAL_OF_1970, 0) * _DAY + seconds - np.where(zoned, offsets, 0)
    instants = pd.DatetimeIndex(utc.astype("datetime64[s]")).tz_localize("UTC")
    local = instants.tz_convert(ZoneInfo("Europe/London")).tz_localize(None).to_numpy().astype(np.int64)
    is_midnight = dated & (local % _DAY == 0)
    is_late = dated & np.isin(seconds, (22 * _HOUR, 23 * _HOUR)) & (~zoned | (offsets == 0))
    moves = np.where(is_midnight & zoned, local // _DAY + ORDINAL_OF_1970 - days, 0)
    has_real_times = (dated & ~is_late & ~is_midnight & (seconds > 0)).sum() > 0.05 * dated.sum()
    if not has_real_times and (is_late & is_midnight).any() and is_midnight.sum() >= _LEAST_AGREEMENT * dated.sum():
        moves[is_late] = 1
    return Midnights(moves, is_late & (moves == 0) & (not has_real_times))
