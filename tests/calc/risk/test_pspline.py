import numpy as np
import pytest

from calc.mortality.improvements import Flat
from calc.risk.pspline import Layout, smooth
from calc.risk.pspline_projection import Redirected, SplineForecast, expectancy_of
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.rates import mortality_for

AGE, YEAR = np.ogrid[:41, :50]
TRUTH = -5 + 0.09 * AGE + 0.1 * np.sin(AGE / 8) - (0.025 - 0.0003 * AGE) * YEAR
EXPOSURES = np.where(YEAR < 35, 200_000 * np.exp(-0.05 * AGE), 0)


@pytest.mark.parametrize("by_cohort", [False, True])
@pytest.mark.parametrize("dispersion", [1, 4])
def test_a_known_surface_and_its_dispersion_are_recovered(by_cohort, dispersion):
    deaths = dispersion * np.random.default_rng(3).poisson(EXPOSURES * np.exp(TRUTH) / dispersion)
    fit = smooth(deaths * 1.0, EXPOSURES, by_cohort=by_cohort)
    miss = np.abs(Layout(41, 50, by_cohort=by_cohort).surface(fit.coefficients) - TRUTH)
    assert miss[:, :35].mean() < 0.004
    assert miss[:, 35:].mean() < 0.03
    assert (miss < 2 * fit.errors).mean() > 0.85
    assert fit.dispersion == pytest.approx(dispersion, rel=0.12)


@pytest.mark.parametrize("by_cohort", [False, True])
def test_array_arithmetic_matches_the_full_design_matrix(by_cohort):
    layout, random = Layout(12, 9, by_cohort=by_cohort), np.random.default_rng(1)
    rows, columns = (each.ravel() for each in np.broadcast_arrays(*layout.cells))
    design = np.array([np.kron(layout.along[j], layout.down[i]) for i, j in zip(rows, columns, strict=True)])
    weights, covariance = random.random((12, 9)), np.cov(random.random((design.shape[1], 80)))
    assert layout.information(weights) == pytest.approx(design.T * weights.ravel() @ design)
    assert layout.variances(covariance).ravel() == pytest.approx(np.diag(design @ covariance @ design.T))


def test_a_higher_percentile_improves_faster_and_only_in_future():
    projection = SplineForecast(40, 2000, 2001, np.full((1, 3), -12.0), np.array([[0.01, 0.03]]))
    assert projection.grid(90).rates[0] == pytest.approx([0, 1 - np.exp(-1.28155 * 0.02)], abs=1e-6)


def test_redirected_mortality_keeps_its_past_and_its_closing_age():
    own = mortality_for(Assumption(table="PMA92"))
    turned, ages = Redirected.of(own, 2025.0, Flat(0.02)), np.array([70, own.closing_age])
    assert turned.q(ages, 2020.0) == pytest.approx(own.q(ages, 2020.0))
    assert turned.q(ages, 2035.0) == pytest.approx([own.q(ages, 2025.0)[0] * 0.98**10, 1])


def test_a_constant_rate_gives_its_reciprocal_as_life_expectancy():
    assert expectancy_of(np.full((36, 2), 0.05)) == pytest.approx([20, 20])


def test_an_improvement_belongs_to_the_later_of_its_two_years():
    q = np.array([[0.1, 0.09, 0.072]])
    grid = SplineForecast(70, 2020, 2022, np.log(-np.log1p(-q)), np.zeros((1, 1))).grid(50)
    assert (grid.first_age, grid.first_year) == (70, 2021)
    assert grid.rates[0] == pytest.approx([0.1, 0.2])
