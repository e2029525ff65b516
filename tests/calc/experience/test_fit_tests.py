from itertools import combinations
from math import exp, log, sqrt

import numpy as np
import pytest

from calc.experience.fit_tests import deviance_residuals, fit_tests, pools, runs_test


def test_a_case_by_hand():
    found = fit_tests(np.array([14.0, 12, 7, 9]), np.full(4, 10.0), parameters=2)
    assert (found.chi_squared, found.chi_squared_p) == pytest.approx((3.0, exp(-1.5)))
    assert (found.positive, found.negative, found.signs_p, found.runs) == (2, 2, 1, 2)
    assert found.runs_p == pytest.approx(2 / 6)
    assert fit_tests(np.full(6, 11.0), np.full(6, 10.0)).signs_p == pytest.approx(2 / 64)


def test_residuals():
    found = deviance_residuals(np.array([0.0, 4, 0]), np.array([2.0, 2, 0]))
    assert found == pytest.approx([-2, sqrt(2 * (4 * log(2) - 2)), 0])


def test_thin_cells_are_pooled_and_the_remainder_joins_the_last():
    assert list(pools(np.array([1.0, 2, 3, 9, 4, 4, 1]))) == [0, 0, 0, 1, 2, 2, 2]


@pytest.mark.parametrize("expected", [[], [0.0], [0.5, 1.0]])
def test_too_little_to_test(expected):
    found = fit_tests(np.zeros(len(expected)), np.array(expected))
    assert (found.chi_squared_p, found.signs_p, found.runs_p) == (None, None, None)


def test_runs_against_every_order():
    counts = np.array([1 + np.count_nonzero(np.diff(np.isin(range(9), up))) for up in combinations(range(9), 4)])
    assert [runs_test(4, 5, n) for n in range(2, 10)] == pytest.approx([(counts <= n).mean() for n in range(2, 10)])
