"""On tables so small that every payment can be written out."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc.mortality.improvements import Flat
from calc.mortality.rates import Mortality
from calc.mortality.survival import survival
from calc.mortality.tables import BaseTable
from calc.valuation import pensions
from calc.valuation.annuities import annuity
from calc.valuation.discounting import present_value, time_weighted_value
from calc.valuation.lives import Lives, Terms, wait_in_months
from calc.valuation.model_points import POINTS_IN_BATCH
from calc.valuation.timing import TIMINGS

# From 60, survival is 1, 0.9, 0.72, 0.36 and 0.
SHORT = Mortality(BaseTable(60, np.array([0.1, 0.2, 0.5, 1])), 2020)
GOMPERTZ = BaseTable(20, 0.0002 * 1.09 ** np.arange(95.0))
V = 1 / 1.05


def life(age, wait=0, spouse_age=60.0, share=0.0):
    return Lives(*(np.array([value]) for value in (float(age), wait, 1.0, float(spouse_age), share)))


def terms(mortality=SHORT, spouse=None, growth=0.0, increase=0.0, timing="annual-advance"):
    return Terms(mortality, spouse, 2020.0, growth, increase, TIMINGS[timing])


def expected_payments(lives, on):
    return sum(pensions.expected_payments(lives, on).values())


def value(lives, on):
    """At 5%. Cash flows and member values are worked separately, so both are checked."""
    total = present_value(expected_payments(lives, on), 0.05, on.timing)
    each = sum(pensions.member_values(lives, on, 0.05).values())
    assert each.sum() == pytest.approx(total, rel=1e-10)
    return total


def yearly(lives, on):
    return np.trim_zeros(expected_payments(lives, on).sum(axis=1), "b")


@pytest.mark.parametrize(
    ("timing", "times"),
    [
        ("annual-advance", np.arange(4)),
        ("annual-arrears", np.arange(1, 5)),
        ("monthly-advance", np.arange(48) / 12),
        ("monthly-arrears", np.arange(1, 49) / 12),
        ("continuous", (np.arange(48) + 0.5) / 12),
    ],
)
def test_each_timing(timing, times):
    expected = (np.interp(times, range(5), [1, 0.9, 0.72, 0.36, 0]) * V**times).sum() * 4 / len(times)
    assert value(life(60), terms(timing=timing)) == pytest.approx(expected)
    assert annuity(survival(SHORT, np.array([60.0]), 2020.0), 0.05, TIMINGS[timing]) == pytest.approx([expected])


def test_duration_is_macaulay():
    found = time_weighted_value(expected_payments(life(61), terms()), 0.05, terms().timing) / value(life(61), terms())
    assert found == pytest.approx((0.8 * V + 2 * 0.4 * V**2) / (1 + 0.8 * V + 0.4 * V**2))


def test_a_multiplier_together_with_increases():
    # q is 0.15, 0.3, 0.75 and 1, and the first rise is a year on.
    on = terms(Mortality(SHORT.table, 2020, 1.5), increase=0.03)
    payments = [1, 0.85 * 1.03, 0.85 * 0.7 * 1.03**2, 0.85 * 0.7 * 0.25 * 1.03**3]
    assert yearly(life(60), on) == pytest.approx(payments)
    assert value(life(60), on) == pytest.approx(payments @ V ** np.arange(4))


@pytest.mark.parametrize("age", [63, 70.6])
def test_a_life_older_than_its_table_dies_within_the_year(age):
    assert yearly(life(age), terms(timing="monthly-advance")) == pytest.approx([sum(range(1, 13)) / 144])


def test_a_child_takes_the_first_rate():
    until_61 = (1 - (0.9 * V) ** 51) / (1 - 0.9 * V)
    assert value(life(10), terms()) == pytest.approx(until_61 + (0.9 * V) ** 51 * (1 + 0.8 * V + 0.4 * V**2))


def test_a_spouses_pension_outlasts_the_member():
    # The member, 62, dies in year 0 or 1 with equal chance: W is 0.5, then 0.55 + 0.55, then rises by 10%.
    own = np.array([1, 0.5 * 1.1, 0, 0])
    spouse = np.array([0, 1.1 * 0.5 * 0.9, 1.1 * 1.1 * 0.72, 1.1 * 1.21 * 0.36])
    assert yearly(life(62, share=0.4), terms(spouse=SHORT, increase=0.1)) == pytest.approx(own + 0.4 * spouse)


def test_a_spouse_beyond_the_end_of_the_table_adds_nothing():
    on = terms(spouse=SHORT, timing="monthly-advance")
    assert value(life(60, spouse_age=70, share=0.5), on) == pytest.approx(value(life(60), on), rel=1e-12)


def test_a_spouse_is_paid_before_the_member_would_have_retired():
    # Nobody lives to retire. The pension that ceases is 0.5, and then 0.5 × 1.2 with revaluation.
    found = yearly(life(62, wait=120, share=1.0), terms(spouse=SHORT, growth=0.2))
    assert found == pytest.approx([0, 0.5 * 0.9, 1.1 * 0.72, 1.1 * 0.36])


def test_the_wait_is_to_the_nearest_month_and_never_negative():
    ages = np.array([40, 64.95, 64.96, 65, 71.3])
    assert wait_in_months(ages, np.full(5, 65.0)).tolist() == [300, 1, 0, 0, 0]


def test_a_yearly_pension_is_paid_in_part_in_the_year_of_retirement():
    found = yearly(life(60, wait=15), terms(growth=0.2, increase=0.1))
    assert found == pytest.approx(1.2**1.25 * np.array([0, 0.75 * 0.9, 1.1**0.75 * 0.72, 1.1**1.75 * 0.36]))


def test_a_long_deferred_monthly_pension():
    # Aged 25, retiring in 40 years and 3 months. q is 1% until 66, when it is 1.
    mortality = Mortality(BaseTable(65, np.array([0.01, 1])), 2020)
    in_year_40 = sum(0.99**40 * (1 - 0.01 * m / 12) * V ** (40 + m / 12) for m in range(3, 12))
    in_year_41 = sum(0.99**41 * (1 - m / 12) * V ** (41 + m / 12) for m in range(12))
    expected = 1.02**40.25 * (in_year_40 + 1.03**0.75 * in_year_41) / 12
    on = terms(mortality, growth=0.02, increase=0.03, timing="monthly-advance")
    assert value(life(25, wait=483), on) == pytest.approx(expected)


def realistic(multiplier=1.0, timing="monthly-advance"):
    mortality = Mortality(GOMPERTZ, 2010, multiplier, improvement=Flat(0.01))
    return terms(mortality, Mortality(GOMPERTZ, 2010, rating=-3), 0.02, 0.03, timing)


def together(members):
    return Lives(*map(np.array, zip(*members, strict=True)))


# Some ages repeat, so that members share cells.
AGES = st.floats(0, 125) | st.just(70.0)
MEMBERS = st.tuples(AGES, st.just(0) | st.integers(0, 600), st.floats(1, 1e5), AGES, st.floats(0, 1))


@given(st.lists(MEMBERS, min_size=2, max_size=6), st.sampled_from(list(TIMINGS)))
def test_the_liability_is_the_sum_of_each_members_alone(members, timing):
    on = realistic(timing=timing)
    assert value(together(members), on) == pytest.approx(sum(value(together([one]), on) for one in members))


def test_batches_lose_nobody():
    ages = np.random.default_rng(1).uniform(20, 100, 2 * POINTS_IN_BATCH + 1)
    members = [(age, int(max(0, 65 - age) * 12), age * 10, age - 3, 0.4) for age in ages]
    parts = sum(value(together(members[start::5]), realistic()) for start in range(5))
    assert value(together(members), realistic()) == pytest.approx(parts, rel=1e-10)


@given(st.floats(20, 95), st.floats(0.2, 2), st.floats(0.01, 1))
def test_a_higher_multiplier_lowers_the_liability(age, multiplier, more):
    member = life(age, spouse_age=age - 3, share=0.5)
    assert value(member, realistic(multiplier + more)) < value(member, realistic(multiplier))
