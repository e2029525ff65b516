"""A setting of a basis says where it belongs, and everything else follows that."""

import pytest

from models.analyses.bases.basis_in_words import basis_lines
from models.analyses.settings.idleness import idle_settings
from models.engine.surplus.analysis_of_surplus import analyse
from models.engine.valuation.liabilities import value
from models.engine.valuation.settings_in_play import Reach
from models.scheme.basis import Basis
from models.scheme.benefits import PLAIN
from models.scheme.traits import FormGroup, Nature
from tests.models.analyses.simulated_period import BASIS, JOB, simulate

CURVE = {1: 0.02, 20: 0.05}
ON_CURVE = {"yield_curve": CURVE}


def with_tranche(**rules):
    return {"benefits": JOB["benefits"] | {"tranches": [{"name": "All", **rules}]}}


RISING_WITH = {index: {index: 0.03} | with_tranche(increase=index) for index in ("rpi", "cpi")}
WEDGED = RISING_WITH["cpi"] | {"rpi": 0.03, "cpi_wedge": 0.01, "cpi_wedge_changes": "2030-02-01", "later_cpi_wedge": 0}
COMPENSATING = {"compensation": True} | with_tranche(before_1997=True)
# By hand, as an actuary would class each change: the key, its new value, and what both bases need for it to count.
CHANGES = {
    "benefits": [
        ("benefits", JOB["benefits"] | {"guarantee_years": 10}, {}),
        *((f"equalisation_{status}", 0.1, {}) for status in ("active", "deferred", "pensioner", "dependant")),
        ("compensation", True, {"actives_leave": True, "spouse_fraction": 0.5}),
        ("pre_1997_increases", True, COMPENSATING),
        ("pre_1997_share", 0.4, COMPENSATING | {"pre_1997_increases": True}),
    ],
    "financial": [
        ("discount", 0.04, {}),
        ("pre_retirement_discount", 0.06, {}),
        ("yield_curve", CURVE, {}),
        ("curve_margin", 0.005, ON_CURVE),
        ("increase", 0.02, {}),
        ("revaluation", 0.03, {}),
        ("salary_growth", 0.05, {}),
        ("rpi", 0.04, RISING_WITH["rpi"]),
        ("rpi_curve", CURVE, RISING_WITH["rpi"]),
        ("cpi", 0.02, RISING_WITH["cpi"]),
        ("cpi_curve", CURVE, RISING_WITH["cpi"]),
        ("cpi_wedge", 0.01, RISING_WITH["cpi"] | {"rpi": 0.03}),
        ("cpi_wedge_changes", "2035-02-01", WEDGED),
        ("later_cpi_wedge", 0.005, WEDGED),
        ("inflation_volatility", 0.02, with_tranche(increase={"index": "cpi", "cap": 0.03}) | {"cpi": 0.03}),
        ("national_earnings", 0.02, with_tranche(revaluation="gmp-section-148")),
        ("expenses", 0.02, {}),
        ("fixed_expenses", 50_000, {}),
        ("expenses_per_member", 500, {}),
    ],
    "demographic": [
        ("mortality", {"Men": "90% S1PMA", "Women": "S1PFA"}, {}),
        ("groups", [{"name": "Men", "spouse": "Women"}, {"name": "Women", "where": {"sex": "F"}}], {}),
        ("decrements", {"withdrawal": {20: 0.2}}, {}),
        ("married", {"M": 0.5, "F": 0.5}, {}),
        ("spouse_fraction", 0.6, {}),
        ("spouse_age_gap", 5, {}),
        ("married_at", "death", {}),
        ("past_commutation", 0.2, {}),
        ("retirement_age", 63, {}),
        ("retire_at", 62, {}),
        ("actives_leave", True, {}),
        ("timing", "annual-arrears", {}),
    ],
}


def test_every_field_of_a_basis_has_one_nature():
    assert [key for key, _ in Basis.traits(Nature)] == list(Basis.model_fields)


def test_every_setting_of_a_basis_has_one_form_group():
    assert [key for key, _ in Basis.traits(FormGroup)] == [key for key, _ in Basis.declared()]


def test_every_field_is_classed_here_by_hand_or_is_only_a_label():
    classed = [key for changes in CHANGES.values() for key, *_ in changes]
    assert sorted([*classed, *Basis.keys_with(Nature.DESCRIPTIVE), "valued_at"]) == sorted(Basis.model_fields)
    assert Basis.keys_with(Nature.DESCRIPTIVE) == ["name", "date", "kind", "role", "source", "starter", "placeholders"]


@pytest.mark.parametrize(
    ("line", "key", "new", "both"),
    [pytest.param(line, *change, id=change[0]) for line, changes in CHANGES.items() for change in changes],
)
def test_a_change_of_basis_lands_in_its_own_line_of_the_surplus(line, key, new, both):
    scheme = simulate(200).changed(bases=[BASIS | both, BASIS | both | {"name": "New", key: new}])
    old, headline = scheme.job.bases
    found = analyse(scheme, old)
    gain = found.moved.closing.liability - value(scheme, headline).liability
    gains = {each: found.lines[each].gain for each in CHANGES}
    assert abs(gain) > 1000
    assert gains == pytest.approx(dict.fromkeys(CHANGES, 0) | {line: gain}, abs=1)


def stated(**changes):
    return [label for label, *_ in basis_lines(Basis.read(BASIS | {"decrements": {}} | changes), PLAIN)]


def test_the_statement_gives_the_main_rates_and_whatever_else_is_set():
    main = ["Date of the basis", "Discount rate", "Pension increases", "Revaluation", "Salary growth", "Retirement age"]
    bare = {"spouse_fraction": 0, "married": {}, "increase": 0, "starter": True}
    assert stated(**bare) == [*main, "Spouse's pension", "Pensions paid"]
    assert set(stated()) - set(stated(**bare)) == {"Husbands older by", "Men married", "Women married"}
    assert set(stated(fixed_expenses=100)) - set(stated()) == {"Fixed expenses"}


def test_the_statement_leaves_out_what_is_overridden():
    assert set(stated(**ON_CURVE)) ^ set(stated()) == {"Yield curve", "Discount rate"}
    leaving = {"withdrawal": {40: 0.1}, "ill_health": {40: 0.01}, "ill_health_mortality": {"M": "S1PMA"}}
    assert len(stated(decrements=leaving)) == len(stated()) + 3
    assert stated(decrements=leaving, actives_leave=True) == stated(actives_leave=True)


def test_nothing_more_is_said_of_what_lies_inside_an_overridden_setting():
    design = {"name": "Final", "accrual_rate": "1/60", "growth": {"index": "basis", "cap": 0.2}}
    scheme = simulate(200).changed(benefits={"designs": [design]})
    idle = idle_settings(Reach.of(scheme, scheme.job.headline))
    assert [each.reason.because for each in idle if "growth" in each.place] == ["final salary grows with pay"]
