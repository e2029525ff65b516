"""Calendar time, birthdays and exact age. Dates are `datetime64[D]`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from calc.arrays import Dates, Flags, Floats, Ints

DAYS_IN_YEAR = 365.25
ONE_DAY = np.timedelta64(1, "D")
_Array = TypeVar("_Array", Ints, Floats)
_NOT_A_TIME = np.iinfo(np.int64).min
_FEW, _LONGEST_TABLE = 1_000, 150_000
_NEAR_BIRTHDAY = 5  # days: more than leap years can put a birthday out by
_LAST_DAY_OF_FEBRUARY = 58  # counted from 0, in a common year


def day_numbers(dates: Dates | date) -> Ints:
    """Days since 1 January 1970."""
    return np.asarray(dates, dtype="datetime64[D]").astype(np.int64)


def whole_days(moments: Dates) -> Dates:
    """As `astype("datetime64[D]")`, which is several times slower."""
    if moments.dtype != "datetime64[s]":
        return moments.astype("datetime64[D]")
    seconds = moments.view(np.int64)
    days = seconds // 86_400
    if days.size and seconds.min() == _NOT_A_TIME:
        days = np.where(seconds == _NOT_A_TIME, _NOT_A_TIME, days)
    return days.view("datetime64[D]")


def _tabulated(work: Callable[[Any], _Array]) -> Callable[[Ints | int], _Array]:
    """Many lives share few days and fewer years, so each is worked out once and looked up."""
    held = (0, np.empty(0, np.int64))

    @wraps(work)
    def look_up(values: Ints | int) -> _Array:
        nonlocal held
        if not (isinstance(values, np.ndarray) and values.size > _FEW and values.dtype in (np.int32, np.int64)):
            return work(values)
        (first, table), low, high = held, int(values.min()), int(values.max())
        if low < first or high >= first + len(table):
            if len(table):
                low, high = min(low, first), max(high, first + len(table) - 1)
            if high - low > _LONGEST_TABLE:
                return work(values)
            first, table = held = low, cast(Any, work(np.arange(low, high + 1, dtype=np.int64)))
        return cast(Any, table).take(np.subtract(values, first, dtype=np.int64), mode="clip")

    return look_up


@_tabulated
def year_of(days: Ints) -> Ints:
    return days.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970


@_tabulated
def new_year_day(years: Ints | int) -> Ints:
    """The day number of 1 January."""
    past = np.asarray(years) - 1
    return 365 * past + past // 4 - past // 100 + past // 400 - 719162


def is_leap(years: Ints | int) -> Flags:
    return _days_in(years) == 366


@_tabulated
def _days_in(years: Ints | int) -> Ints:
    return new_year_day(years + 1) - new_year_day(years)


@_tabulated
def _day_in_common_year(days: Ints) -> Ints:
    year = year_of(days)
    day = days - new_year_day(year)
    return (day - (is_leap(year) & (day > _LAST_DAY_OF_FEBRUARY + 1))).astype(np.int32)


@_tabulated
def _day_in_leap_year(days: Ints) -> Ints:
    year = year_of(days)
    day = days - new_year_day(year)
    return (day + (~is_leap(year) & (day > _LAST_DAY_OF_FEBRUARY))).astype(np.int32)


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
        return cls(year_of(days), _day_in_common_year(days), _day_in_leap_year(days))

    def __getitem__(self, chosen: Ints | Flags | slice) -> "Birthdays":
        return Birthdays(self.year[chosen], self.day_in_common_year[chosen], self.day_in_leap_year[chosen])

    def in_year(self, years: Ints | int) -> Ints:
        """The day number of each birthday."""
        if isinstance(years, int):
            return new_year_day(years) + (self.day_in_leap_year if is_leap(years) else self.day_in_common_year)
        return new_year_day(years) + np.where(is_leap(years), self.day_in_leap_year, self.day_in_common_year)

    def age_last_birthday(self, days: Ints) -> Ints:
        years = year_of(days)
        return years - self.year - (days < self.in_year(years))


def exact_age(born: Dates, on: Dates | date) -> Floats:
    """Completed years, plus the share of the days from the last birthday to the next."""
    days = day_numbers(on)
    if np.ndim(days):
        return _exact_age(day_numbers(born), days)
    return _tabulated(lambda births: _exact_age(births, days))(day_numbers(born))


def _exact_age(births: Ints, days: Ints) -> Floats:
    birthdays = Birthdays.of(births.view("datetime64[D]"))
    completed = birthdays.age_last_birthday(days)
    last = birthdays.in_year(birthdays.year + completed)
    following = birthdays.in_year(birthdays.year + completed + 1)
    return np.add(completed, (days - last) / (following - last))


def has_reached(born: Dates, on: Dates, age: int) -> Flags:
    """False where a date is missing. Only those within days of that birthday need the calendar."""
    lived, usual = on - born, round(age * DAYS_IN_YEAR)
    reached = lived > np.timedelta64(usual + _NEAR_BIRTHDAY, "D")
    near = np.flatnonzero(~reached & (lived >= np.timedelta64(usual - _NEAR_BIRTHDAY, "D")))
    reached[near] = Birthdays.of(born[near]).age_last_birthday(day_numbers(on[near])) >= age
    return reached


def day_at_age(born: Dates, ages: Floats) -> Dates:
    """The inverse of `exact_age`, to the nearest day."""
    birthdays, completed = Birthdays.of(born), np.floor(ages).astype(np.int64)
    last, following = (birthdays.in_year(birthdays.year + completed + step) for step in (0, 1))
    return (last + np.rint((ages - completed) * (following - last)).astype(np.int64)).astype("datetime64[D]")


def anniversaries(since: Dates, to: Dates) -> Ints:
    """Up to and including the day `to`, and none if that comes first."""
    return np.maximum(0, Birthdays.of(since).age_last_birthday(day_numbers(to)))
