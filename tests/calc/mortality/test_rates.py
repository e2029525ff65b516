from math import sqrt

import numpy as np
import pytest

from calc.mortality.improvements import Flat, Series92
from calc.mortality.rates import Mortality
from calc.mortality.survival import cohort_expectancy, period_expectancy, survival
from calc.mortality.tables import BaseTable

TABLE = BaseTable(60, np.array([0.1, 0.2, 0.5, 1]))
JULY_1992 = 1992 + 182 / 366


@pytest.mark.parametrize(
    ("settings", "age", "expected"),
    [
        pytest.param({"multiplier": 1.5, "rating": -1, "improvement": Flat(0.1)}, 62, 1.5 * 0.2 * 0.81, id="together"),
        pytest.param({"rating": 0.5}, 60, sqrt(0.1 * 0.2), id="fractional rating"),
        pytest.param({"multiplier": 2}, 5, 0.2, id="below the table"),
        pytest.param({"multiplier": 3}, 62, 1, id="capped"),
        pytest.param({"multiplier": 3, "improvement": Flat(0.5)}, 62, 3 * 0.5 * 0.25, id="capped after improvement"),
        pytest.param({"multiplier": 0.5, "improvement": Flat(0.1)}, 63, 1, id="a rate of 1 stays 1"),
        pytest.param({"multiplier": 0.5, "improvement": Flat(0.1)}, 80, 1, id="beyond the table"),
        pytest.param({"rating": -2}, 64, 0.5, id="rated back into the table"),
    ],
)
def test_rates_two_years_after_the_base_date(settings, age, expected):
    assert Mortality(TABLE, 2020, **settings).q(np.array([age]), 2022.0) == pytest.approx([expected])


@pytest.mark.parametrize(
    ("age", "expected"), [(40, 0.13 + 0.87 * 0.45), (60, 0.13 + 0.87 * 0.45), (85, 0.565 + 0.435 * 0.58), (115, 1)]
)
def test_92_series_reduction_after_twenty_years(age, expected):
    assert Series92().factor(np.array([age]), np.array([JULY_1992 + 20])) == pytest.approx([expected])


def test_improvement_takes_the_true_age_and_runs_from_the_base_date():
    mortality = Mortality(TABLE, JULY_1992 + 20, rating=-25, improvement=Series92())
    expected = 0.1 * (0.565 + 0.435 * 0.58**2) / (0.565 + 0.435 * 0.58)
    assert mortality.q(np.array([85]), JULY_1992 + 40) == pytest.approx([expected])


def test_survival_from_a_fractional_age():
    # l is 1, 0.9, 0.72, 0.36 and 0 at 60 to 64, and linear in between.
    found = survival(Mortality(TABLE, 2020), np.array([60.5]), 2020.0)[:, 0]
    assert np.trim_zeros(found) == pytest.approx(np.array([0.95, 0.81, 0.54, 0.18]) / 0.95)


def test_a_year_of_age_takes_the_rates_of_its_start():
    # Someone of 60¼ at 2021¼ turned 60 in 2021, so q is 0.1 × 0.5 and then 0.2 × 0.25.
    found = survival(Mortality(TABLE, 2020, improvement=Flat(0.5)), np.array([60.25]), 2021.25)
    assert found[1] == pytest.approx([0.95 * (1 - 0.05 / 4) / (1 - 0.05 / 4)])


def test_cohort_and_period_expectancy():
    mortality, age = Mortality(TABLE, 2020, improvement=Flat(0.5)), np.array([60.0])
    assert period_expectancy(mortality, age, 2020.0) == pytest.approx([0.5 + 0.9 + 0.72 + 0.36])
    assert cohort_expectancy(mortality, age, 2020.0) == pytest.approx([0.5 + 0.9 + 0.9 * 0.9 + 0.9 * 0.9 * 0.875])


def test_a_table_that_stops_early_is_closed_the_year_after():
    mortality = Mortality(BaseTable(60, np.array([0.1, 0.2])), 2020)
    assert cohort_expectancy(mortality, np.array([60.0, 75]), 2020.0) == pytest.approx([0.5 + 0.9 + 0.72, 0.5])
