from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.dates import calendar_time, exact_age, has_reached


def age(born, on):
    return exact_age(np.array([born], dtype="datetime64[D]"), date.fromisoformat(str(on)))[0]


@pytest.mark.parametrize(
    ("day", "time"),
    [
        (date(2025, 1, 1), 2025),
        (date(2025, 12, 31), 2025 + 364 / 365),
        (date(2000, 7, 1), 2000 + 182 / 366),
        (date(1900, 7, 1), 1900 + 181 / 365),
    ],
)
def test_calendar_time(day, time):
    assert calendar_time(day) == pytest.approx(time, abs=1e-10)


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        ("2025-02-28", 64 + 365 / 366),  # 29 February 2024 to 1 March 2025 is 366 days
        ("2025-03-01", 65),
        ("2028-02-28", 67 + 364 / 365),
        ("2028-02-29", 68),
    ],
)
def test_born_on_29_february(on, expected):
    assert age("1960-02-29", on) == pytest.approx(expected, abs=1e-10)


@given(st.dates(date(1750, 1, 1), date(1950, 1, 1)), st.dates(date(1950, 1, 1), date(2110, 1, 1)))
def test_exact_age_agrees_with_the_calendar(born, on):
    def birthday(year):
        return date(year, born.month, 1).toordinal() + born.day - 1

    year = on.year if birthday(on.year) <= on.toordinal() else on.year - 1
    part = (on.toordinal() - birthday(year)) / (birthday(year + 1) - birthday(year))
    assert age(born, on) == pytest.approx(year - born.year + part, abs=1e-10)


def test_many_ages_are_right_where_whole_numbers_have_32_bits_by_default(monkeypatch):
    """As in NumPy 1 on Windows."""
    born, arange = np.repeat(np.array(["1960-01-01", "1970-01-01"], "datetime64[D]"), 600), np.arange
    monkeypatch.setattr(np, "arange", lambda *ends, dtype=np.int32: arange(*ends, dtype=dtype))
    assert exact_age(born, date(2026, 1, 1)).tolist() == [66] * 600 + [56] * 600


@pytest.mark.parametrize("years", [45, 55, 76, 110])
def test_an_age_is_reached_on_the_birthday_and_not_before(years):
    """Across 1900, which was no leap year, and 2000, which was. 29 February falls on 1 March."""
    born = np.arange("1840-01-01", "2010-01-01", dtype="datetime64[D]")
    month = born.astype("datetime64[M]")
    birthday = (month + np.timedelta64(12 * years, "M")).astype("datetime64[D]") + (born - month)
    for days in (-4000, -7, -1, 0, 1, 7, 4000):
        assert (has_reached(born, birthday + np.timedelta64(days, "D"), years) == (days >= 0)).all()
    assert not has_reached(born, np.full(len(born), np.datetime64("NaT", "D")), years).any()
