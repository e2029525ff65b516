"""Look-up tables and batches, which only many lives call for, change no answer."""

from datetime import date

import numpy as np

from calc.dates import Birthdays, day_numbers, year_of
from calc.experience.exposure import Spells, count_cells
from calc.experience.weighted_cells import weigh_cells

BORN = np.datetime64("1896-01-01") + np.random.default_rng(1).integers(0, 4_000, 40_000)


def test_years_and_birthdays_agree_with_the_calendar():
    days = BORN.tolist()
    assert year_of(day_numbers(BORN)).tolist() == [day.year for day in days]
    later = [date(2023, 3, 1) if (day.month, day.day) == (2, 29) else day.replace(year=2023) for day in days]
    assert Birthdays.of(BORN).in_year(np.full(len(BORN), 2023)).astype("datetime64[D]").tolist() == later


def test_every_life_is_counted_once():
    never, days = np.full(len(BORN), np.datetime64("NaT", "D")), np.arange(len(BORN)) % 700
    spells = Spells.of(BORN, never, np.datetime64("1970-01-01") + days, never, date(1970, 1, 1), date(1971, 12, 31))
    pensions, labels = 1.0 + np.arange(len(BORN)), np.arange(len(BORN)) % 3
    wanted = np.bincount(labels, days * pensions) / 365.25
    cells, (_, weighed) = (
        count_cells(spells, pensions, labels),
        weigh_cells(spells, lambda rows: pensions[rows, None], labels),
    )
    np.testing.assert_allclose(np.bincount(cells.label, cells.years_amount), wanted)
    np.testing.assert_allclose(np.bincount(weighed.label, weighed.sums[0]), wanted)
