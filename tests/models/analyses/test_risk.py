"""The Risk page's figures, against the valuation and against formulas."""

import numpy as np
import pytest
from scipy.special import ndtri

from calc.mortality.survival import survival
from calc.risk import simulation
from calc.risk.capital import capital
from calc.risk.combined import DEVIATIONS, with_trend
from calc.risk.concentration import fewest_holding, gini
from calc.risk.lifetimes import Lifetimes
from calc.risk.simulation import simulate
from calc.valuation.timing import TIMINGS
from models.analyses import page_results
from models.engine.risk.longevity_risk import in_payment, pensioners, scaled_liability, shock_cost
from models.engine.risk.trend_risk import liability_in_payment_by_trend
from models.result import Shown
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.small_scheme import SPOUSES, basis, scheme_on

TABS = ("Summary", "Concentration", "Run-off", "Shocks")


def is_near(samples, expected):
    return np.all(np.abs(samples.mean(axis=0) - expected) <= 4.5 * samples.std(axis=0) / len(samples) ** 0.5 + 1e-6)


def result(scheme, tab):
    return page_results(scheme, "Risk", tab)[0]


@pytest.mark.parametrize("spouses", [{}, SPOUSES])
def test_the_mean_is_the_liability(spouses):
    scheme = scheme_on(basis("Only", "PA90M", "PA90F", increase=0.03, **spouses))
    assert is_near(simulate(pensioners(scheme), 4000, 1).actual, in_payment(scheme).benefits)


@pytest.mark.parametrize("timing", TIMINGS)
def test_the_mean_follows_every_benefit(timing):
    rows = [
        aged(63, start_date="2024-05-01", bridge=300, gmp=200),
        aged(88, start_date="2025-08-01", bridge=0, gmp=500, sex="F", spouse_date_of_birth="1960-04-09"),
        aged(15, "dependant", bridge=0, gmp=0, date_of_birth="2010-05-17"),
    ]
    tranches = [
        {"name": "Bridge", "column": "bridge", "ends_at_age": 67},
        {"name": "GMP", "column": "gmp", "increase": "none"},
        {"name": "Rest"},
    ]
    benefits = {"tranches": tranches, "guarantee_years": 5, "children_until": 23, "death_grant": 2000}
    scheme = scheme_of(rows, benefits, timing=timing, increase=0.03, yield_curve={1: 0.02, 20: 0.05}, **SPOUSES)
    found, valuation = simulate(pensioners(scheme), 300_000, 1), in_payment(scheme)
    assert is_near(found.actual, valuation.benefits)
    assert is_near(found.cashflows[:, :25], valuation.cashflows[:25])


def test_one_lifes_variance_is_that_of_an_annuity_due():
    scheme = scheme_of([aged(70)])
    ((part, terms),) = in_payment(scheme).parts
    dying = -np.diff(survival(terms.mortality, part.lives.age, terms.time)[:, 0])
    v = 1.05 ** -np.arange(1.0, len(dying) + 1)
    variance = 1000**2 * (dying @ v**2 - (dying @ v) ** 2) / (0.05 / 1.05) ** 2
    assert simulate(pensioners(scheme), 400_000, 1).actual.var() == pytest.approx(variance, rel=0.01)


def test_chances_smaller_than_a_slot_are_kept():
    chances = np.array([0.0001, 0, 0.5, 0.00005, 0.49985])
    drawn = Lifetimes(1 - np.append(0, chances.cumsum())[None]).draw(np.random.default_rng(1), 2_000_000)
    assert np.all(np.abs(np.bincount(drawn[0]) - 2e6 * chances) <= 4 * np.sqrt(2e6 * chances))


def test_only_the_seed_changes_the_figures():
    everyone = pensioners(scheme_of([aged(60 + n % 30, pension=100 + n) for n in range(150)], **SPOUSES))
    one, other = (simulate(everyone, 1500, 7, (40,), blocks_in_chunk=size) for size in (1, 32))
    for name in ("actual", "equal", "cashflows"):
        assert np.array_equal(getattr(one, name), getattr(other, name))
    assert np.array_equal(one.largest[40], other.largest[40])
    assert not np.array_equal(one.actual, simulate(everyone, 1500, 8).actual)


@pytest.mark.parametrize("married_at", ["valuation", "death"])
def test_pooled_pensions_keep_their_mean_and_variance(monkeypatch, married_at):
    rows = [aged(60 + n % 30, pension=100 + 9 * n, start_date="2024-05-01") for n in range(80)]
    scheme = scheme_of(rows, {"guarantee_years": 5, "death_grant": 2000}, married_at=married_at, **SPOUSES)
    singly = simulate(pensioners(scheme), 50_000, 1)
    monkeypatch.setattr(simulation, "ONE_BY_ONE", 0)
    pooled = simulate(pensioners(scheme), 50_000, 1, (10,))
    assert (singly.pooled, pooled.pooled) == (0, 64)
    assert is_near(pooled.actual, in_payment(scheme).benefits)
    assert is_near(pooled.equal - singly.equal, 0)
    assert (pooled.actual.std(), pooled.equal.std()) == pytest.approx((singly.actual.std(), singly.equal.std()), 0.015)
    assert is_near(pooled.cashflows[:, :25], in_payment(scheme).cashflows[:25])
    assert np.array_equal(simulate(pensioners(scheme), 50_000, 1, (10,), with_cashflows=False).actual, pooled.actual)
    for tab in ("Summary", "Run-off"):
        assert any("smallest 16 pensions is drawn as one normal" in note.text for note in result(scheme, tab).notes)


def test_the_largest_and_equal_pensions_cost_what_they_would_alone():
    found = simulate(pensioners(scheme_of([aged(60, pension=100), aged(80, pension=900)])), 50_000, 1, (1,))
    assert is_near(found.largest[1], in_payment(scheme_of([aged(80, pension=900)])).benefits)
    assert is_near(found.equal, in_payment(scheme_of([aged(60, pension=500), aged(80, pension=500)])).benefits)


def test_a_shock_is_a_revaluation_with_scaled_multipliers():
    before, after = (scheme_on(basis("Only", {"table": "PA90M", "multiplier": m}, **SPOUSES)) for m in (0.9, 0.72))
    expected = in_payment(after).benefits / in_payment(before).benefits - 1
    assert shock_cost(in_payment(before), 0.2) == pytest.approx(expected)


def test_the_sampling_error_is_the_spread_between_seeds():
    found = [capital(costs, 0.99) for costs in np.random.default_rng(1).normal(100, 5, (400, 5000))]
    assert np.mean([each.extra for each in found]) == pytest.approx(0.05 * ndtri(0.99), rel=0.01)
    assert np.mean([each.error for each in found]) == pytest.approx(np.std([each.extra for each in found]), rel=0.15)


def test_trend_and_chance_add_in_variance():
    costs = np.random.default_rng(1).lognormal(0, 0.03, 100_000)
    assert np.log(with_trend(costs, 7 * np.exp(0.04 * DEVIATIONS), 1)).std() == pytest.approx(0.05, rel=0.01)


def test_concentration_by_hand():
    assert gini(np.array([1.0, 3, 2, 4])) == pytest.approx(0.25)
    assert fewest_holding(np.array([1.0, 1, 2, 4]), 0.5) == 1


@pytest.mark.parametrize("tab", TABS)
def test_no_pensioners_is_explained(tab):
    assert "No pensions are in payment" in result(scheme_of([aged(40, "deferred")]), tab).notes[0].text


@pytest.mark.parametrize("age", [70, 110])
def test_a_single_life_works_and_stays_private(age):
    results = [result(scheme_of([aged(age)]), tab) for tab in TABS]
    assert not results[2].blocks_for(Shown.WORKBOOK)
    assert results[2].table("runoff").frame["mean"].min() >= 1000


def test_a_percentile_too_far_out_is_left_blank():
    scheme = scheme_of([aged(70), aged(75)]).changed(risk={"simulations": 100, "percentile": 0.999})
    found = result(scheme, "Run-off")
    assert found.table("runoff").frame["extra_capital"].isna().all()
    assert "at least 5,000" in found.notes[0].text
    assert result(scheme, "Summary").table("risk_summary").frame["extra_capital"].notna().sum() == 2


def test_a_spouse_is_scaled_with_the_group_whose_mortality_they_have():
    scheme = scheme_of([aged(70)], **SPOUSES)
    lighter = scheme_of([aged(70)], mortality={"Men": "PA90M", "Women": "80% PA90F"}, **SPOUSES)
    found = scaled_liability(in_payment(scheme), lambda group: 0.8 if group == "Women" else 1)
    assert found == pytest.approx(in_payment(lighter).benefits)


def test_the_summary_is_measured_from_the_basis_and_only_chance_has_a_probability():
    scheme = scheme_of([aged(60 + n % 30) for n in range(300)])
    table = result(scheme, "Summary").table("risk_summary")
    rows, liability = table.frame.set_index("source"), in_payment(scheme).benefits
    median, stressed = liability_in_payment_by_trend(scheme, (50, 99))
    assert liability + rows.amount["trend"] == pytest.approx(stressed, rel=1e-3)
    assert rows.from_median["trend"] == pytest.approx(stressed / median - 1, rel=0.01)
    assert liability + rows.amount["chance"] == pytest.approx(
        result(scheme, "Run-off").table("runoff").frame.at_percentile[0]
    )
    assert rows.amount["trend"] < rows.amount["combined"] < rows.amount["trend"] + rows.amount["chance"]
    assert list(rows.index[rows.likelihood.str.contains("1 in")]) == ["chance"]
    assert "116 of 280" in table.note
