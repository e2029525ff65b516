import numpy as np
import pytest
from pytest import approx

from calc.experience.ratios import Comparison
from calc.mortality.extension import CLOSING_AGE
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable
from calc.rating import blend, credibility
from calc.rating.reserve import Terms, equivalent_multiplier
from calc.valuation.timing import Timing


def blended(deaths, postcode, experience):
    return blend.combine(blend.from_experience(experience, deaths), blend.from_postcodes(postcode, deaths), deaths)


@pytest.mark.parametrize(
    ("deaths", "postcode", "experience", "on_postcode", "combined"),
    [(217, 0.87, 0.76, 0.593, 0.8252), (48, 0.94, 1.49, 0.867, 1.0133), (93, 1.07, 0.86, 0.772, 1.0221)],
)
def test_published_blends(deaths, postcode, experience, on_postcode, combined):
    estimate, weight = blended(deaths, postcode, experience)
    assert 1 - weight == approx(on_postcode, abs=5e-4)
    assert estimate.mean == approx(combined, abs=5e-5)


def test_published_deviations():
    found = blend.from_experience(0.76, 217), blend.from_postcodes(0.87, 217), blended(217, 0.87, 0.76)[0]
    assert [each.deviation for each in found] == approx([0.0679, 0.0562, 0.0433], abs=5e-5)


def test_below_ten_deaths_the_postcode_rating_stands_alone():
    assert blended(9, 0.9, 2.0)[0].mean == 0.9
    assert blended(10, 0.9, 2.0)[0].mean > 0.9
    assert blend.combine(blend.from_experience(2.0, 9), None, 9) == (None, 0)


def test_thin_is_under_100_deaths_a_year_and_500_in_all():
    assert [blend.is_thin(*study) for study in ((299, 3), (300, 3), (499, 20), (500, 20))] == [True, False, True, False]


def test_prudence_and_rounding():
    estimate = blend.Estimate(0.9, 0.04)
    assert 0.9 - blend.prudence(estimate, 0.03, None) == approx(0.87)
    assert blend.prudence(estimate, 0, 0.05) == approx(1.644854 * 0.04)
    assert [blend.rounded(each, 0.05) for each in (0.8252, 0.8249, 0.825, 1.0221)] == [0.85, 0.8, 0.85, 1.0]
    assert blend.rounded(0.8252, None) == 0.8252


def test_published_credibility():
    needed = credibility.deaths_needed(0.05, 0.9)
    assert round(needed) == 1082
    weight = credibility.credibility(703, 1635)
    assert weight == approx(0.656, abs=5e-4)
    assert 0.022 * credibility.adjustment(weight, 2.2) == approx(0.0393, abs=5e-5)
    dispersed = credibility.deaths_needed(0.05, 0.9, 1.25)
    assert round(dispersed) == 1353
    assert credibility.credibility(500, dispersed) == approx(0.608, abs=5e-4)
    assert credibility.credibility(5000, dispersed) == 1
    assert credibility.years_needed(needed, 0.0095) == approx(113_900, abs=50)


def test_dispersion_of_two_equally_likely_pensions_of_one_and_three():
    assert credibility.dispersion(Comparison(expected=2, expected_amount=4, expected_amount_squared=10)) == 1.25


def test_run_off():
    assert credibility.run_off(np.full(4, 0.7), np.array([70, 95, 100, 115]), 95, 110) == approx([0.7, 0.7, 0.8, 1])


def test_a_reserve_that_no_multiplier_gives_has_no_equivalent():
    standard, pensions = Mortality(BaseTable(80, np.array([0.05, 1])), 2025), np.eye(CLOSING_AGE + 2)[[80]]
    terms = Terms(2025, 0, 0, Timing(1, 0.0))
    assert equivalent_multiplier(standard, pensions, 1.9, terms) == pytest.approx(2)
    assert equivalent_multiplier(standard, pensions, 1.2, terms) is None
