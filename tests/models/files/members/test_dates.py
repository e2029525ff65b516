"""Dates with no separators, and dates with times in UTC."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from models.errors import InputError
from models.scheme.sections.reading import Reading

HEADINGS = ("Sex", "Date of birth", "Pension", "Date of death")
RANDOM = np.random.default_rng(1)
BORN = [date(1932, 1, 1) + timedelta(int(days)) for days in RANDOM.integers(0, 10_000, 40)]
DIED = [date(2015, 1, 1) + timedelta(int(days)) for days in RANDOM.integers(0, 3_000, 40)]


@pytest.fixture
def dated(read):
    def dated(born, died=(), **reading):
        died = [*died, *[""] * (len(born) - len(died))]
        lines = (f"M,{birth},1000,{death}" for birth, death in zip(born, died, strict=True))
        return read(",".join(HEADINGS), *lines, reading=Reading(**reading), valuation_date=date(2025, 12, 31))

    return dated


def days(members, field="date_of_birth"):
    return members.frame[field].dropna().dt.date.tolist()


def notes_on(members, words):
    return [note for note in members.notes if words in note.text]


@pytest.mark.parametrize("write", [str, int, float], ids=["text", "noughts lost", "with a point"])
@pytest.mark.parametrize("spelling", ["%d%m%y", "%m%d%y", "%y%m%d"])
def test_six_digits_are_read_in_the_order_that_the_whole_file_shows(dated, spelling, write):
    members = dated(*([write(day.strftime(spelling)) for day in column] for column in (BORN, DIED)))
    assert (days(members), days(members, "date_of_death")) == (BORN, DIED)
    assert len(notes_on(members, "no separators")) == 2


def test_five_digits_follow_a_column_that_has_six(dated):
    members = dated([250945, 60955, 280554], [10120, 999999, "000000"])
    assert days(members) == [date(1945, 9, 25), date(1955, 9, 6), date(1954, 5, 28)]
    assert days(members, "date_of_death") == [date(2020, 1, 1)]


def test_a_slip_is_rejected_and_does_not_turn_its_column_round(dated):
    members = dated([f"{day:%d%m%y}" for day in BORN], ["310225", "150320"])
    assert (len(members.rejects), days(members, "date_of_death")) == (1, [date(2020, 3, 15)])


def test_serial_numbers_that_look_packed_by_chance_are_still_serial_numbers(dated):
    members = dated(["1940-01-01"] * 3, [40179, 40544, 40909])
    assert days(members, "date_of_death") == [date(year, 1, 1) for year in (2010, 2011, 2012)]
    assert days(dated([18294, 10150, 10251], [40179, 10, 30120]))[0] == date(1950, 1, 31)


@pytest.mark.parametrize(
    ("born", "answers"),
    [
        ([10150, 10455, 11248], {"year-last": date(1950, 1, 1), "serial": date(1927, 10, 15)}),
        ([250328, 140627, 301129], {"year-last": date(1928, 3, 25), "year-first": date(1925, 3, 28)}),
    ],
)
def test_numbers_that_read_both_ways_are_asked_about(dated, born, answers):
    with pytest.raises(InputError, match='number_dates = "{}" or "{}"'.format(*answers)):
        dated(born)
    assert {answer: days(dated(born, number_dates=answer))[0] for answer in answers} == answers


def test_an_answer_that_does_not_fit_stops(dated):
    with pytest.raises(InputError, match="aren't YYMMDD"):
        dated([f"{day:%d%m%y}" for day in BORN], number_dates="year-first")


@pytest.mark.parametrize("spelling", ["%m%Y", "%Y%m"])
def test_a_month_and_year_is_no_date(dated, spelling):
    with pytest.raises(InputError):
        dated([day.strftime(spelling) for day in BORN])


# From the Summer Time Acts and Orders: double summer time in 1944 and 1947, and no change back from 1968 to 1971.
MIDNIGHTS = {
    date(1944, 1, 15): datetime(1944, 1, 14, 23),
    date(1947, 7, 1): datetime(1947, 6, 30, 22),
    date(1950, 1, 31): datetime(1950, 1, 31),
    date(1950, 6, 3): datetime(1950, 6, 2, 23),
    date(1970, 1, 1): datetime(1969, 12, 31, 23),
    date(1972, 1, 20): datetime(1972, 1, 20),
}


@pytest.mark.parametrize(
    ("write", "is_a_guess"),
    [
        (lambda time: f"{time:%Y-%m-%dT%H:%M:%S}.000Z", False),
        (lambda time: f"{time:%Y-%m-%d %H:%M:%S}+00", False),
        (lambda time: f"{time - timedelta(hours=5):%Y-%m-%dT%H:%M}-05:00", False),
        (lambda time: f"{time:%d/%m/%Y %I:%M %p}", True),
        (lambda time: f"{time:%d-%b-%y %H:%M}", True),
        (lambda time: f"{(time - datetime(1899, 12, 30)) / timedelta(1):.5f}", True),
    ],
)
def test_uk_midnights_in_utc_keep_their_day(dated, write, is_a_guess):
    members = dated([write(time) for time in MIDNIGHTS.values()])
    assert days(members) == list(MIDNIGHTS)
    assert [note.warning for note in notes_on(members, "UTC")] == [is_a_guess]


def test_date_cells_at_eleven_at_night(read_rows):
    assert days(read_rows(HEADINGS[:3], *(("F", time, 1000) for time in MIDNIGHTS.values()))) == list(MIDNIGHTS)


def test_todays_summer_time_applied_to_old_dates(dated):
    def by_todays_rule(day):
        return day - day.replace(year=2024, tzinfo=ZoneInfo("Europe/London")).utcoffset()

    times = [by_todays_rule(datetime(day.year, day.month, day.day)) for day in BORN]
    assert days(dated([time.replace(tzinfo=UTC).isoformat() for time in times])) == BORN


@pytest.mark.parametrize(
    ("times", "is_doubtful"),
    [
        (("23:00", "14:35", "09:10", "23:00"), False),
        (("22:59:59.999Z", "23:59:59Z", "23:30:00Z", "12:00:00Z"), False),
        (("00:00+01:00", "00:00Z", "00:00-05:00", "00:00+02:00"), False),
        (("23:00", "23:00", "23:00", "23:00"), True),
        (("23:00", "00:00", "00:00", "23:00"), True),
    ],
)
def test_other_times_leave_the_day_as_written(dated, times, is_doubtful):
    born = [date(1950, 6, 2), date(1951, 1, 9), date(1952, 7, 7), date(1953, 12, 1)]
    members = dated([f"{day}T{time}" for day, time in zip(born, times, strict=True)])
    assert days(members) == born
    assert bool(notes_on(members, "a day early")) == is_doubtful
