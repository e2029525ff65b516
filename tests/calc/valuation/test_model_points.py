import numpy as np
import pytest

from calc.valuation.lives import Lives, Service, Terms, wait_in_months
from calc.valuation.model_points import model_points
from calc.valuation.pensions import member_values
from calc.valuation.timing import TIMINGS
from models.scheme.mortality.notation import read_notation
from models.scheme.mortality.rates import mortality_for


@pytest.mark.parametrize("service", [None, Service(0.02, (0.05,), tuple(np.linspace(0, 0.02, 70)))])
def test_a_crowd_is_valued_as_each_life_would_be_alone(service):
    ages = np.random.default_rng(3).uniform(20, 105, 60_000)
    lives = Lives(ages, wait_in_months(ages, 65), np.ones(len(ages)), ages - 2.6, np.full(len(ages), 0.5))
    men, women = (mortality_for(read_notation(f"S1P{sex}A, EW_2022 [1.5%]")) for sex in "MF")
    terms = Terms(men, women, 2026.37, 0.035, 0.03, TIMINGS["monthly-advance"], service=service)
    assert len(model_points(lives, terms.time).points.age) < len(ages) / 10
    few = slice(0, 60)
    alone = Lives(
        *(each[few] for each in (ages, lives.wait_months, lives.pension, lives.spouse_age, lives.spouse_share))
    )
    assert len(model_points(alone, terms.time).points.age) == 60
    crowded, exact = (sum(member_values(each, terms, 0.04).values()) for each in (lives, alone))
    assert crowded[few] == pytest.approx(exact, rel=1e-5)
    assert crowded[few].sum() == pytest.approx(exact.sum(), rel=1e-8)
