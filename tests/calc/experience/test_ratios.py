from math import exp, log, sqrt

import numpy as np
import pytest
from scipy.stats import gamma

from calc.experience.exposure import Cells
from calc.experience.ratios import Comparison, compare, experience_multiplier, force
from calc.mortality.improvements import Flat
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable

TABLE = BaseTable(70, np.array([0.02, 0.03, 1]))


def cell(age=70, years=100.0, deaths=3.0, pension=10.0):
    sums = (years, years * pension, years * pension**2, deaths, deaths * pension)
    return Cells(*(np.array([value]) for value in (0, age, 2022, *sums)))


def test_expected_deaths_use_the_force_at_1_january():
    found = compare(cell(), force(cell(), Mortality(TABLE, 2020, 1.5, improvement=Flat(0.1))))
    expected = -100 * log(1 - 1.5 * 0.02 * 0.9**2)
    assert (found.expected, found.expected_amount) == pytest.approx((expected, 10 * expected))
    assert (found.by_lives, found.by_amounts) == pytest.approx((3 / expected, 3 / expected))


@pytest.mark.parametrize("age", [72, 90])
def test_a_rate_of_one_is_held_at_99_percent(age):
    assert force(cell(age), Mortality(TABLE, 2020)) == pytest.approx([log(100)])


@pytest.mark.parametrize("assumed", [0.5, 1, 2])
def test_the_multiplier_takes_the_place_of_the_assumed_one(assumed):
    # 3 = −100 ln(1 − 0.02 m)
    assert experience_multiplier(cell(), Mortality(TABLE, 2020, assumed)) == pytest.approx((1 - exp(-0.03)) / 0.02)


@pytest.mark.parametrize("cells", [cell(deaths=0.0), cell(years=0.0)], ids=["no deaths", "no exposure"])
def test_no_multiplier(cells):
    assert experience_multiplier(cells, Mortality(TABLE, 2020)) is None


@pytest.mark.parametrize(
    ("deaths", "low", "high"), [(0, 0, 3.689), (1, 0.025, 5.572), (10, 4.795, 18.390), (100, 81.364, 121.627)]
)
def test_interval_by_lives_has_the_tabulated_poisson_limits(deaths, low, high):
    found = Comparison(deaths=deaths, expected=8).lives_interval()
    assert np.multiply(found, 8) == pytest.approx([low, high], abs=5e-4)


def test_interval_by_amounts():
    # 60 deaths expected on pensions of 1 and 20 on pensions of 2: Σbe = 100 and Σb²e = 140.
    found = Comparison(deaths_amount=90, expected_amount=100, expected_amount_squared=140).amounts_interval()
    spread = 1.959964 * sqrt(0.9 * 140 / 100**2)
    assert found == pytest.approx((0.9 - spread, 0.9 + spread))


def test_with_few_effective_deaths_each_limit_leaves_a_gamma_tail():
    found = Comparison(deaths_amount=90, expected_amount=100, expected_amount_squared=3000)
    assert found.effective_deaths == pytest.approx(3)
    # At a true ratio r, A/E has mean r and variance 0.3 r.
    tails = [gamma.cdf(0.9, limit / 0.3, scale=0.3) for limit in found.amounts_interval()]
    assert tails == pytest.approx([0.975, 0.025])


@pytest.mark.parametrize(("deaths", "shape"), [(3, 1), (6, 1.5), (12, 1), (12, 2), (16, 1.5), (25, 1)])
def test_with_few_deaths_and_skewed_pensions_the_interval_covers_and_stays_above_nil(deaths, shape):
    random = np.random.default_rng(1)
    pensions = random.lognormal(0, shape, (2000, deaths * 10))
    sums = [(pensions * weight).sum(axis=1) for weight in (random.poisson(0.1, pensions.shape), 0.1, 0.1 * pensions)]
    studies = [Comparison(0, 0, 0, *each) for each in zip(*sums, strict=True) if each[0]]
    low, high = np.transpose([study.amounts_interval() for study in studies])
    assert low.min() > 0.001
    assert np.mean((low <= 1) & (high >= 1)) == pytest.approx(0.955, abs=0.02)
