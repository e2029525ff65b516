"""Warnings about settings: what they say, what they would be mended to, and when they keep quiet."""

from datetime import date
from pathlib import Path

import pytest

from models.analyses import starter_warning
from models.analyses.bases.assumptions import assumptions
from models.analyses.settings.idle_settings import setting_cautions
from models.demo import demo_scheme
from models.engine.valuation.liabilities import value
from models.files.job_file import open_job
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.settings.schemes import PAY
from tests.models.analyses.small_scheme import SPOUSES

COUPLE = [aged(70), aged(70, sex="F")]
ACTIVE = [aged(40, "active", **PAY)]
SIXTIETHS = {"name": "Sixtieths", "accrual_rate": "1/60"}
GROWING = {"salary_growth": 0.03}
RISES, FALLS, UNSIZED = 1, -1, None


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


def said(scheme):
    return [caution.text for caution in setting_cautions(scheme)]


@pytest.mark.parametrize(
    ("rows", "benefits", "basis", "words", "way"),
    [
        (COUPLE, None, {"spouse_fraction": 0.5}, "no member is assumed to be married", RISES),
        (COUPLE, None, {"spouse_fraction": 0.5, "married": {"M": 0.8}}, "no woman is assumed to be married", RISES),
        (COUPLE, None, SPOUSES | {"married": {"M": 1, "F": 1, "M_by_age": {60: 0}}}, "no man is assumed", RISES),
        ([aged(70, spouse_fraction=0.5)], None, {}, "member file has spouses' pensions", RISES),
        ([aged(70, spouse_pension=600)], None, {}, "member file has spouses' pensions", RISES),
        ([aged(70, wed="Y"), aged(71)], {"married_column": "wed"}, {"spouse_fraction": 0.5}, "blank marital", RISES),
        (COUPLE, None, {"married": {"M": 0.8}}, "married, but the spouse's pension is nil", RISES),
        ([aged(70, wed="Y")], {"married_column": "wed"}, {}, "married, but the spouse's pension is nil", RISES),
        (
            [aged(9, "dependant")],
            None,
            {},
            "1 dependant aged under 23 is paid for life, though probably a child",
            FALLS,
        ),
        ([aged(20, "dependant")], {"children_until": 18}, {}, "aged from 18 to 22 is paid for life", FALLS),
        ([aged(45, "deferred")], None, {}, "revaluation is nil", RISES),
        (ACTIVE, None, {"actives_leave": True}, "revaluation is nil", RISES),
        (ACTIVE, None, {}, "salary growth is nil", RISES),
        (COUPLE, None, {"cpi": 0.02}, "no pension follows it", RISES),
        (COUPLE, None, {"curve_margin": 0.005}, "margin", FALLS),
        ([aged(60)], None, {"kind": "ppf"}, "no compensation rules", FALLS),
        (ACTIVE, None, {"kind": "solvency", **GROWING}, "still grow with their pay", FALLS),
        (ACTIVE, {"designs": [SIXTIETHS]}, GROWING, "sets aside the pension supplied for 1 active member", FALLS),
        (ACTIVE, {"designs": [SIXTIETHS | {"where": {"sex": "F"}}]}, GROWING, "no active member is in it", UNSIZED),
        (COUPLE, None, {"decrements": {"ill_health_mortality": {"M": "PA90M"}}}, "no table of ill-health", UNSIZED),
    ],
)
def test_a_setting_that_cannot_mean_what_it_says_has_one_warning(rows, benefits, basis, words, way):
    scheme = scheme_of(rows, benefits, **basis)
    (caution,) = setting_cautions(scheme)
    assert words in caution.text and caution.basis == "Only"
    if way is UNSIZED:
        assert caution.mended is None
    else:
        assert way * (liability(caution.mended) - liability(scheme)) > 0
        assert caution.text not in said(caution.mended)


@pytest.mark.parametrize(
    ("rows", "benefits", "basis"),
    [
        (COUPLE, None, {}),
        (COUPLE, None, SPOUSES | {"revaluation": 0.02, "yield_curve": {1: 0.04}, "curve_margin": 0.01, **GROWING}),
        ([aged(70)], None, {"spouse_fraction": 0.5, "married": {"M": 0.8}}),
        ([aged(70, wed="Y"), aged(71, wed="N")], {"married_column": "wed"}, {"spouse_fraction": 0.5}),
        ([aged(70, spouse_pension=600)], None, {"married": {"M": 0.8}}),
        ([aged(70, "dependant")], None, {"spouse_fraction": 0.5}),
        ([aged(9, "dependant"), aged(30, "dependant")], {"children_until": 18}, {}),
        ([aged(70), aged(9, "dependant", date_of_death="2025-01-01")], None, {}),
        ([aged(66, "deferred")], None, {}),
        ([aged(45, "deferred")], {"tranches": [{"name": "Frozen", "revaluation": "none"}]}, {}),
        ([aged(60)], {"share_under_pension_age": 0.9}, {"kind": "ppf"}),
        ([ACTIVE[0] | {"pension": 7500}], {"designs": [SIXTIETHS]}, GROWING),  # 15 sixtieths of £30,000
        (ACTIVE, {"designs": [SIXTIETHS | {"use_supplied_pension": True}]}, GROWING),
    ],
)
def test_sound_settings_have_none(rows, benefits, basis):
    assert said(scheme_of(rows, benefits, **basis)) == []


def test_the_example_and_the_demo_have_none():
    assert said(open_job(Path(__file__).parents[3] / "data" / "example" / "valuation.toml")) == []
    assert said(demo_scheme(500)) == []


def test_a_group_that_an_earlier_one_empties():
    scheme = scheme_of([aged(70, section="exec")])
    groups = [*scheme.job.groups, {"name": "Executives", "where": {"section": "exec"}}]
    basis = scheme.job.headline
    basis = basis.changed(mortality={**basis.mortality, "Executives": "80% PA90M"})
    (text,) = said(scheme.changed(groups=groups, bases=[basis]))
    assert 'the group "Executives" has no effect' in text and "Move it up" in text


def test_a_warning_is_said_once_and_what_an_old_basis_left_out_is_let_pass():
    scheme = scheme_of([aged(45, "deferred")], spouse_fraction=0.5)
    basis = scheme.job.headline
    old, solvency = basis.changed(name="Old", date=date(2023, 1, 1)), basis.changed(name="Buy-out", kind="solvency")
    married, revaluation = setting_cautions(scheme.changed(bases=[old, solvency, basis]))
    assert married.text.startswith("On every basis, there is a spouse's pension")
    assert revaluation.text.startswith('On bases "Only" and "Buy-out", revaluation is nil')
    assert married.basis == revaluation.basis == "Only"


def test_there_is_no_mend_where_the_groups_have_no_spouses():
    scheme = scheme_of(COUPLE, spouse_fraction=0.5)
    (caution,) = setting_cautions(scheme.changed(groups=[each.changed(spouse=None) for each in scheme.job.groups]))
    assert caution.mended is None


def test_what_does_not_apply_is_a_plain_note():
    note = assumptions(scheme_of(COUPLE, **SPOUSES, **GROWING)).table("financial_assumptions").note
    assert note == '"Salary growth" has no effect on the liability, because no benefit grows with pay.'


@pytest.mark.parametrize(("basis", "has_none"), [({}, True), ({"spouse_fraction": 0.5}, True), (SPOUSES, False)])
def test_a_starter_basis_has_no_spouses_until_somebody_is_married(basis, has_none):
    assert ("no pensions for spouses" in starter_warning(scheme_of(COUPLE, starter=True, **basis))) == has_none
