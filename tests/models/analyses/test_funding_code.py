from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from calc.valuation.journey import end_of_year_holding
from models.analyses import export_results
from models.analyses.valuation.fast_track import fast_track
from models.analyses.valuation.journey import journey
from models.analyses.valuation.maturity import maturity
from models.engine.valuation.liabilities import value
from models.engine.valuation.maturity import maturity_of
from models.errors import InputError
from models.files.job_file import job_from_toml, job_to_toml
from models.result import Shown
from tests.models.analyses.benefits.making import ON, aged, members_of, scheme_of

RISES = {"increase": 0.03, "revaluation": 0.02}
THEN = {"discount": 0.035, "increase": 0.025, "revaluation": 0.015}
AGES = {45: "deferred", 58: "deferred", 66: "pensioner", 80: "pensioner"}


def scheme_with(rows=None, assets=30_000, low=(), **sections):
    rows = rows or [aged(age, status) for age, status in AGES.items()]
    scheme = scheme_of(rows, **RISES, timing="monthly-advance")
    basis = scheme.job.headline
    low = basis.changed(**{"name": "Low", "kind": "low-dependency", "discount": 0.04} | dict(low))
    return scheme.changed(bases=[low, basis], scheme=scheme.job.scheme.changed(assets=assets), **sections)


def answer(result, name):
    return result.table(name).frame.iloc[0]


def warnings(result):
    return " ".join(note.text for note in result.notes if note.warning)


def test_the_scheme_valued_afresh_at_its_date_of_significant_maturity_has_the_target_duration():
    scheme = scheme_with(march_2023=THEN)
    day = answer(maturity(scheme), "maturity")["date"]
    years, rows = (day - ON).days / 365.25, []
    assert years > 5
    for age, status in AGES.items():
        # A level pension at no interest pays each month a twelfth of the chance of being alive.
        level = value(alone := scheme_of([aged(age)], discount=0, timing="monthly-advance"), alone.job.headline)
        alive = level.parts[0][0].payments(level.parts[0][1])["own"].ravel() * 12 / 1000
        waited = min(years, max(65 - age, 0))
        pension = 1000 * 1.015**waited * 1.025 ** (years - waited)
        weight = np.interp(12 * years, np.arange(len(alive)), alive)
        rows.append(aged(age, status if age + years < 65 else "pensioner", pension=pension * weight))
    later = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=day))
    later = replace(later, members=members_of(rows))
    assert value(later, later.job.basis("Low").changed(**THEN)).duration == pytest.approx(10, abs=0.03)


def test_a_case_by_hand():
    """One certain payment, 15 years off: its duration is 12.5 after two and a half years, which is 2 July 2028."""
    scheme = scheme_with([aged(50, "deferred")], recovery={"duration": 12.5}, march_2023=THEN)
    lump = {"commuted": 1, "commutation_factors": {65: 20}}
    scheme = scheme.changed(benefits=lump, funding_code={"year_end": date(2020, 3, 31)})
    found = answer(maturity(scheme), "maturity")
    assert (found.duration, found.years) == pytest.approx((15, 2.5))
    assert (found["date"], found.relevant_date) == (date(2028, 7, 2), date(2029, 3, 31))
    assert found.duration_at_relevant_date == pytest.approx(12 - 89 / 365)


def test_a_curve_of_2023_keeps_each_years_forward_rate_and_survives_saving():
    curves = [{"name": "Gilts", "date": date(2023, 3, 31), "rates": {1: 0.01, 10: 0.05}}]
    scheme = scheme_with(curves=curves, march_2023={"yield_curve": "Gilts", "curve_margin": 0.005})
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=date(2026, 3, 31)))
    spot = {term: 0.015 + 0.04 * (term - 1) / 9 for term in (3, 10)}
    assert maturity_of(scheme).run_off.discount.at(7.0) == pytest.approx((1 + spot[10]) ** 10 / (1 + spot[3]) ** 3)
    assert job_from_toml(job_to_toml(scheme.job)) == scheme.job.without_used_curves()
    assert '"Pension increases" and "Revaluation"' in warnings(maturity(scheme))
    with pytest.raises(InputError, match=r"march_2023\.yield_curve: There is no curve"):
        scheme.changed(march_2023={"yield_curve": "Gilt"})


def test_without_the_rates_of_2023_the_figure_is_not_called_the_codes():
    plain, asked = maturity(scheme_with(recovery={})), maturity(scheme_with(funding_code={}))
    assert any("not the funding code's" in note.text for note in plain.notes)
    assert (warnings(plain), plain.figures[1].label) == ("", "Duration reaches 10")
    assert "today's economic assumptions" in warnings(asked)
    assert "not used without a discount rate" in warnings(maturity(scheme_with(march_2023={"rpi": 0.03})))
    assert warnings(maturity(scheme_with(march_2023=THEN))) == ""


def test_the_relevant_date_is_kept_within_what_is_allowed():
    def relevant(day, **sections):
        result = maturity(scheme_with(march_2023=THEN, funding_code={"relevant_date": day}, **sections))
        return answer(result, "maturity").relevant_date, "Change or clear it" in warnings(result)

    assert relevant(date(2028, 5, 1)) == (date(2028, 5, 1), False)
    assert relevant(date(2090, 1, 1)) == (relevant(None)[0], True)
    assert relevant(date(2020, 1, 1)) == relevant(date(2028, 5, 1), recovery={"duration": 40}) == (ON, True)
    assert end_of_year_holding(date(2027, 3, 1), date(2026, 2, 28)) == date(2028, 2, 29)
    assert end_of_year_holding(date(2027, 4, 5), date(2026, 4, 5)) == date(2027, 4, 5)


@pytest.mark.parametrize(
    "low", [{"timing": "annual-arrears"}, {"expenses": 0.03, "fixed_expenses": 500, "equalisation_pensioner": 0.02}]
)
def test_a_fully_funded_scheme_that_earns_the_discount_rate_stays_so(low):
    scheme = scheme_with(low=low)
    assets = value(scheme, scheme.job.basis("Low")).liability
    levels = journey(scheme_with(assets=assets, low=low, funding_code={"asset_return": 0.04})).table("journey").frame
    assert len(levels) > 5
    assert list(levels.funding_level) == pytest.approx([1] * len(levels))


def test_the_journeys_assets_by_hand():
    plan = {"contribution": 700, "growth": 0.1, "timing": "annual-arrears"}
    scheme = scheme_with(low={"timing": "annual-advance"}, recovery=plan)
    first, second = value(scheme, scheme.job.basis("Low")).cashflows[:2]
    after_one = (30_000 - first) * 1.05 + 700
    found = journey(scheme).table("journey").frame
    assert list(found.assets[:3]) == pytest.approx([30_000, after_one, (after_one - second) * 1.05 + 770])
    assert found["date"].iloc[-1] == answer(maturity(scheme), "maturity").relevant_date


def test_only_a_job_that_asks_is_warned_of_a_missing_role():
    scheme = scheme_of([aged(70)])
    assert not journey(scheme).notes_for(Shown.JSON)
    found = {each.title: each for each in export_results(scheme.changed(funding_code={}, fast_track={}))}
    assert "not on a low dependency basis" in warnings(found["Maturity"])
    assert all('"Low dependency"' in warnings(found[title]) for title in ("Journey to low dependency", "Fast Track"))


def test_fast_track_tests_only_the_limits_entered():
    def tests(limits, low=(), **plan):
        return fast_track(scheme_with(low=low, recovery=plan, fast_track=limits)).table("fast_track").frame

    assert list(tests({}, years=6).within) == [None] * 4
    limits = {"discount_margin": 0.005, "provisions_share": 0.95, "recovery_years": 6, "contribution_growth": 0.02}
    found, scheme = tests(limits | {"gilt_yield": 0.035}, years=6, growth=0.03), scheme_with()
    low, provisions = (value(scheme, basis).liability for basis in scheme.job.bases)
    assert list(found.figure) == pytest.approx([0.005, provisions / low, 6, 0.03])
    assert list(found.within) == [True, False, True, False]
    curve = {"yield_curve": {1: 0.035}, "curve_margin": 0.0075}
    found = tests(limits, curve, contribution=1)
    assert (found.figure[0], found.within[0], found.within[2]) == (0.0075, False, False)
    assert tests(limits, curve | {"pre_retirement_discount": 0.0425}).figure[0] == pytest.approx(0.0075, abs=1e-6)
