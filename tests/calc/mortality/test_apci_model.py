from dataclasses import replace

import numpy as np
import pytest

from calc.mortality.apci.fitting import NoFit, Smoothing, adjusted_exposures, fit_apci
from calc.mortality.apci.projection import Outlook, project
from calc.mortality.apci.surface import Surface

OUTLOOK = Outlook(0.01, ((0, 20),), ((0, 10),), (85, 110))


def steady(gamma=None):
    """Ages 20 to 100 in 1980 to 2020, improving by 3% a year."""
    gamma = np.zeros(121) if gamma is None else gamma
    return Surface(20, 2020, -10 + 0.09 * np.arange(20, 101), np.full(81, -0.03), np.zeros(41), gamma)


def improvement(surface, outlook, age, year):
    logs = project(surface, outlook).log_rates[age - 20]
    return logs[year - 1981] - logs[year - 1980]


@pytest.mark.parametrize(
    ("changes", "age", "year", "expected"),
    [
        ({}, 70, 2030, 0.02),
        ({}, 70, 2025, 0.01 + 0.02 * 27 / 32),
        ({}, 70, 2040, 0.01),
        ({"midpoint_share": 0.75}, 70, 2030, 0.025),
        ({}, 95, 2050, 0.006),
        ({"taper": (90, 120)}, 114, 2050, 0.002),
        ({}, 104, 2000, 0.018),
        ({"extended_to": 105}, 104, 2000, 0.006),
        ({"initial_addition": 0.005}, 95, 2000, 0.033),
        ({"initial_addition": 0.005, "addition_in_past": False}, 95, 2000, 0.03),
        ({"initial_addition": 0.005, "addition_in_past": False}, 70, 2030, 0.0225),
    ],
)
def test_hand_worked_projections(changes, age, year, expected):
    assert improvement(steady(), replace(OUTLOOK, **changes), age, year) == pytest.approx(expected)


def test_a_cohort_carries_its_improvement_with_it():
    surface = steady(np.where(steady().cohorts >= 1960, -0.02, 0))
    by_age = [improvement(surface, OUTLOOK, age, 2025) for age in (64, 65, 66)]
    assert np.array(by_age) - improvement(steady(), OUTLOOK, 65, 2025) == pytest.approx([0, 0.01, 0], abs=1e-12)


def test_only_an_outlying_exposure_is_adjusted():
    deaths, exposures = np.full((9, 1), 100.0), np.full((9, 1), 1000.0)
    exposures[4] = 1500
    assert adjusted_exposures(deaths, exposures)[:, 0] == pytest.approx([1000] * 4 + [1000 * 1.5**0.2] + [1000] * 4)


def test_a_scheme_sized_fit_recovers_a_known_trend():
    ages, years = np.arange(60, 96)[:, None], np.arange(-10, 11)
    exposures = np.broadcast_to(3000 * np.exp(-0.15 * (ages - 60)), (36, 21)).copy()
    exposures[-1, 0] = 0
    expected = exposures * np.exp(-11 + 0.1 * ages - 0.025 * years)
    # One scheme's trend is uncertain by about 0.002, so take the mean of many.
    schemes = np.random.default_rng(1).poisson(expected, (40, 36, 21)).astype(float)
    fits = [
        fit_apci(deaths, exposures, 60, 2024, Smoothing(7), held_ages=(65, 105), adjust=False) for deaths in schemes
    ]
    assert -np.mean([np.diff(fit.surface.log_rates)[5:25] for fit in fits]) == pytest.approx(0.025, abs=0.001)
    assert np.nanstd([fit.residuals for fit in fits]) == pytest.approx(1, abs=0.05)
    assert np.isnan(fits[0].residuals).sum() == 1


def test_no_deaths_have_no_fit():
    with pytest.raises(NoFit):
        fit_apci(np.zeros((81, 41)), np.ones((81, 41)), 20, 2020, Smoothing(7))
