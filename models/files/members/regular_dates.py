"""Reads the two commonest spellings, 1950-01-31 and 31/01/1950, a whole array at a time."""

from datetime import date

import numpy as np

from calc.arrays import Flags, Ints
from models.files.members.date_spellings import FIRST_YEAR, LAST_YEAR, NO_DAY, Spelling
from models.files.sheets import Cells

ORDINAL_OF_1970 = date(1970, 1, 1).toordinal()


def read_regular_dates(texts: Cells) -> tuple[Flags, Ints]:
    """Which texts are spelt so, and for those a row of what `read_date` would give."""
    # The eleventh character shows whether there is more.
    characters = texts.astype("U11").view(np.int32).reshape(len(texts), 11)
    digits = characters - ord("0")
    shapes = np.where((digits >= 0) & (digits <= 9), np.int32(ord("9")), characters).view("U11")[:, 0]
    iso, british = shapes == "9999-99-99", shapes == "99/99/9999"

    def number(rows: Flags, start: int, length: int) -> Ints:
        return digits[rows, start : start + length] @ 10 ** np.arange(length - 1, -1, -1)

    readings = np.full((len(texts), 3), Spelling.OTHER.value)
    readings[iso, :2] = days_of(number(iso, 0, 4), number(iso, 5, 2), number(iso, 8, 2))[:, None]
    first, second, year = number(british, 0, 2), number(british, 3, 2), number(british, 6, 4)
    readings[british, 0], readings[british, 1] = days_of(year, second, first), days_of(year, first, second)
    return iso | british, readings


def days_of(year: Ints, month: Ints, day: Ints) -> Ints:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    in_range = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12)
    return np.where(
        in_range & (days.astype("datetime64[M]") == months), days.astype(np.int64) + ORDINAL_OF_1970, NO_DAY
    )
