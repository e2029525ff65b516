import numpy as np
import pytest

from calc.mortality.improvements import Grid, yearly_rates
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable
from models.scheme.mortality.notation import read_notation
from models.scheme.mortality.rates import mortality_for

GRID = Grid(60, 2001, np.array([[0.1, 0.2], [0.0, -0.05]]))


def q(text, age, time):
    return mortality_for(read_notation(text)).q(np.array([age]), time)[0]


@pytest.mark.parametrize(
    ("age", "time", "factor"),
    [
        (60, 1990, 1),
        (60, 2000, 1),
        (60, 2000.5, 0.9**0.5),
        (60, 2001, 0.9),
        (20, 2002, 0.9 * 0.8),
        (60, 2004.25, 0.9 * 0.8**3.25),
        (99, 2003, 1.05**2),
    ],
)
def test_a_grid_by_hand(age, time, factor):
    assert GRID.factor(np.array([age]), np.array([float(time)]))[0] == pytest.approx(factor)


def test_a_floor_applies_from_its_year_even_past_the_end_of_the_grid():
    rates = yearly_rates(GRID.floored(0.01, 2004), np.array([60, 61]), np.arange(2000, 2006))
    assert rates == pytest.approx(np.array([[0, 0.1, 0.2, 0.2, 0.2, 0.2], [0, 0, -0.05, -0.05, 0.01, 0.01]]))


def test_bands_go_by_the_true_age_and_take_over_from_the_multiplier():
    table = BaseTable(50, np.full(60, 0.1))
    mortality = Mortality(table, 2000, 0.5, rating=-3, bands=((70, 1.0), (80, 2.0)))
    ages = np.array([69, 70, 79, 80])
    assert mortality.q(ages, 2000) == pytest.approx([0.05, 0.1, 0.1, 0.2])
    assert mortality.scaled(0.8).q(ages, 2000) == pytest.approx([0.04, 0.08, 0.08, 0.16])
    assert mortality.at_multiplier(1).q(ages, 2000) == pytest.approx([0.1] * 4)


def test_start_years_and_endings():
    base, mid_2020, mid_1935 = q("S1PMA", 70, 2000), 2020 + 182 / 366, 1935 + 181 / 365
    assert q("S1PMA{0;1;2%;2002}", 70, 2012) == pytest.approx(base * 0.98 ** (10 - 243 / 365))
    assert q("S1PMA{0;1;2%;2003}", 70, 2012) == pytest.approx(base * 0.98**9)
    assert q("S1PMA{0;1;2%;2003},U,2030", 70, 2012) == pytest.approx(base * 0.98**9)
    assert q("S1PMA{0;1;2%;2003},C,2020", 70, 2012) == pytest.approx(base * 0.98 ** (mid_2020 - 2003))
    assert q("S1PMA{0;1;2%;2003},B,1935", 70, 2012) == pytest.approx(base * 0.98 ** (mid_1935 + 70 - 2003))
