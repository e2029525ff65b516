"""Revaluation from leaving, step-ups and the date of increases, in the analyses that follow from a valuation."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calc.risk.outcomes import Outcomes
from calc.risk.simulation import simulate
from models.analyses.gains.mortality_gain import mortality_gain
from models.analyses.gains.surplus import ANALYSIS as SURPLUS
from models.analyses.valuation.sensitivities import sensitivities
from models.engine.risk.longevity_risk import in_payment, pensioners
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.engine.valuation.sensitivities import shifted_liability
from models.scheme.members import Members
from models.scheme.sections.sensitivities import Sensitivities
from models.scheme.statutory_tables import statutory_tables
from tests.models.analyses import test_mortality_gain as gain
from tests.models.analyses.contracted_out import CPI, TRANCHES, actives_of, lived, rows_of, scheme_of
from tests.models.analyses.small_scheme import SPOUSES

NO_DEATHS = {group: {"table": table, "multiplier": 0.01} for group, table in (("Men", "S1PMA"), ("Women", "S1PFA"))}


def known(year):
    return {"tranches": [each | {"known_increases": {year: 0.01}} for each in TRANCHES]}


def analysed(*args, rows=None, **basis):
    scheme = lived(rows or rows_of(), *args, **{"mortality": NO_DEATHS} | basis)
    found = analyse(scheme, scheme.job.headline)
    assert sum(map(abs, found.untraced.values())) < 0.001 * found.liability, found.untraced
    return found


@pytest.mark.parametrize("benefits", [{}, {"increase_month": 10, **known(2026)}])
def test_the_run_off_has_the_valuation_as_its_exact_mean(benefits):
    scheme = scheme_of(benefits=benefits, inflation_volatility=0.015, **SPOUSES)
    everyone, valuation = pensioners(scheme), in_payment(scheme)
    assert valuation.only(lambda part: part.is_step_up).benefits > 0.01 * valuation.benefits
    found = Outcomes(everyone, np.arange(len(everyone.married)))
    dies, years = -np.diff(found.alive), np.arange(everyone.years)
    spouse_dies = -np.diff(np.column_stack([np.ones(len(dies)), found.spouse_alive[:, 1:]]))
    to_last = np.einsum("ik,ij,ikj->", dies, spouse_dies, found.spouse[:, np.maximum.outer(years, years)])
    assert (dies * (found.own - found.spouse)).sum() + to_last == pytest.approx(valuation.benefits, rel=2e-5)
    assert everyone.pensions.sum() == pytest.approx(valuation.pension)
    assert simulate(everyone, 500, 1).cashflows.mean(axis=0)[:6] == pytest.approx(valuation.cashflows[:6], rel=0.006)


@pytest.mark.parametrize("is_given", [True, False])
@pytest.mark.parametrize("basis", [{}, {"pre_retirement_discount": 0.06}])
def test_the_surplus_has_no_gains_when_all_goes_as_assumed(basis, is_given):
    found = analysed(CPI, {}, is_given, **basis)
    for key in ("increases", "retirements", "salaries", "withdrawals", "mortality"):
        assert abs(found.lines[key].gain) < 0.0005 * found.liability, key


@pytest.mark.parametrize("benefits", [{}, {"increase_month": 4, **known(2029)}])
@pytest.mark.parametrize("volatility", [0, 0.015])
def test_other_inflation_than_assumed_is_all_in_the_line_for_increases(volatility, benefits):
    found = analysed(0.045, benefits, inflation_volatility=volatility)
    assert abs(found.untraced["amounts"]) < 0.0002 * found.liability
    assert found.lines["increases"].gain < -0.02 * found.liability


@pytest.mark.parametrize("months", [9, 27, 30, 33])
@pytest.mark.parametrize("cpi", [CPI, 0.045])
def test_a_broken_period_with_actives_and_amounts_at_leaving(months, cpi):
    found = analysed(cpi, rows=rows_of() + actives_of(), months=months, salary_growth=0.04)
    for key in ("timing", "retirements", "salaries", "withdrawals", "mortality", *["increases"] * (cpi == CPI)):
        assert abs(found.lines[key].gain) < 0.001 * found.liability, key


@pytest.mark.parametrize("months", [30, 36])
def test_deaths_release_what_those_members_would_have_cost(months):
    terms = {"rows": rows_of() + actives_of(), "months": months, "salary_growth": 0.04, "spouse_fraction": 0}
    deaths = {0: 5, 1: 14, 3: 20, 7: 2, 60: 11}  # a deferred member, three pensioners and an active
    usual, found = analysed(**terms), analysed(deaths=deaths, **terms)
    saved = usual.liability - found.liability + usual.moved.paid - found.moved.paid
    assert saved > 0.04 * usual.liability
    assert found.lines["mortality"].gain - usual.lines["mortality"].gain == pytest.approx(saved, rel=0.002)


def test_on_compensation_the_schemes_own_increases_are_traced():
    scheme = lived(rows_of(), 0.045, mortality=NO_DEATHS, compensation=True)
    found = analyse(scheme, scheme.job.headline)
    assert found.untraced["amounts"] == 0
    assert found.lines["increases"].gain < -0.02 * found.liability
    assert any("PPF compensation" in note.text for note in SURPLUS.run(scheme).notes)


def test_the_loss_on_the_orders_is_what_they_add_to_the_excess():
    rows = [row for row in rows_of() if row["status"] == "deferred"]
    as_assumed, found = analysed(CPI, rows=rows), analysed(0.045, rows=rows)
    excess = as_assumed.moved.closing.only(lambda part: part.tranche.name == "Excess").benefits
    assert found.lines["increases"].gain == pytest.approx(-excess * ((1.045 / (1 + CPI)) ** 3 - 1), rel=1e-6)


def test_amounts_at_leaving_that_were_read_as_current_last_time_are_pointed_out():
    scheme = lived(rows_of())
    misread = replace(scheme, previous=Members(scheme.previous.frame.drop(columns="deferred_amounts")))
    said = [any("read as at leaving" in note.text for note in SURPLUS.run(each).notes) for each in (scheme, misread)]
    assert said == [False, True]


def test_a_separate_lump_sum_is_not_commutation():
    row = {"sex": "M", "date_of_birth": date(1965, 9, 30), "status": "deferred", "pension": 4000, "gmp": 0}
    row |= {"date_left_service": date(2026, 3, 1), "lump_sum": 12000, "gmp_later": 0}
    before = lived([row], benefits={"commutation_factors": {62: 12}}, mortality=NO_DEATHS)
    retired = row | {"status": "pensioner", "start_date": date(2027, 9, 30), "lump_sum": None}
    after = scheme_of([retired | {"pension": 4000 * (1 + CPI) ** 1.5}], on=date(2029, 3, 31)).members
    scheme = replace(before.changed(surplus={"cash_paid": 12000 * (1 + CPI)}), members=after)
    found = analyse(scheme, scheme.job.headline)
    assert found.moved.separate_cash == pytest.approx(12000 * (1 + CPI), rel=1e-3)
    assert found.lines["commutation"].gain == pytest.approx(0, abs=10)
    assert abs(found.lines["retirements"].gain) < 0.002 * found.liability


def test_retiring_as_assumed_with_a_step_up_to_come_is_no_gain():
    row = {"sex": "M", "date_of_birth": date(1965, 9, 30), "status": "deferred", "pension": 4000, "gmp": 2000}
    row |= {"date_left_service": date(1995, 6, 1), "gmp_later": 0}
    before = lived([row], mortality=NO_DEATHS, **SPOUSES)
    septembers = statutory_tables(before.job.statutory).september_inflation
    gmp, excess = 2000 * 1.07**32, 2000 * np.prod([1 + septembers[year] for year in range(1995, 2027)])
    risen = (1 + CPI) ** 0.5  # in proportion, on 1 April 2028
    retired = {"status": "pensioner", "start_date": date(2027, 9, 30), "gmp_later": 2000 * 1.07**34}
    retired |= {"gmp": gmp * risen, "pension": (gmp + excess) * risen}
    scheme = replace(before, members=scheme_of([row | retired], on=date(2029, 3, 31)).members)
    found = analyse(scheme, scheme.job.headline)
    assert found.moved.closing.only(lambda part: part.is_step_up).benefits > 0.03 * found.liability
    for key in ("retirements", "increases"):
        assert abs(found.lines[key].gain) < 0.001 * found.liability, key


def test_a_death_half_way_between_increases_releases_its_value_then():
    members = gain.members_of(["1945-01-01"], ["2025-01-01"], lump_sum=5000.0)
    terms = {"cpi": 0.03, "inflation_volatility": 0.015, "spouse_fraction": 0}
    benefits = {"increase_month": 7, "tranches": [{"name": "All", "increase": {"index": "cpi", "cap": 0.025}}]}
    scheme = gain.scheme_of(members, benefits=benefits, **terms)
    alive = gain.scheme_of(gain.members_of(["1945-01-01"], ["NaT"]), benefits=benefits, **terms)
    alive = alive.changed(study=None, scheme=alive.job.scheme.changed(valuation_date=date(2025, 1, 1)))
    assert gain.totals(scheme).released == pytest.approx(value(alive, alive.job.headline).benefits * 1.04, rel=3e-4)
    assert any("six months after each death" in note.text for note in mortality_gain(scheme).notes)


def test_volatility_makes_the_sensitivity_to_inflation_nearly_even():
    def lopsidedness(volatility):
        scheme = scheme_of(
            [row for row in rows_of() if row["status"] == "pensioner"], cpi=0.05, inflation_volatility=volatility
        )
        liability = value(scheme, scheme.job.headline).liability
        down, up = (shifted_liability(scheme, Sensitivities(), "inflation", step) for step in (-0.005, 0.005))
        return (up - liability) / (liability - down)

    assert lopsidedness(0) == 0
    assert 0.75 < lopsidedness(0.015) < 1


@pytest.mark.parametrize("volatility", [0, 0.015])
def test_volatility_has_a_sensitivity_only_where_the_basis_has_any(volatility):
    scheme = scheme_of(inflation_volatility=volatility)
    scheme = scheme.changed(sensitivities=dict.fromkeys(("discount", "multiplier", "life", "married"), 0))
    found = sensitivities(scheme)
    rows = found.table("sensitivities").frame.set_index("assumption")
    assert not any("volatility" in note.text for note in found.notes)
    assert ("volatility" in rows.index) == bool(volatility)
    if volatility:
        basis = scheme.job.headline
        higher = value(scheme, basis.changed(inflation_volatility=0.02)).liability - value(scheme, basis).liability
        assert rows.up["volatility"] == pytest.approx(higher)
