"""Gains on the accounts and on members' movements, worked by hand."""

import numpy as np
import pytest

from calc.surplus.accounts import Interest, unexplained
from calc.surplus.experience import Experience, yearly_accrual
from calc.surplus.movements import MemberMovements, Movement
from calc.surplus.period import Period
from calc.valuation.indices import Index
from calc.valuation.lives import Lives
from calc.valuation.timing import TIMINGS

INTEREST = Interest(throughout=1.2, evenly=1.1)
BOTH = np.arange(2)


def moved(*movements):
    kinds, blank = np.array(movements), np.full(len(movements), np.nan)
    return MemberMovements(2.0, kinds, np.arange(len(kinds)), blank, kinds.copy(), np.ones(len(kinds)), blank)


def experience(*movements):
    return Experience(Period(2.0, 2026.0, Index.of(0.1), TIMINGS["annual-advance"]), moved(*movements))


def test_the_accounts():
    assert INTEREST.on_surplus(-50) == pytest.approx(-10)
    assert INTEREST.investment_gain(1000, 1400, 100) == pytest.approx(90)
    assert INTEREST.expenses_gain(100, 90, 20) == pytest.approx(8)
    assert INTEREST.with_extra(30, 1000).throughout == pytest.approx(1.23)
    assert unexplained(10, 100, [50, np.nan], 15) == 25


def test_commutation():
    """Of 1,000 that could be taken, 400 was, against 250 assumed. Each 1 of it saves pension that costs 1.5."""
    assert INTEREST.commutation(400, 0.25, 600, 900) == pytest.approx((150 * (1.5 - 1.1), 400))
    assert INTEREST.commutation(np.nan, 0.25, 600, 900) == pytest.approx((np.nan, 200), nan_ok=True)
    assert INTEREST.commutation(400, 0.25, 0, 0) == (0, 400)


def test_only_those_overdue_and_still_there_are_late_retirements():
    usual = moved(Movement.IN_SERVICE, Movement.UNCHANGED, Movement.DIED)
    found = usual.with_late_retirements(np.arange(3), np.array([23, 24, 0]))
    assert found.before.tolist() == found.now.tolist() == [Movement.RETIRED, Movement.UNCHANGED, Movement.DIED]


def test_a_new_pension_is_charged_with_what_it_has_paid():
    """It is 121 after two rises of 10%, so was 110 when it was paid a year ago, and that has earned 10%."""
    found, ages = experience(Movement.UNCHANGED, Movement.RETIRED), np.full(2, 66.0)
    lives, values = Lives(ages, 0 * BOTH, np.full(2, 121.0), ages, 0 * ages), np.array([1000.0, 2000.0])
    found.add_closing(BOTH, lives, values, Index.of(0.1), in_payment=True)
    found.add_commutable(BOTH, lives, values, Index.of(0.1), lambda ages: 85 - ages, np.full(2, True))
    assert (found.gains["amounts"], found.gains["retirements"], found.paid) == pytest.approx((-1000, -2121, 121))
    assert (found.commutable, found.commutable_cost) == pytest.approx((110 * 20, 2121))


def test_funds_are_traced_in_total():
    found = experience()
    found.add_totals(1000, 100, 10, 140)
    assert found.gains == pytest.approx({"approximation": 1089, "accrual": -24.2, "funds": 5.2})


def test_part_of_a_years_accrual_is_made_up_to_a_whole_one():
    assert yearly_accrual(np.array([25.0, 100]), np.array([3, 60])) == pytest.approx(100)
