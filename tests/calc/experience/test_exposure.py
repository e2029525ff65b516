from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.experience.exposure import Spells, count_cells

FIRST, LAST = date(2023, 1, 1), date(2023, 12, 31)


def study(born, start=None, death=None, exited=None, first=FIRST, last=LAST):
    """One life's days at risk and deaths, each by (age, year)."""
    dates = (np.array([day], dtype="datetime64[D]") for day in (born, start, death, exited))
    cells = count_cells(Spells.of(*dates, first, last), np.ones(1), np.zeros(1, dtype=int))
    keys = list(zip(cells.age.tolist(), cells.year.tolist(), strict=True))
    days = (cells.years * 365.25).round(8)
    return tuple(+Counter(dict(zip(keys, sums.tolist(), strict=True))) for sums in (days, cells.deaths))


@pytest.mark.parametrize(
    ("life", "days"),
    [
        (("1969-04-25", "1999-08-07", "2003-10-30"), 188),
        (("1968-07-30", "2002-09-12"), 321),
        (("1968-09-04", "2003-07-22", None, "2003-10-04"), 44),
    ],
)
def test_check_values_of_days_at_age_34(life, days):
    found, _ = study(*life, first=date(2001, 12, 31), last=date(2003, 12, 31))
    assert found[34, 2002] + found[34, 2003] == days


def test_born_on_29_february():
    days, _ = study("1952-02-29", last=date(2024, 12, 31))
    # The birthday is 1 March in 2023 and 29 February in 2024: 31 + 28 days into each.
    assert days == {(70, 2023): 59, (71, 2023): 306, (71, 2024): 59, (72, 2024): 307}


# 1 January to 30 June is 181 days, and 1 July to 31 December is 184.
@pytest.mark.parametrize(
    ("events", "days", "age_at_death"),
    [
        pytest.param({"death": "2023-07-01"}, {72: 181}, 73, id="death on a birthday"),
        pytest.param({"death": "2023-06-30"}, {72: 180}, 72, id="death on its eve"),
        pytest.param({"start": "2023-03-10", "death": "2023-03-10"}, {}, 72, id="death on the day of entry"),
        pytest.param({"death": "2023-01-01"}, {}, 72, id="death on the first day"),
        pytest.param({"death": "2022-12-31"}, {}, None, id="death the day before"),
        pytest.param({"death": "2023-12-31"}, {72: 181, 73: 183}, 73, id="death on the last day"),
        pytest.param({"death": "2024-01-01"}, {72: 181, 73: 184}, None, id="death the day after"),
        pytest.param({"exited": "2023-02-01", "death": "2023-02-01"}, {72: 31}, 72, id="death on the day of exit"),
        pytest.param({"exited": "2023-02-01", "death": "2023-02-02"}, {72: 31}, None, id="death after exit"),
        pytest.param({"start": "2023-12-31"}, {73: 1}, None, id="entry on the last day"),
        pytest.param({"start": "2024-01-01"}, {}, None, id="entry the day after"),
    ],
)
def test_days_and_deaths_at_the_edges(events, days, age_at_death):
    found, deaths = study("1950-07-01", **events)
    assert found == {(age, 2023): count for age, count in days.items()}
    assert deaths == ({(age_at_death, 2023): 1} if age_at_death else {})


def test_part_years_at_either_end():
    days, _ = study("1950-07-01", first=date(2022, 10, 1), last=date(2024, 3, 31))
    assert days == {(72, 2022): 31 + 30 + 31, (72, 2023): 181, (73, 2023): 184, (73, 2024): 31 + 29 + 31}


def test_amounts_weight_each_life_by_its_pension_within_its_class():
    born = np.array(["1950-01-01"] * 3, dtype="datetime64[D]")
    never = np.full(3, np.datetime64("NaT", "D"))
    death = np.array([None, "2023-01-11", None], dtype="datetime64[D]")
    cells = count_cells(Spells.of(born, never, death, never, FIRST, LAST), np.array([2.0, 5, 7]), np.array([0, 0, 1]))
    assert cells.label.tolist() == [0, 1]
    assert cells.years_amount * 365.25 == pytest.approx([2 * 365 + 5 * 10, 7 * 365])
    assert cells.years_amount_squared * 365.25 == pytest.approx([4 * 365 + 25 * 10, 49 * 365])
    assert cells.deaths_amount.tolist() == [5, 0]


EVENT = st.none() | st.dates(date(2022, 6, 1), date(2025, 6, 1))
LIVES = st.tuples(st.dates(date(1920, 1, 1), date(1990, 1, 1)) | st.just(date(1948, 2, 29)), EVENT, EVENT, EVENT)
END = date(2024, 12, 31)


@given(LIVES, st.dates(FIRST, END - timedelta(1)))
def test_splitting_a_study_changes_nothing(life, cut):
    before, after = study(*life, last=cut), study(*life, first=cut + timedelta(1), last=END)
    assert (before[0] + after[0], before[1] + after[1]) == study(*life, last=END)


@given(LIVES)
def test_agrees_with_counting_day_by_day(life):
    born, start, death, exited = life
    days, deaths = Counter(), Counter()
    for day in map(date.fromordinal, range(max(FIRST, start or FIRST).toordinal(), END.toordinal() + 1)):
        cell = day.year - born.year - ((day.month, day.day) < (born.month, born.day)), day.year
        days[cell] += day < min(death or date.max, exited or date.max)
        deaths[cell] += day == death and day <= (exited or date.max)
    assert study(*life, last=END) == (+days, +deaths)
