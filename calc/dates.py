"""Calendar time, birthdays and exact age. Dates are `datetime64[D]`."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints

DAYS_IN_YEAR = 365.25
_LAST_DAY_OF_FEBRUARY = 58  # counted from 0, in a common year


def day_numbers(dates: Dates | date) -> Ints:
    """Days since 1 January 1970."""
    return np.asarray(dates, dtype="datetime64[D]").astype(np.int64)


def year_of(days: Ints) -> Ints:
    return days.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970


def new_year_day(years: Ints | int) -> Ints:
    """The day number of 1 January."""
    past = np.asarray(years) - 1
    return 365 * past + past // 4 - past // 100 + past // 400 - 719162


def is_leap(years: Ints | int) -> Flags:
    return new_year_day(years + 1) - new_year_day(years) == 366


def calendar_time(day: date) -> float:
    """The year, plus the share of it that has gone by the start of `day`."""
    start = date(day.year, 1, 1)
    return day.year + (day - start).days / (365 + bool(is_leap(day.year)))


@dataclass(frozen=True)
class Birthdays:
    """Dates of birth, held so that a birthday in any year is a quick sum. 29 February falls on 1 March."""

    year: Ints
    day_in_common_year: Ints
    day_in_leap_year: Ints

    @classmethod
    def of(cls, born: Dates) -> "Birthdays":
        days = day_numbers(born)
        year = year_of(days)
        day, leap = days - new_year_day(year), is_leap(year)
        return cls(
            year,
            day - (leap & (day > _LAST_DAY_OF_FEBRUARY + 1)),
            day + (~leap & (day > _LAST_DAY_OF_FEBRUARY)),
        )

    def in_year(self, years: Ints | int) -> Ints:
        """The day number of each birthday."""
        return new_year_day(years) + np.where(is_leap(years), self.day_in_leap_year, self.day_in_common_year)

    def age_last_birthday(self, days: Ints) -> Ints:
        years = year_of(days)
        return years - self.year - (days < self.in_year(years))


def exact_age(born: Dates, on: Dates | date) -> Floats:
    """Completed years, plus the share of the days from the last birthday to the next."""
    birthdays, days = Birthdays.of(born), day_numbers(on)
    completed = birthdays.age_last_birthday(days)
    last = birthdays.in_year(birthdays.year + completed)
    following = birthdays.in_year(birthdays.year + completed + 1)
    return np.add(completed, (days - last) / (following - last))
