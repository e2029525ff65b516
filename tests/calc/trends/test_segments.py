"""Segments, and the counts by segment, worked by hand."""

from datetime import date

import numpy as np
import pytest

from calc.experience.exposure import Spells
from calc.mortality.apci.surface import Surface
from calc.trends.measures import Counts, by_sex_age_and_year, period_improvements
from calc.trends.segments import first_year_known, restated_twice, shares_of_segments

GRID = np.array([[[0, 0, 0, 0, 0], [0, 1, 1, 1, 2], [2, 2, 2, 2, 2]]] * 2)


def shares(pensions, deciles):
    alike = np.zeros(len(pensions), int)
    return shares_of_segments(GRID, (100, 200), alike, np.array(pensions), np.array(deciles), alike + 70, (alike,))


def test_the_middle_band_includes_its_limits_and_deciles_go_in_pairs():
    found = shares([99.0, 100, 200, 201, 150, 150, 150], [5.0, 5, 5, 5, 2, 3, 9])
    assert found.argmax(axis=1).tolist() == [0, 1, 1, 2, 0, 1, 2]


def test_a_life_with_no_decile_is_spread_like_those_with_pensions_of_its_size():
    found = shares([150.0, 150, 150, 150, 50, 150], [1, 10, 10, 10, 5, np.nan])
    assert found[-1].tolist() == [0.25, 0, 0.75]


def test_pensions_that_follow_the_factors_were_restated_twice():
    factors = np.linspace(1, 2, 30)
    assert restated_twice(1000 * factors, factors)
    assert not restated_twice(1000 * factors**0.4, factors)
    assert not restated_twice(1000 * factors[1:], factors[1:])


def test_a_factor_is_known_from_when_most_deaths_have_it():
    years, deaths = np.arange(2001, 2005), np.full(4, 10.0)
    assert first_year_known(years, deaths, np.array([0.6, 0.1, 0.9, 0.8])) == 2003
    assert first_year_known(years, deaths, np.full(4, 0.2)) == 2005


def test_a_life_counts_at_its_share():
    """A quarter of a woman who is 70 throughout 2021, and dies in 2022."""
    born, none, died = (np.array([day], dtype="datetime64[D]") for day in ("1951-01-01", "NaT", "2022-07-01"))
    spells = Spells.of(born, none, died, none, date(2021, 1, 1), date(2022, 12, 31))
    deaths, exposure = by_sex_age_and_year(spells, np.array([0.25]), np.array([1]), np.array([2021, 2022]))
    assert deaths.sum() == deaths[1, 71 - 60, 1] == 0.25
    assert exposure[1, 70 - 60, 0] == pytest.approx(0.25, rel=1e-3)


def test_the_period_component_has_the_slope_put_back():
    surface = Surface(60, 2022, np.zeros(36), np.full(36, -0.02), np.array([0, -0.01, 0.02]), np.zeros(38))
    found = period_improvements(surface, np.arange(2020, 2023))
    assert found == pytest.approx([np.nan, 0.03, -0.01], nan_ok=True)


def test_a_life_with_neither_pension_nor_decile_is_spread_like_everyone():
    found = shares([150.0, 150, 250, 50, 0], [1, 5, 5, 5, np.nan])
    assert found[-1].tolist() == [0.5, 0.25, 0.25]


@pytest.mark.parametrize(("window", "total"), [(1, 8), (3, 4 + 8 + 16), (5, 2 + 4 + 8 + 16 + 32)])
def test_a_window_pools_as_many_years_on_each_side(window, total):
    yearly = 2.0 ** np.arange(7)
    pooled = Counts(yearly[None], 10 * yearly[None], yearly / 4).pooled(3, window)
    assert (pooled.deaths.item(), pooled.exposure.item()) == (total, 10 * total)
    assert pooled.dispersion == 1.25
