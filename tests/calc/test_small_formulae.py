"""Formulae of a line or two, each worked by hand."""

from datetime import date
from math import log

import numpy as np
import pytest

from calc.experience.increases import april_increases
from calc.experience.ratios import competing_forces
from calc.graduation.glm import effect_by_age, with_effect
from calc.graduation.laws import Fit, Parameter, State, Term, totals_by_age
from calc.graduation.likelihood import PIVOT_AGE, SLOPE, Points
from calc.graduation.whittaker import Smoothed
from calc.mortality.improvements import level_rates
from calc.rating.credibility import deviation


def test_an_increase_counts_from_the_first_of_april():
    since = np.array(["2020-03-31", "2020-04-01", "2022-04-01", "NaT"], dtype="datetime64[D]")
    rises = {2020: 0.1, 2021: 0.1, 2022: 0.25}
    assert april_increases(rises, since, date(2021, 4, 1), 1) == pytest.approx([1.21, 1.1, 0.8, 1])
    assert april_increases(rises, since, date(2021, 4, 1), 0.5)[0] == pytest.approx(1.1)


def test_decrements_share_the_force_of_leaving():
    forces = competing_forces(np.array([[0.375, 0], [0.125, 0]]))
    assert forces == pytest.approx(np.array([[0.75, 0], [0.25, 0]]) * log(2))


def test_a_level_rate_gives_the_same_fall():
    assert level_rates(np.array([[0.19, 0, 0.5, 0.5]]), 2) == pytest.approx([0.1, 0.5])


def test_the_deviation_of_a_credible_ratio():
    assert deviation(0.5, 2, 400) == pytest.approx(0.05)


def test_a_graduated_rate_and_its_error():
    q, error = Smoothed(np.array([log(4)]), np.array([0.1]), 1, 1, 0).rates()
    assert (*q, *error) == pytest.approx((0.75, 0.25 * log(4) * 0.1))


def test_totals_by_age_leave_out_the_classes_that_are_not_rated():
    class OneInTen(Fit):
        def expected(self, points):
            return points.exposure / 10

    fit = OneInTen((), np.zeros((4, 2)), np.array([True, False]), 0, 3)
    ages, exposure, deaths = np.array([[70.2, 70.9, 71.5, 71.5], [10, 20, 40, 80], [1, 0, 2, 0]])
    found = totals_by_age(fit, Points(np.array([0, 0, 0, 1]), ages, exposure, deaths))
    assert np.array(found).tolist() == [[70, 71], [1, 2], [30, 40], [3, 4]]


def test_an_effect_stops_growing_at_the_oldest_age_fitted():
    ages, slope = PIVOT_AGE + np.array([0, 9, 20]), Parameter(Term(SLOPE), 0, State.FITTED, 0.1)
    assert effect_by_age(slope, ages, PIVOT_AGE + 9) == pytest.approx([0.05, 0.95, 0.95])


def test_twice_the_force_squares_the_chance_of_living():
    assert with_effect(np.array([0.1]), np.array([log(2)])) == pytest.approx([0.19])
