"""What members are owed, and a valuation's totals, worked by hand."""

import numpy as np
import pytest

from calc.valuation.accrual import Accrual
from calc.valuation.benefits import Entitlement, Stage
from calc.valuation.entitlements import People, TrancheRules, annuity_fund_lives, cash_balance_lives, pension_lives
from calc.valuation.indices import Index
from calc.valuation.lives import FOR_LIFE
from calc.valuation.run_off import RunOff
from calc.valuation.timing import TIMINGS
from calc.valuation.totals import Discounted, yearly_cashflows

YEARLY = TIMINGS["annual-advance"]


def person(age, years_retired=np.nan):
    return People(*(np.array([each]) for each in (age, 65.0, np.nan, age, 0.4, years_retired, False, 0, 0, True)))


def owed(people, stage, **rules):
    held = Entitlement(stage, {"death_before_retirement": 5, "death_grant": 700}, lambda _: np.zeros(1))
    return pension_lives(people, np.array([1000.0]), TrancheRules(lambda ages: 0 * ages + 20, **rules), held)


def amounts(lives):
    return {key: each[0] for key, each in lives.amounts.items()}


def test_early_retirement_reduces_the_pension_and_the_cash_but_not_the_death_benefits():
    lives = owed(person(60.0), Stage.NOT_RETIRED, retire_at=63, early_reduction=0.1, commuted=0.25)
    assert lives.wait_months == [36]
    assert amounts(lives) == pytest.approx(
        {"own": 607.5, "ill_health": 1000, "spouse": 400, "cash": 4050, "death_lump": 5000, "death_grant": 700}
    )


def test_a_pensioner_has_the_rest_of_the_guarantee_and_nothing_due_before_retirement():
    lives = owed(person(62.0, 1.5), Stage.RETIRED, guarantee_years=5, commuted=0.25, share_under_pension_age=0.9)
    assert lives.guarantee_months == [42]
    assert amounts(lives) == pytest.approx({"own": 900, "ill_health": 900, "spouse": 360, "death_grant": 700})


@pytest.mark.parametrize(("age", "months"), [(15.5, 30), (18.0, FOR_LIFE)])
def test_a_childs_pension_ends(age, months):
    lives = owed(person(age), Stage.DEPENDANT, children_until=18)
    assert lives.stop_months == [months]
    assert "death_grant" not in lives.amounts


def test_accrual_on_final_and_on_career_average_pay():
    pay, two = np.array([6000.0]), np.array([2.0])
    assert Accrual(1 / 60, 0.25, 0, averaging_years=2).to_date(pay, two) == pytest.approx(2 * (100 + 80) / 2)
    assert Accrual(1 / 60, 0.25, 0.1).to_date(pay, two) == pytest.approx(100 + 80 * 1.1)
    assert Accrual(1 / 60, 0.25, 0.1).next_year(pay, np.array([0.25])) == pytest.approx(25)


def test_a_pension_from_pay_is_split_as_supplied_with_the_bridge_on_top():
    supplied, bridges = np.array([[10.0, 0, 10], [30, 0, 30], [7, 7, 7]]), np.array([False, False, True])
    has_pay, newest = np.array([True, True, False]), np.array([[0.0], [1], [0]])
    found = Accrual(0, 0, 0, 1).by_tranche(supplied, bridges, np.full(3, 200.0), has_pay, newest)
    assert found.T.tolist() == [[50, 150, 7], [0, 200, 7], [10, 30, 7]]


def test_funds():
    held, two = np.array([1000.0]), np.array([2.0])
    balance = amounts(cash_balance_lives(person(63.0), held, two, 0.9))
    assert (balance["cash"], balance["death_lump"], balance.get("own")) == (900, 900, None)
    fund = amounts(annuity_fund_lives(two, held, np.array([100.0]), two, Accrual(0, 0.1, 0.0), 20))
    assert (fund["own"], fund["death_lump"]) == pytest.approx(((1000 + 100 + 110) / 20, 1000))


def test_totals_add_the_parts_and_pay_sums_in_their_own_month():
    cash = np.zeros((1, 12))
    cash[0, 6] = 110
    parts = [{"own": np.array([[100.0], [121], [0]])}, {"own": np.array([[50.0]]), "cash": cash}]
    found = Discounted.of(parts, 0.21, YEARLY)
    assert yearly_cashflows(parts).tolist() == [260, 121]
    assert found.values() == pytest.approx({"own": 250, "cash": 100})
    assert found.duration() == pytest.approx((100 + 0.5 * 100) / 350)
    assert Discounted.of([], 0.21, YEARLY).duration() is None


def test_one_rate_gives_the_same_value():
    run_off = RunOff(((np.array([[0.0], [105]]), YEARLY),), Index.of(0.03))
    assert run_off.at_one_rate(100, 0.07).discount.rates == pytest.approx((0.05,))
