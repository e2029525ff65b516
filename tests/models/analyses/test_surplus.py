"""The analysis of surplus, against a scheme whose history is known."""

from dataclasses import replace

import numpy as np
import pytest

from models.analyses.gains.surplus import surplus
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.result import Shown
from models.scheme.members import DEPENDANT, PENSIONER, Members
from tests.models.analyses.simulated_funds import ANNUITY, simulate_funds
from tests.models.analyses.simulated_period import BASIS, DISCOUNT, INCREASE, simulate

# As shares of the liability: three or four times the scatter between seeds, for the lines that have any.
SAMPLING = {"mortality": 0.003, "withdrawals": 0.0016, "retirements": 0.0009, "new_spouses": 0.0015}
EXPERIENCE = ("investment", "increases", "salaries", "commutation", "untraced", *SAMPLING)


def amounts(scheme):
    result = surplus(scheme)
    lines, parts = result.table("surplus").frame, result.table("surplus_parts").frame
    return dict(zip(lines["line"], lines["amount"], strict=True)) | dict(
        zip(parts["part"], parts["amount"], strict=True)
    )


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


def planted(line, others=0.001, **departure):
    """How far a departure moves its own line, once the others are seen to stay put."""
    usual, found = amounts(simulate()), amounts(simulate(**departure))
    for other in set(EXPERIENCE) - {line}:
        assert abs(found[other] - usual[other]) < others * liability(simulate()), other
    return found[line] - usual[line]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_scheme_that_follows_its_basis_has_no_experience(seed):
    scheme = simulate(seed=seed)
    found = amounts(scheme)
    for line in EXPERIENCE:
        assert abs(found[line]) < SAMPLING.get(line, 0.0003) * liability(scheme), line
    assert -0.01 < found["married"] / liability(scheme) < -0.002
    table = surplus(scheme).table("surplus").frame["amount"]
    assert table.iloc[:-1].sum() == pytest.approx(scheme.job.scheme.assets - liability(scheme))


def test_better_returns():
    extra = simulate(returns=0.065).job.scheme.assets - simulate().job.scheme.assets
    assert planted("investment", 1e-9, returns=0.065) == pytest.approx(extra)


def test_higher_increases():
    lost = amounts(simulate(increase=0.05))["closing"] - amounts(simulate())["closing"]
    # Actives who have since retired had some of them, and that is under salaries.
    assert planted("increases", 0.0012, increase=0.05) == pytest.approx(lost, rel=0.06)
    frame = simulate().members.frame
    scheme = simulate()
    throughout = (scheme.members.status >= PENSIONER) & frame["start_date"].isna()
    held = np.nansum(value(scheme, scheme.job.headline).member_values(len(frame))[throughout])
    assert 1 < -lost / (held * ((1.05 / (1 + INCREASE)) ** 3 - 1)) < 1.35


@pytest.mark.parametrize(
    ("line", "departure"),
    [("mortality", {"deaths": 1.3}), ("salaries", {"pay": 0.06}), ("withdrawals", {"leaving": 2})],
)
def test_a_departure_goes_to_its_own_line(line, departure):
    usual, found = amounts(simulate()), amounts(simulate(**departure))
    # Pay and leavers also move the contributions, and deaths the number who are married.
    gained = sum(
        sign * (each["closing"] - each["accrual"] - each["spouses"]) for sign, each in ((1, found), (-1, usual))
    )
    assert planted(line, **departure) == pytest.approx(gained, rel=0.06)


def test_more_cash_on_poor_terms_is_a_gain():
    assert planted("commutation", cash=0.3) > 0.001 * liability(simulate())


def test_interest_is_at_the_discount_rate():
    found = amounts(simulate())
    assert found["interest"] == pytest.approx(found["opening"] * ((1 + DISCOUNT) ** 3 - 1))


@pytest.mark.parametrize(
    "changes",
    [
        {"pre_retirement_discount": 0.065},
        {"yield_curve": {1: 0.02, 10: 0.04, 30: 0.05}, "curve_margin": 0.005},
        {"timing": "annual-advance", "retire_at": 62},
        {"timing": "monthly-arrears", "actives_leave": True, "expenses": 0.03},
        {"decrements": {"salary_scale": {20: 0.02}, "death_in_service": {20: 0.004}, "withdrawal": {20: 0.1}}},
        {"benefits": {"guarantee_years": 10, "death_grant": 5000, "death_before_retirement": 5}},
    ],
)
def test_the_tracing_agrees_with_the_valuation(changes):
    scheme = simulate(3000).changed(bases=[BASIS | changes])
    found = analyse(scheme, scheme.job.headline)
    assert abs(found.untraced["approximation"]) < 0.0005 * found.liability
    assert all(abs(found.lines[key].gain) < 1 for key in ("benefits", "demographic"))
    gains = sum(np.nan_to_num(line.gain) for line in found.lines.values())
    assert found.opening + gains + sum(found.untraced.values()) == pytest.approx(found.closing)


@pytest.mark.parametrize(
    ("line", "changes"),
    [
        ("financial", {"discount": 0.04}),
        ("demographic", {"mortality": {"Men": "90% S1PMA", "Women": "S1PFA"}}),
        ("benefits", {"benefits": {"guarantee_years": 10}}),
    ],
)
def test_changes_of_basis_leave_experience_alone(line, changes):
    usual = simulate(3000)
    changed = usual.changed(bases=[BASIS, BASIS | changes | {"name": "New"}])
    expected = amounts(usual) | {line: liability(usual) - liability(changed), "closing": amounts(changed)["closing"]}
    assert amounts(changed) == pytest.approx(expected, abs=1)


def test_a_member_who_vanishes_is_untraced():
    usual = simulate(3000)
    frame = usual.members.frame
    lost = np.flatnonzero(
        (usual.members.status == DEPENDANT) & frame[["start_date", "date_of_death"]].isna().all(axis=1)
    )[0]
    held = value(usual, usual.job.headline).member_values(len(frame))[lost]
    found = amounts(replace(usual, members=Members(frame.drop(index=lost))))
    assert found["members"] == pytest.approx(held, rel=1e-3)
    assert found["mortality"] == pytest.approx(amounts(usual)["mortality"])


def test_missing_inputs_are_named_and_the_rest_is_shown():
    usual = simulate(3000)
    table = surplus(usual.changed(surplus=None)).table("surplus").frame.set_index("line")
    assert table.loc["interest", "needs"] == "Assets last time"
    assert np.isnan(table.loc["investment", "amount"])
    assert table.loc["mortality", "amount"] == pytest.approx(amounts(usual)["mortality"])
    found = amounts(usual.changed(surplus=usual.job.surplus.changed(normal_contributions=None)))
    assert found["lacking"] == pytest.approx(amounts(usual)["investment"] + amounts(usual)["accrual"])


def test_it_says_when_there_are_no_earlier_members():
    assert "last valuation" in surplus(replace(simulate(3000), previous=None)).notes[0].text


def entering(scheme, **inputs):
    return scheme.changed(surplus=scheme.job.surplus.changed(**inputs))


def warned(scheme, where):
    return " ".join(note.text for note in surplus(scheme).notes if note.warning and where in note.shown)


@pytest.mark.parametrize(
    ("key", "nothing", "line"),
    [
        ("transfers_paid", 0, "transfers"),
        ("cash_paid", None, "retirements"),
        ("cash_paid", 0, "retirements"),
        ("benefits_paid", None, "investment"),
        ("benefits_paid", 0, "investment"),
        ("normal_contributions", None, "accrual"),
        ("deficit_contributions", None, "deficit_contributions"),
        ("expenses_paid", None, "expenses"),
    ],
)
def test_an_amount_that_is_missing_makes_no_gain(key, nothing, line):
    usual = simulate(3000, transfers=0.1)
    lacking = entering(usual, **{key: nothing})
    whole, found = (analyse(each, usual.job.headline).lines for each in (usual, lacking))
    assert np.isnan(found[line].gain)
    for name, each in found.items():
        assert key in each.needs or each.gain == pytest.approx(whole[name].gain), name
    assert not warned(usual, Shown.SCREEN)
    assert nothing is None or key.replace("_", " ") in warned(lacking, Shown.JSON)


@pytest.mark.parametrize(("rate", "trustees_see_figures"), [(0.1, True), (0.0005, False)])
def test_missing_transfers_are_said_with_the_number_who_left(rate, trustees_see_figures):
    scheme = entering(simulate(3000, transfers=rate), transfers_paid=0)
    left = f"{scheme.members.frame['exit_date'].count()} member"
    assert left in warned(scheme, Shown.SCREEN)
    assert "transfers paid is blank or nil" in warned(scheme, Shown.WORKBOOK)
    assert (left in warned(scheme, Shown.WORKBOOK)) == trustees_see_figures


@pytest.mark.parametrize(
    ("months", "increase_month", "timing", "curves"),
    [
        (9, None, "monthly-advance", False),
        (27, 4, "annual-advance", False),
        (30, 7, "monthly-advance", True),
        (30, None, "annual-arrears", True),
        (33, None, "annual-advance", False),
        (36, 4, "annual-advance", False),
    ],
)
def test_a_broken_period_is_traced(months, increase_month, timing, curves):
    scheme = simulate(10_000, months=months, increase_month=increase_month, timing=timing, curves=curves)
    found, whole = amounts(scheme), liability(scheme)
    for line in EXPERIENCE:
        assert abs(found[line]) < SAMPLING.get(line, 0.001) * whole, line


def test_the_timing_line_is_the_rise_that_this_valuation_puts_off():
    scheme = simulate(10_000, months=9)
    in_payment = value(scheme, scheme.job.headline).in_payment().benefits
    assert amounts(scheme)["timing"] == pytest.approx(in_payment * ((1 + INCREASE) ** 0.75 - 1), rel=0.05)


@pytest.mark.parametrize(
    "terms",
    [
        {"design": "cash-balance"},
        {"design": "cash-balance", "months": 36, "records_end": True},
        {"design": "money-purchase", "annuity": ANNUITY},
    ],
)
def test_funds_that_follow_the_basis_have_no_experience(terms):
    scheme = simulate_funds(**terms)
    found = amounts(scheme)
    for line in (*EXPERIENCE, "funds"):
        assert abs(found[line]) < 0.001 * liability(scheme), line


def test_faster_growth_of_funds_is_in_their_own_line():
    usual, faster = (simulate_funds("cash-balance", extra_growth=extra) for extra in (0, 0.01))
    added = liability(faster) - liability(usual)
    # The rest is on the balances of those who have since left service.
    assert 0.85 < -amounts(faster)["funds"] / added < 1
