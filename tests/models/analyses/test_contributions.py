"""The schedule of contributions, on a scheme valued on 31 December 2025."""

from datetime import date, timedelta

import pytest

from calc.valuation.timing import TIMINGS
from models.analyses.bases.actives import actives
from models.analyses.valuation.contributions import contributions
from models.analyses.valuation.recovery_plan import recovery_plan
from models.analyses.warnings.gathering import concerns
from models.engine.valuation.contributions import schedule_of
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.exports.selection import CHOICES
from models.scheme.edits import change_details
from tests.models.analyses.benefits.making import aged, scheme_of

ON = date(2025, 12, 31)


def short_by(deficit, **sections):
    rows = [aged(60), aged(50, "active", salary=30_000, date_joined="2006-01-01")]
    scheme = scheme_of(rows, {"designs": [{"name": "Sixtieths", "accrual_rate": "1/60"}]}, salary_growth=0.03)
    scheme = change_details(scheme, valuation_date=ON)
    return change_details(scheme, assets=value(scheme, scheme.job.headline).liability - deficit).changed(**sections)


def contributions_due(scheme, after, until):
    return schedule_of(scheme, scheme.job.contributions).due(after + timedelta(1), until)


def warnings(result):
    return " ".join(note.text for note in result.notes if note.warning)


def test_the_employer_pays_the_balance_until_a_rate_is_agreed():
    changes = [{"date": date(2027, 4, 1), "employer_rate": 0.02}]
    scheme = short_by(0, contributions={"member_rate": 0.05, "expenses": 1200, "changes": changes})
    cost, result = actives(scheme).figures[0].value, contributions(scheme)
    found = result.table("contributions").frame
    assert found["to"].tolist()[:3] == [date(2026, 12, 31), date(2027, 3, 31), date(2027, 12, 31)]
    assert found["to"].iloc[-1] == date(2030, 12, 31)
    assert found["members"][:3].tolist() == pytest.approx([1500, 1545 / 4, 1545 * 3 / 4])
    assert found["employer"][:3].tolist() == pytest.approx(
        [30_000 * (cost - 0.05), 7725 * (cost - 0.05), 23_175 * 0.02]
    )
    assert found["above_cost"][2] == pytest.approx(0.07 - cost)
    assert "agreed rates fall" in warnings(result)
    assert result.table("contributions_by_year").frame["total"].iloc[-1] == pytest.approx(found["total"].sum())
    due = contributions_due(scheme, date(2026, 6, 30), date(2027, 1, 31))
    assert (due.members, due.expenses, due.recovery) == pytest.approx((750 + 1545 / 12, 700, 0))


def test_one_members_pay_stays_out_of_the_pack():
    wanted = CHOICES["contributions"].wanted
    assert not wanted(short_by(0, contributions={}))
    assert wanted(short_by(0, contributions={"payroll": 50_000}))


def test_a_late_start_costs_its_interest():
    plan = {"years": 2, "timing": "annual-advance", "growth": 0.1, "start": date(2026, 7, 1)}
    scheme, first = short_by(1000, recovery=plan, contributions={}), 1000 / (1.05**-0.5 + 1.1 * 1.05**-1.5)
    found = contributions(scheme).table("recovery_instalments").frame
    assert found["due"].tolist() == [date(2026, 7, 1), date(2027, 7, 1)]
    assert found["amount"].tolist() == pytest.approx([first, 1.1 * first])
    result = recovery_plan(scheme)
    assert result.table("recovery").frame["end"][0] == date(2028, 6, 30)
    left = 1050 - first * 1.05**0.5
    assert result.table("recovery_given_years").frame["surplus"].tolist() == pytest.approx([-1000, -left, 0, 0])
    alone = scheme.changed(contributions=None)
    assert contributions_due(alone, ON, date(2026, 6, 30)).total == 0
    assert contributions_due(alone, date(2026, 6, 30), date(2026, 7, 1)).total == pytest.approx(first)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("plan", [{"years": 7}, {"contribution": 1500, "start": date(2026, 5, 17)}])
def test_the_payments_discounted_from_their_dates_clear_the_deficit(timing, plan):
    result = contributions(short_by(10_000, recovery=plan | {"timing": timing, "growth": 0.02}, contributions={}))
    paid = result.table("recovery_instalments").frame
    worth = sum(amount * 1.05 ** -((due - ON).days / 365.25) for due, amount, _ in paid.to_numpy())
    assert worth == pytest.approx(10_000, rel=3e-4)  # two days' interest
    assert result.table("contributions").frame["recovery"].sum() == pytest.approx(paid["amount"].sum())
    assert warnings(result) == ""


def test_a_schedule_that_leaves_a_deficit_says_so():
    assert "nothing for the deficit" in warnings(contributions(short_by(1000, contributions={})))
    plan, cut = {"years": 2, "timing": "annual-advance"}, {"end": date(2026, 12, 31)}
    assert "leaves £488" in warnings(contributions(short_by(1000, recovery=plan, contributions=cut)))
    for little in (0, 1):
        assert "leaves" in warnings(contributions(short_by(1000, recovery={"contribution": little}, contributions={})))


def test_the_plan_stays_on_the_headline_until_the_job_has_roles_or_a_schedule():
    scheme = short_by(1000, recovery={"years": 2})
    own = scheme.job.headline
    buy_out = own.changed(name="Buy-out", kind="solvency", discount=0.03)
    old = scheme.changed(bases=[own, buy_out])
    given_a_role = old.changed(bases=[own, buy_out.changed(role="solvency")])
    for each in (old, given_a_role.changed(recovery={"years": 2, "basis": "Buy-out"})):
        result = recovery_plan(each)
        assert result.figures[0].value == pytest.approx(value(old, buy_out).liability - old.job.scheme.assets)
        assert "not the technical provisions" in warnings(result)
        assert warnings(result) in [concern.note.text for concern in concerns(each)]
    for each in (given_a_role, old.changed(contributions={})):
        result = recovery_plan(each)
        assert result.figures[0].value == pytest.approx(1000)
        assert "not on the headline basis" in result.notes[0].text
        assert not warnings(result)


@pytest.mark.parametrize(
    "sections",
    [
        {"recovery": {"start": ON}},
        {"contributions": {"end": ON}},
        {"contributions": {"changes": [{"date": "2028-01-01"}, {"date": "2027-01-01"}]}},
        {"contributions": {"changes": [{"date": "2028-01-01"}], "end": "2027-01-01"}},
    ],
)
def test_dates_out_of_order_are_refused(sections):
    with pytest.raises(InputError, match=r"after .*Change a date"):
        short_by(0, **sections)
