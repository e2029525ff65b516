"""A benefit that is only added to BENEFITS reaches the valuation, the build-up, the simulation, the surplus and the
review workbook.
"""

from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from calc.risk.simulation import simulate
from calc.valuation.benefits import BENEFITS, Benefit, Shape, Stage
from models.analyses.valuation.benefit_names import NAMES
from models.analyses.valuation.breakdown import breakdown
from models.analyses.valuation.member_build_up import member_build_up
from models.engine.risk.longevity_risk import in_payment, pensioners
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.exports.review.book import review_bytes
from models.exports.review.checks import AGREES
from models.exports.review.specimens import left_out
from models.scheme.members import Members
from tests.models.analyses import simulated_period
from tests.models.analyses import test_mortality_gain as gain
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.small_scheme import SPOUSES

TOYS = {
    "pension": Benefit(Shape.PENSION, lambda _: 0.3),
    "pension in pounds": Benefit(Shape.PENSION, lambda _: 400.0, in_pounds=True),
    "ill-health pension": Benefit(Shape.ILL_HEALTH_PENSION, lambda _: 0.5),
    "spouse's pension": Benefit(Shape.SPOUSES_PENSION, lambda _: 1.0),
    "retirement sum": Benefit(Shape.SUM_AT_RETIREMENT, lambda _: 3.0),
    "retirement sum in pounds": Benefit(Shape.SUM_AT_RETIREMENT, lambda _: 9000.0, in_pounds=True),
    "ill-health sum": Benefit(Shape.SUM_ON_ILL_HEALTH_RETIREMENT, lambda _: 3.0),
    "early death": Benefit(Shape.SUM_ON_DEATH_BEFORE_RETIREMENT, lambda _: 5.0),
    "early death in pounds": Benefit(Shape.SUM_ON_DEATH_BEFORE_RETIREMENT, lambda _: 9000.0, in_pounds=True),
    "late death": Benefit(Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT, lambda _: 5000.0, in_pounds=True),
}
TRANCHES = {"tranches": [{"name": "GMP", "column": "gmp", "increase": "none"}, {"name": "Rest"}]}


@pytest.fixture(params=TOYS)
def toy(request, monkeypatch):
    monkeypatch.setitem(BENEFITS, "toy", TOYS[request.param])
    return BENEFITS["toy"]


def small():
    rows = [aged(50, "active", gmp=100), aged(70, gmp=200), aged(80, "dependant", gmp=0)]
    rises = {"increase": 0.03, "revaluation": 0.02, "salary_growth": 0.04}
    return scheme_of(rows, TRANCHES, decrements={"ill_health": {20: 0.01}}, **rises, **SPOUSES)


def traced(**changes):
    """On members of its own, since what is worked out for members is remembered."""
    usual = simulated_period.simulate(1500)
    now = usual.members.frame.drop(columns="spouse_fraction")
    scheme = replace(usual, members=Members(now), previous=Members(usual.previous.frame))
    scheme = scheme.changed(bases=[simulated_period.BASIS | changes])
    return analyse(scheme, scheme.job.headline)


def test_there_is_a_toy_of_every_shape_and_a_name_for_every_benefit():
    assert {each.shape for each in TOYS.values()} == set(Shape)
    assert set(NAMES) == set(BENEFITS)


def test_it_is_in_the_valuation_and_the_build_up(toy):
    scheme = small()
    valuation = value(scheme, scheme.job.headline)
    listed = breakdown(scheme).table("liability_breakdown").frame.set_index("name")["liability"]
    assert listed["Toy"] == valuation.by_benefit["toy"] > 0
    built = member_build_up(scheme, "m2")
    assert built.figures[0].value == pytest.approx(valuation.member_values(3)[0])
    assert any(table.frame["toy"].iloc[-1] > 0 for table in built.blocks if "toy" in table.frame)


def test_it_is_in_the_simulation_if_pensioners_can_have_it(toy):
    scheme = small()
    costs, valuation = simulate(pensioners(scheme), 20_000, 1).actual, in_payment(scheme)
    error = 4 * costs.std() / len(costs) ** 0.5
    assert costs.mean() == pytest.approx(valuation.benefits, abs=error)
    assert (valuation.by_benefit.get("toy", 0) > 3 * error) == (toy.shape in Stage.RETIRED.value)


@pytest.fixture(scope="module")
def untraced_without_a_toy():
    assert "toy" not in BENEFITS
    return traced().untraced["approximation"]


def test_it_is_traced_in_the_surplus(toy, untraced_without_a_toy):
    found = traced()
    worth = found.moved.opening.by_benefit["toy"]
    added = found.untraced["approximation"] - untraced_without_a_toy
    assert abs(added) < 0.005 * worth  # the tracing puts exits at mid-year, so is never exact


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("late death", {"death_grant": 5000}),
        ("early death", {"death_before_retirement": 5}),
    ],
)
def test_it_has_the_gains_of_the_benefit_that_it_copies(name, settings, monkeypatch):
    benefits = simulated_period.JOB["benefits"]
    expected = traced(benefits=benefits | settings)
    monkeypatch.setitem(BENEFITS, "toy", TOYS[name])
    found = traced(benefits=benefits)
    assert found.liability == pytest.approx(expected.liability)
    assert found.moved.gains == pytest.approx(expected.moved.gains)


def test_a_second_spouses_pension_has_the_gains_of_twice_the_fraction(monkeypatch):
    expected = traced(spouse_fraction=1.0)
    monkeypatch.setitem(BENEFITS, "toy", TOYS["spouse's pension"])
    assert traced().moved.gains == pytest.approx(expected.moved.gains, rel=1e-6, abs=1e-7)  # a nil gain is rounding


@pytest.mark.parametrize(
    ("name", "same"),
    [("late death", {"benefits": {"death_grant": 5000}}), ("spouse's pension", {"spouse_fraction": 1.0})],
)
def test_it_is_in_the_strain_of_a_death(name, same, monkeypatch):
    def released(**terms):
        return gain.totals(gain.scheme_of(gain.members_of(["1950-03-01"], ["2024-06-01"]), **terms)).released

    usual, expected = released(), released(**same)
    monkeypatch.setitem(BENEFITS, "toy", TOYS[name])
    assert released() == pytest.approx(expected)
    assert expected < usual


def test_the_review_workbook_rebuilds_it(toy):
    book = CalamineWorkbook.from_filelike(BytesIO(review_bytes(small())))
    rows = book.get_sheet_by_name("Specimens").to_python()
    rebuilt = [row[2:4] for row in rows if row[1] == "Toy"]
    assert book.get_sheet_by_name("Checks").to_python()[3][0] == AGREES
    assert all(formula == pytest.approx(program) for formula, program in rebuilt)
    assert any(program > 0 for _, program in rebuilt)
    assert "toy" not in rows[1][0]


def test_a_sum_from_the_member_file_is_paid_once_and_is_named_as_missing_from_the_specimens(monkeypatch):
    monkeypatch.setitem(BENEFITS, "toy", Benefit(Shape.SUM_AT_RETIREMENT, lambda it: it.supplied("salary"), True))
    rows = [aged(64, "deferred", gmp=1000, salary=8000), aged(70, gmp=0, salary=8000)]
    scheme = scheme_of(rows, TRANCHES, revaluation=0.02)
    q = scheme.mortality(scheme.job.headline, "Men").q(np.array([64]), 2026.0)[0]
    assert value(scheme, scheme.job.headline).by_benefit["toy"] == pytest.approx(8000 * 1.02 * (1 - q) / 1.05)
    assert left_out(scheme).endswith("leave out: toy.")


@pytest.mark.parametrize(
    ("shape", "in_pounds"), [(Shape.FIXED_SUM_ON_DEATH_AFTER_RETIREMENT, False), (Shape.SPOUSES_PENSION, True)]
)
def test_a_unit_that_a_shape_cannot_take_is_refused(shape, in_pounds):
    with pytest.raises(ValueError, match="must be"):
        Benefit(shape, lambda _: 1.0, in_pounds)
