"""Widening a projection's range, on cases worked by hand."""

import numpy as np
import pytest
from scipy.special import ndtri

from calc.risk.back_testing import BackTest, widening_needed
from calc.risk.pspline_projection import SplineForecast

YEARS = np.arange(11)


def level(error):
    """One age, dying at 5% a year, so that life expectancy is 20."""
    return SplineForecast(65, 2000, 2000, np.full((1, 11), np.log(0.05)), np.full((1, 11), error))


def improving(rate):
    return BackTest(level(0.0), 65, 20 * np.exp(rate * YEARS), 2000 + YEARS[1:])


def test_the_two_errors_add_in_variance():
    assert level(0.03).widened(0.01).errors[0, [0, 4]] == pytest.approx([0.03, 0.05])


@pytest.mark.parametrize(("rate", "misses"), [(0.02, [0, 10]), (-0.02, [10, 0])])
def test_an_unforeseen_trend_needs_its_own_size_over_the_normal_point(rate, misses):
    assert list(improving(rate).misses(0.008)) == misses
    assert 0 <= widening_needed([improving(rate)]) - 0.02 / ndtri(0.99) < 0.0005


def test_one_case_in_a_hundred_may_stay_outside():
    assert widening_needed([improving(0.04), *[improving(0.02)] * 99]) == pytest.approx(0.009)
    assert widening_needed([improving(0.04), *[improving(0.02)] * 98]) == pytest.approx(0.0175)
