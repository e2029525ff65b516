"""The roll-forward, against the valuation's own payments, hand-worked cases and a simulated scheme."""

from datetime import date
from functools import cache

import numpy as np
import pytest

from calc.valuation.pensions import timing_of
from calc.valuation.rolling import years_between
from calc.valuation.timing import TIMINGS
from models.analyses.roll_forward.roll_forward import roll_forward as analysis
from models.analyses.valuation.recovery_plan import recovery_plan
from models.analyses.warnings.gathering import concerns
from models.api import load
from models.demo import demo_scheme
from models.engine.roll_forward.positions import roll_forward
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.files.job_file import job_from_toml, job_to_toml
from models.files.next_valuation import next_valuation
from models.scheme.members import Members
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import Reading
from models.scheme.sections.roll_forward import RollPoint
from tests.models.analyses import simulated_period as simulated
from tests.models.analyses.benefits.making import aged, scheme_of

# The demo is valued at 31 March 2026.
TIMES = {date(2026, 4, 15): 0.5 / 12, date(2027, 3, 31): 1.0, date(2028, 9, 15): 29.5 / 12, date(2030, 3, 31): 4.0}
CURVE = {1: 0.03, 10: 0.045, 30: 0.05}


@cache
def demo():
    return demo_scheme(300)


def with_basis(scheme, **changes):
    return scheme.changed(bases=[b.changed(**changes) if b is scheme.job.headline else b for b in scheme.job.bases])


def rolled(scheme, *points):
    return roll_forward(scheme.changed(roll_forward=points)).positions


def said(scheme, *points):
    return " ".join(note.text for note in analysis(scheme.changed(roll_forward=points)).notes)


def still_to_come(valuation, time, grown):
    usual, total = TIMINGS[valuation.basis.timing], 0.0
    for part in [*(part.payments(terms) for part, terms in valuation.parts), *valuation.equalisation_payments]:
        for benefit, paid in part.items():
            timing = timing_of(benefit, usual)
            due = timing.times_over(len(paid))
            share = {0: due >= time, 1: due > time, 0.5: np.clip((due - time) * 12 + 0.5, 0, 1)}[timing.position]
            total += (paid * share / grown(due)).sum()
    return total * (1 + valuation.basis.expenses)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("discount", [None, 0.03])
def test_the_liability_is_the_value_of_the_payments_still_to_come(timing, discount):
    scheme = with_basis(demo(), timing=timing, expenses=0.02, equalisation_pensioner=0.01)
    valuation, rate = value(scheme, scheme.job.headline), discount or scheme.job.headline.discount
    first, *later = TIMES
    for at in rolled(scheme, {"date": first, "discount": discount}, *({"date": day} for day in later))[1:]:
        time = TIMES[at.date]
        assert at.liability == pytest.approx(still_to_come(valuation, time, lambda t, s=time: (1 + rate) ** (t - s)))


def test_a_curve_carries_on_along_its_forward_rates_and_a_new_one_starts_at_its_date():
    scheme = with_basis(demo(), yield_curve=CURVE).changed(curves=[{"name": "Later", "rates": CURVE}])
    valuation = value(scheme, scheme.job.headline)

    def grown(terms, margin=0.0):
        years = np.arange(140.0)
        return np.exp(np.interp(terms, years, years * np.log1p(margin + np.interp(years, [*CURVE], [*CURVE.values()]))))

    new = {"date": date(2028, 9, 15), "yield_curve": "later", "curve_margin": 0.01}
    _, kept, replaced = rolled(scheme, {"date": date(2027, 3, 31)}, new)
    assert kept.liability == pytest.approx(still_to_come(valuation, 1, lambda due: grown(due) / grown(1)))
    assert replaced.liability == pytest.approx(
        still_to_come(valuation, 29.5 / 12, lambda t: grown(t - 29.5 / 12, 0.01))
    )


@pytest.mark.parametrize("age", [50, 63, 64])
def test_the_rate_before_retirement_applies_only_to_the_wait_that_is_left(age):
    scheme = scheme_of([aged(age, "deferred")], discount=0.03, pre_retirement_discount=0.06)
    on, valuation = scheme.job.scheme.valuation_date, value(scheme, scheme.job.headline)
    _, at = rolled(scheme, {"date": date(on.year + 2, 6, 20)})
    wait = max(valuation.parts[0][0].lives.wait_months[0] / 12 - at.time, 0)
    expected = still_to_come(valuation, at.time, lambda due: 1.06**wait * 1.03 ** (due - at.time - wait))
    assert at.liability == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("rates", [{"rpi": 0.047, "cpi": 0.04}, {"rpi": 0.02, "cpi": 0.01, "salary_growth": 0.025}])
def test_new_inflation_moves_the_liability_as_a_valuation_on_it_does(rates):
    scheme = demo().changed(benefits=demo().job.benefits.changed(increase_month=7))
    first, at = rolled(scheme, {"date": date(2026, 4, 1), **rates})
    exact = value(scheme, scheme.job.headline.changed(**rates)).liability / first.liability
    assert abs(exact - 1) > 0.03
    assert at.liability / (at.liability - at.liability_moves["inflation"]) == pytest.approx(exact, rel=1e-3)


def test_an_actual_increase_is_capped_by_its_tranche_with_no_volatility():
    tranches = [{"name": "All", "increase": {"index": "cpi", "cap": 0.05}}]
    scheme = scheme_of([aged(70)], {"tranches": tranches}, cpi=0.02)
    day = scheme.job.scheme.valuation_date.replace(year=scheme.job.scheme.valuation_date.year + 1)
    assumed, actual = (rolled(scheme, {"date": day, "actual_cpi": rate})[1].liability for rate in (None, 0.1))
    assert actual / assumed == pytest.approx(1.05 / 1.02)


def test_statutory_revaluation_is_capped_over_the_whole_deferment():
    tranches = [{"name": "All", "revaluation": {"index": "statutory", "cap": 0.05}}]
    scheme = scheme_of([aged(45, "deferred")], {"tranches": tranches}, cpi=0.02)
    day = scheme.job.scheme.valuation_date.replace(year=scheme.job.scheme.valuation_date.year + 1)
    assumed, actual = (rolled(scheme, {"date": day, "actual_cpi": rate})[1].liability for rate in (None, 0.1))
    assert actual / assumed == pytest.approx(1.1 / 1.02)


def simulated_error(lives, seed):
    later = simulated.simulate(lives, seed, increase=0.045, pay=0.055, returns=0.02)
    rates = {"discount": 0.035, "increase": 0.035, "revaluation": 0.03, "salary_growth": 0.045}
    details = later.job.scheme.changed(valuation_date=simulated.OPENED, assets=later.job.surplus.opening_assets)
    earlier = Scheme(later.job.changed(scheme=details, previous=None, surplus=None), later.previous)
    point = {"date": simulated.CLOSED, "actual_increase": 0.045, "actual_salary_growth": 0.055, "accrual": True}
    return rolled(earlier, point | rates)[1].liability / value(later, later.job.headline.changed(**rates)).liability - 1


def test_three_years_on_it_is_within_one_per_cent_of_a_valuation_of_the_later_members():
    assert abs(simulated_error(10_000, 1)) < 0.01


def test_a_scheme_that_is_fully_funded_stays_so_when_all_is_as_assumed():
    scheme = with_basis(demo(), pre_retirement_discount=0.07, fixed_expenses=1e5)
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(assets=value(scheme, scheme.job.headline).liability))
    assert [at.funding_level for at in rolled(scheme, *({"date": day} for day in TIMES))] == pytest.approx([1] * 5)


def test_the_moves_add_up_and_the_points_survive_the_job_file():
    points = [
        {"date": date(2026, 9, 20), "assets": 2e7, "discount": 0.05, "normal_contributions": 1e5, "actual_rpi": 0.06},
        {"date": date(2027, 6, 30), "cpi": 0.03, "contributions": 3e5, "benefits_paid": 9e5, "actual_cpi": 0.01},
    ]
    scheme = demo().changed(roll_forward=points)
    result = analysis(scheme)
    summary, rows = result.table("roll_forward_summary").frame, result.table("roll_forward").frame
    assert len(summary) == 10
    for key in ("liability", "assets", "surplus"):
        assert summary[key][:-1].sum() == pytest.approx(rows[key].iloc[-1], abs=0.01)
    assert list(rows["assets_are"]) == ["Entered", "Projected"]
    assert job_from_toml(job_to_toml(scheme.job)).roll_forward == scheme.job.roll_forward
    assert "Accrual is added for the service up to 20 September 2026" in said(demo(), *points)
    assert "No accrual is added for the service up to 30 June 2027" in said(demo(), *points)
    assert not next_valuation(scheme, date(2029, 3, 31), scheme.members, {}, Reading()).job.roll_forward


def test_without_assets_there_is_no_funding_level_until_a_point_gives_them():
    scheme = demo().changed(scheme=demo().job.scheme.changed(assets=None, asset_classes=()))
    points = [{"date": date(2027, 3, 31)}, {"date": date(2028, 3, 31), "assets": 1e7}, {"date": date(2029, 3, 31)}]
    rows = analysis(scheme.changed(roll_forward=points)).table("roll_forward").frame
    assert list(rows["funding_level"].isna()) == [True, False, False]


@pytest.mark.parametrize("key", [key for key, _ in RollPoint.declared() if key != "date"])
def test_each_key_moves_a_figure_or_a_note_says_why_not(key):
    scheme, point = demo().changed(curves=[{"name": "Later", "rates": CURVE}]), {"date": date(2027, 3, 31)}
    other = {"POUNDS": 1e5, "PERCENT": 0.011, "SWITCH": True, "TEXT": "Later"}[RollPoint.setting(key).kind.name]
    before, after = (rolled(scheme, each)[1] for each in (point, point | {key: other}))
    is_moved = (before.liability, before.assets) != (after.liability, after.assets)
    assert is_moved != ("has no effect" in said(scheme, point | {key: other}))


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([{"date": date(2026, 3, 31)}], "point 1: .* not after the valuation date.* Enter a later date"),
        ([{"date": date(2028, 1, 1)}, {"date": date(2027, 1, 1)}], "point 2: .* Put the points in date order"),
        ([{"date": date(2030, 4, 1)}], "more than four years.* start the next valuation"),
        ([{"date": date(2027, 1, 1), "yield_curve": "Gilts"}], 'no curve named "Gilts"'),
        ([{"date": date(2027, 1, 1), "yield_curve": "Gilts", "discount": 0.04}], "Remove one"),
    ],
)
def test_a_point_that_cannot_be_used_gets_its_remedy(points, words):
    with pytest.raises(InputError, match=words):
        rolled(demo(), *points)


def test_time_runs_by_calendar_months():
    assert years_between(date(2025, 6, 30), date(2025, 12, 31)) == 0.5
    assert years_between(date(2024, 2, 29), date(2025, 2, 28)) == 1
    assert years_between(date(2025, 4, 5), date(2025, 4, 20)) == 0.5 / 12


def test_a_gmp_that_starts_after_gmp_age_follows_inflation_from_that_age(pytestconfig):
    scheme = load(pytestconfig.rootpath / "tests/data/uk-scheme/valuation.toml")
    scheme = scheme.changed(benefits=scheme.job.benefits.changed(increase_month=7))
    # For those already past GMP age, a valuation on another CPI would change past increases too.
    frame = scheme.members.frame
    scheme = Scheme(
        scheme.job, Members(frame[frame["date_of_birth"] > "1966-04-01"].reset_index(drop=True)), scheme.library
    )
    first, at = rolled(scheme, {"date": date(2026, 4, 1), "cpi": 0.015})
    exact = value(scheme, scheme.job.headline.changed(cpi=0.015)).liability / first.liability
    assert at.liability / (at.liability - at.liability_moves["inflation"]) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("timing", ["annual-advance", "monthly-arrears"])
def test_blank_contributions_are_the_recovery_plans(timing):
    scheme = demo().changed(recovery={"years": 3, "timing": timing})
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(assets=0.8 * value(scheme, scheme.job.headline).liability))
    yearly, end = recovery_plan(scheme).figures[1].value, {"date": date(2029, 3, 31)}
    at, unpaid = (rolled(scheme, point)[-1] for point in (end, end | {"contributions": 0}))
    assert at.funding_level == pytest.approx(1, abs=1e-4)
    assert (at.asset_moves["contributions"], unpaid.asset_moves["contributions"]) == pytest.approx((3 * yearly, 0))
    assert at.liability == unpaid.liability
    assert "those of the recovery plan" in said(scheme, end)


def test_scheduled_normal_contributions_come_only_with_accrual():
    rates = {"member_rate": 0.05, "employer_rate": 0.15, "payroll": 1e6, "expenses": 5000}
    scheme, point = demo().changed(recovery=None, contributions=rates), {"date": date(2026, 9, 30)}
    assert rolled(scheme, point)[-1].asset_moves["contributions"] == 0
    assert rolled(scheme, point | {"accrual": True})[-1].asset_moves["contributions"] == pytest.approx(100_000)


def test_transfers_come_off_both_sides_and_off_later_dates():
    scheme = scheme_of([aged(70), aged(40, "deferred")], discount=0.05)
    scheme, on = scheme.changed(scheme=scheme.job.scheme.changed(assets=1e6)), scheme.job.scheme.valuation_date
    first, second = ({"date": on.replace(year=on.year + years)} for years in (1, 2))
    without, paying = rolled(scheme, first, second), rolled(scheme, first | {"transfers_paid": 100}, second)
    for place, years in ((1, 0.5), (2, 1.5)):
        assert without[place].liability - paying[place].liability == pytest.approx(100 * 1.05**years, rel=1e-3)
        assert without[place].assets - paying[place].assets == pytest.approx(100 * 1.05**years, rel=1e-3)
    assert sum(paying[1].liability_moves.values()) == pytest.approx(paying[1].liability - paying[0].liability)
    assert "more than the liability" not in said(scheme, first | {"transfers_paid": 100})
    assert "more than the liability" in said(scheme, first | {"transfers_paid": 900_000})


def test_its_warnings_are_listed_with_the_others():
    scheme = scheme_of([aged(70)])
    on = scheme.job.scheme.valuation_date
    for point, words in (
        ({"date": on}, "not after"),
        ({"date": date(on.year + 1, 6, 1), "curve_margin": 0.01}, "margin"),
    ):
        assert any(words in each.note.text for each in concerns(scheme.changed(roll_forward=[point])))


def test_it_says_when_it_is_not_on_the_technical_provisions():
    point = {"date": date(2027, 3, 31)}
    assert "not the technical provisions" not in said(demo(), point)
    assert "not the technical provisions" in said(
        demo().changed(scheme=demo().job.scheme.changed(basis="Solvency")), point
    )
