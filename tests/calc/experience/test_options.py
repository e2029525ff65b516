from datetime import date
from math import log, sqrt

import numpy as np
import pytest

from calc.experience.durations import cut_at_anniversaries
from calc.experience.exposure import Spells
from calc.experience.ratios import USUAL, Method, compare, experience_multiplier, experience_rating
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable

TABLE = Mortality(BaseTable(50, 0.01 * 1.1 ** np.arange(45)), 2020)
Q70, Q71 = 0.01 * 1.1**20, 0.01 * 1.1**21


def days(*texts):
    return np.array(texts, dtype="datetime64[D]")


def one_death():
    """70 on 1 January 2021, and dies 273 days later."""
    return Spells.of(*map(days, ("1951-01-01", "NaT", "2021-10-01", "NaT")), date(2021, 1, 1), date(2021, 12, 31))


@pytest.mark.parametrize(
    ("method", "expected_days"),
    [
        (USUAL, -273 * log(1 - Q70)),
        (Method(uses_q=True), 273 * Q70),
        (Method(initial=True, uses_q=True), 365 * Q70),
        (Method(uses_q=True, nearest=True), 181 * sqrt(Q70 * Q70 / 1.1) + 92 * sqrt(Q70 * Q71)),
        (Method(True, True, True), 181 * sqrt(Q70 * Q70 / 1.1) + 365 * sqrt(Q70 * Q71)),
    ],
)
def test_expected_deaths_by_hand(method, expected_days):
    cells = method.count(one_death(), np.array([3.0]), np.zeros(1, dtype=int))
    found = compare(cells, method.rates(cells, TABLE))
    assert (found.expected, found.expected_amount / 3) == pytest.approx([expected_days / 365.25] * 2)


def test_a_death_on_an_anniversary_is_in_the_later_band():
    _, bands, pieces = cut_at_anniversaries(one_death(), days("2020-10-01"), (1, 2))
    assert (list(bands), list(pieces.leave - pieces.entry), list(pieces.died)) == ([0, 1], [273, 0], [False, True])
    assert list(cut_at_anniversaries(one_death(), days("NaT"), (1, 2))[1]) == [3]


def simulated(random, lives, truth, spread=1.0):
    """Three years of lives born on 1 January, with lognormal pensions."""
    ages, start = random.integers(60, 86, lives), np.datetime64("2021-01-01")
    lived = random.exponential(size=(3, lives)) / -np.log1p(-truth(ages + np.arange(3)[:, None]))
    time = np.where(lived < 1, lived + np.arange(3)[:, None], 9).min(axis=0)
    born, never = (2021 - 1970 - ages).astype("datetime64[Y]").astype(start.dtype), np.repeat(days("NaT"), lives)
    spells = Spells.of(born, never, start + (time * 365).astype(int), never, date(2021, 1, 1), date(2023, 12, 31))
    return spells, random.lognormal(8, spread, lives), np.zeros(lives, dtype=int)


def q(ages):
    return 0.01 * 1.1 ** (ages - 50.0)


@pytest.mark.parametrize("method", [USUAL, Method(True, True), Method(nearest=True)])
def test_a_known_multiplier_and_rating_are_recovered(method):
    random = np.random.default_rng(1)
    cells = method.count(*simulated(random, 200_000, lambda ages: 0.4 * q(ages)))
    assert experience_multiplier(cells, TABLE, method) == pytest.approx(0.4, rel=0.03)
    cells = method.count(*simulated(random, 200_000, lambda ages: q(ages - 8)))
    assert experience_rating(cells, TABLE.at_multiplier(2), method) == pytest.approx(-8, abs=0.3)


def coverage(lives, spread, runs):
    random, covered = np.random.default_rng(2), []
    for _ in range(runs):
        cells = USUAL.count(*simulated(random, lives, lambda ages: 0.4 * q(ages), spread))
        found = compare(cells, USUAL.rates(cells, TABLE.at_multiplier(0.4)))
        covered.append([low <= 1 <= high for low, high in (found.lives_interval(), found.amounts_interval())])
    return np.mean(covered, axis=0)


def test_intervals_cover_the_truth_about_95_times_in_100():
    assert coverage(3000, 1.0, 600) == pytest.approx([0.95, 0.95], abs=0.025)
