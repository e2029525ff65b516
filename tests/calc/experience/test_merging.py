from datetime import date

import numpy as np
import pytest

from calc.experience.exposure import Spells, count_cells
from calc.experience.merging import merge_spells


@pytest.mark.parametrize("seed", range(10))
def test_merging_agrees_with_counting_day_by_day(seed):
    random, first, count = np.random.default_rng(seed), np.datetime64("2020-12-01"), 30
    person = random.integers(0, 14, count)
    start = random.integers(-20, 70, count)
    exit_day, death = start + random.integers(0, 90, count), random.integers(-5, 120, 14)[person]
    pensions = random.integers(1, 100, count).astype(float)
    born = np.full(count, np.datetime64("1950-01-10"))
    spells = Spells.of(born, first + start, first + death, first + exit_day, date(2020, 12, 1), date(2021, 1, 29))
    records, merged, amounts = merge_spells(spells, pensions, person)
    cells = count_cells(merged, amounts, np.zeros(len(records), dtype=int))

    days = np.arange(60)[:, None]
    whose = (person[:, None] == np.arange(14)) * pensions[:, None]
    paid = ((start <= days) & (days < exit_day) & (days < death)) @ whose
    ceased = ((start <= days) & (days <= exit_day) & (days == death)) @ whose
    sums = np.array([cells.years.sum(), cells.years_amount.sum(), cells.years_amount_squared.sum()]) * 365.25
    assert sums == pytest.approx([(paid > 0).sum(), paid.sum(), (paid**2).sum()])
    assert (cells.deaths.sum(), cells.deaths_amount.sum()) == ((ceased > 0).sum(), ceased.sum())
