"""Lives that share their look-ups have the survival that each would have alone."""

import numpy as np
import pytest

from calc.mortality.improvements import Flat, Grid, Series92
from calc.mortality.rates import Mortality
from calc.mortality.scenarios import Departure
from calc.mortality.survival import cohort_factors, survival
from calc.mortality.tables import BaseTable
from calc.risk.pspline_projection import Redirected

ROUGH, OTHER = (Grid(60, year, np.random.default_rng(year).normal(0, 0.1, (50, 30))) for year in (2020, 1))
TABLE = BaseTable(60, np.append(0, np.geomspace(0.01, 0.9, 45)))


@pytest.mark.parametrize("improvement", [Flat(0.02), Series92(), ROUGH, Departure(ROUGH, 2026.6, OTHER)])
@pytest.mark.parametrize("turning", [False, True])
def test_survival_is_the_same_in_a_crowd(improvement, turning):
    mortality = Mortality(TABLE, 2021.5, multiplier=2.5, improvement=improvement)  # so that some rates reach 1
    mortality = Redirected.of(mortality, 2027.1, ROUGH) if turning else mortality
    ages = np.linspace(59, 64, 201)
    alone = np.hstack([survival(mortality, ages[n : n + 1], 2026.25, 50) for n in range(len(ages))])
    assert survival(mortality, ages, 2026.25, 50) == pytest.approx(alone, abs=1e-13)
    if mortality.follows_improvement:
        factors = cohort_factors(improvement, ages, 2026.25, 50)
        assert survival(mortality, ages, 2026.25, 50, factors) == pytest.approx(alone, abs=1e-13)


@pytest.mark.parametrize("held", [{"frozen_at": 2024.0}, {"born_at": 1960.0}])
@pytest.mark.parametrize("years", [1, 50])
def test_rates_that_ignore_the_time_are_the_same_in_a_crowd(held, years):
    mortality, ages = Mortality(TABLE, 2021.5, improvement=Flat(0.02), **held), np.linspace(59, 64, 201)
    alone = np.hstack([survival(mortality, ages[n : n + 1], 2026.25, years) for n in range(len(ages))])
    assert survival(mortality, ages, 2026.25, years) == pytest.approx(alone, abs=1e-13)


@pytest.mark.parametrize("start", [1995.2, 2003.7, 2040.1])
@pytest.mark.parametrize("fastest", [0.048, 0.3])
def test_a_grid_gives_the_same_factors_along_cohorts_as_one_by_one(start, fastest):
    """Before its first year, within it and past its last, and at ages on both sides of it."""
    random = np.random.default_rng(3)
    grid = Grid(40, 2000, random.uniform(-0.02, fastest, (50, 30)))
    ages, times, steps = random.integers(20, 110, 300), start + random.uniform(0, 3, 300), np.arange(61)[:, None]
    assert grid.onwards(ages, times, 60) == pytest.approx(grid.factor(ages + steps, times + steps), rel=1e-12)


def test_survival_follows_a_trend_that_takes_over():
    """Rates of 10% halve each year from 2030."""
    level = Mortality(BaseTable(60, np.full(40, 0.1)), 2020.0)
    alive = survival(Redirected.of(level, 2030.0, Flat(0.5)), np.array([60.0]), 2029.0, 4)
    assert alive[:, 0] == pytest.approx(np.cumprod([1, 0.9, 0.9, 0.95, 0.975]))
