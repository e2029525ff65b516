"""Intervals and tests, against published tables and hand-worked cases."""

import numpy as np
import pytest

from calc import statistics


def test_wilsons_interval_is_newcombes():
    """Statistics in Medicine 17 (1998), 857: 81 of 263, and none of 20."""
    low, high = statistics.wilson_interval(np.array([81 / 263, 0]), np.array([263, 20]))
    assert (*low, *high) == pytest.approx((0.2553, 0, 0.3662, 0.1611), abs=5e-5)


def test_the_poisson_interval_is_garwoods():
    low, high = statistics.poisson_interval(np.array([1.0, 10.0]))
    assert (*low, *high) == pytest.approx((0.0253, 4.7954, 5.5716, 18.3904), abs=5e-5)


def test_fishers_test_of_the_eight_cups_of_tea():
    assert statistics.fisher_test(np.array([[3, 1], [1, 3]])) == pytest.approx((1 + 16 + 16 + 1) / 70)


def test_two_heads_or_more_in_three_throws():
    assert statistics.chance_of_at_least(2, 3, 0.5) == pytest.approx(4 / 8)


def test_pairs_alike_by_chance():
    """Of the six pairs among four records, three are alike in one way and two in the other."""
    first, second = np.array([0, 0, 0, 1]), np.array([0, 0, 1, 1])
    assert statistics.pairs_alike(first) == 3
    assert statistics.pairs_by_chance(first, second) == pytest.approx(6 * 3 / 6 * 2 / 6)


def test_a_ratios_limits_are_multiples_of_it():
    assert statistics.ratio_and_interval(np.log(2), np.log(4) / 1.959964) == pytest.approx([2, 0.5, 8])
