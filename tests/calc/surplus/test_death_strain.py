"""What a death releases, by hand. The member would have lived a year at most, and the spouse lives one more."""

from dataclasses import replace
from datetime import date
from math import log

import numpy as np
import pytest

from calc.dates import day_numbers
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable
from calc.surplus.death_strain import DeathStrain, GainCells
from calc.valuation.benefits import Entitlement, Stage
from calc.valuation.indices import Index
from calc.valuation.timing import Timing

ON = date(2025, 1, 1)


def mortality(*rates):
    return Mortality(BaseTable(80, np.array(rates)), 2025)


def entitled(stage=Stage.RETIRED, grant=0.0, for_life=True):
    return (Entitlement(stage, {"death_grant": grant}, np.zeros, for_life),)


STRAIN = DeathStrain(
    on=ON,
    mortality=mortality(1.0, 1.0),
    discount=Index.of(0.25),
    timing=Timing(1, 0.0),  # yearly in advance
    increases=(Index.of(0.0),),
    ends_at_age=(None,),
    is_dependant=False,
    children_until=0,
    entitlements=entitled(),
    spouse_mortality=mortality(0.0, 1.0),
    spouse_fraction=0.5,
    spouse_gap=0,
    married=lambda ages: np.full(len(ages), 0.8),
)


def one_life(years_ago=0):
    """Aged 80, with a pension of 1,000 and a spouse's of 500."""
    whole = {"group": 0, "sex": 0, "is_dependant": False, "married_is_known": False, "age": 80, "year": 2025}
    means = {"exact_age": 80.0, "day": day_numbers(ON) - 365.25 * years_ago, "gap": np.nan, "guarantee_left": 0.0}
    sums = {"lives": 1.0, "pension_squared": 1e6, "pensions": [1000.0], "spouse_pensions": [500.0]}
    return GainCells(**{key: np.array([value]) for key, value in (whole | means | sums).items()})


def test_a_death_saves_the_pension_and_brings_forward_the_spouses():
    found = STRAIN.release(one_life(), np.ones(1))
    assert found.on_own_benefits == pytest.approx(1000 - 0.8 * 500)
    assert found.variance == pytest.approx(600**2)


def test_a_dependant_leaves_no_spouse():
    assert replace(STRAIN, is_dependant=True).release(one_life(), np.ones(1)).on_own_benefits == pytest.approx(1000)


def test_a_release_is_put_in_the_money_of_its_day_and_carried_forward_with_interest():
    assert STRAIN.release(one_life(years_ago=1), np.array([0.9])).life_by_life == pytest.approx(600 * 0.9 * 1.25)


def test_expected_deaths_are_exposure_times_the_force():
    expected = replace(STRAIN, mortality=mortality(0.5, 1.0)).expected_deaths(one_life())
    assert (expected.lives.item(), expected.pensions.item()) == pytest.approx((log(2), 1000 * log(2)))


def test_the_summary_weights_each_tranche_by_its_pension():
    """With no interest, and deaths spread evenly, the member lives half a year and the spouse a year and a half."""
    flat = Index.of(0.0)
    strain = replace(STRAIN, discount=flat, increases=(flat,) * 2, ends_at_age=(None,) * 2, entitlements=entitled() * 2)
    life = replace(one_life(), pensions=np.array([[250.0], [750]]), spouse_pensions=np.array([[125.0], [375]]))
    found = strain.release(life, np.ones(1))
    assert (found.annuity, found.reversion, found.spouse_annuity) == pytest.approx((0.5, 1, 1.5))
    assert (found.summary, found.at_own_ages) == pytest.approx([1000 * (0.5 + 0.4 * (1 - 1.5))] * 2)
