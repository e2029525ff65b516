"""Transfer values and factors, by hand and through the valuation of real members."""

import json
from datetime import date

import numpy as np
import pytest

from models import api
from models.analyses.transfers.option_factors import option_factors
from models.analyses.transfers.transfer_list import transfer_list
from models.analyses.transfers.transfer_totals import one_transfer_value, transfer_totals
from models.analyses.warnings.warning_list import warning_list
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.exports.json_export import json_bytes
from models.exports.sections import pack_results
from models.result import Table
from models.scheme.basis import TIMING_LABELS
from models.scheme.role_names import Role
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.small_scheme import SPOUSES, flat

RICH = {
    "mortality": {"Men": flat("S1PMA", 0.015), "Women": flat("S1PFA", 0.01)},
    "increase": 0.03,
    "revaluation": 0.02,
    "cpi": 0.025,
    "pre_retirement_discount": 0.065,
    "timing": "monthly-advance",
    **SPOUSES,
}
RULES = {"guarantee_years": 5, "death_before_retirement": 3, "increase_month": 4}
COMMUTING = {"commuted": 0.25, "commutation_factors": {55: 18, 75: 10}}
CAPPED = {"name": "Capped", "increase": {"index": "cpi", "cap": 0.02}, "revaluation": "statutory"}
LEFT = {"date_left_service": "2026-01-01"}
VARIANTS = [
    *(({"timing": timing}, {}) for timing in TIMING_LABELS),
    ({"married_at": "retirement", "expenses": 0.03}, COMMUTING),
    ({"yield_curve": {1: 0.03, 20: 0.05}, "married_at": "death"}, {"tranches": [CAPPED]}),
]


def factor(scheme, option, age, column="new", sex="M"):
    frame = option_factors(scheme).table("option_factors").frame
    return frame.query("option == @option and age == @age and sex == @sex")[column].item()


def liability(scheme):
    return value(scheme, scheme.job.headline).liability


@pytest.mark.parametrize(("basis", "rules"), VARIANTS)
def test_taking_a_cost_neutral_factor_leaves_the_liability_unchanged(basis, rules):
    def member(age, own=None, sex="M", retire_at=None, **terms):
        rows = [aged(age, "deferred", sex=sex, retirement_age=own or 65, **LEFT)]
        return scheme_of(rows, RULES | rules | terms, **RICH | basis, retire_at=retire_at)

    early, late, cash = member(55), member(65, sex="F"), member(60, 60, commuted=0)
    taken = [
        (early, member(55, retire_at=55, early_reduction=factor(early, "early", 55, "new_rate"))),
        (late, member(65, sex="F", retire_at=70, late_increase=factor(late, "late", 70, "new_rate", "F"))),
        (cash, member(60, 60, commuted=0.3, commutation_factors={60: factor(cash, "commutation", 60)})),
    ]
    for before, after in taken:
        assert liability(after) == pytest.approx(liability(before), rel=1e-9)
    assert liability(member(55, retire_at=55)) > 1.2 * liability(early)


def test_a_transfer_factor_times_the_pension_is_the_transfer_value():
    tranches = [CAPPED | {"share": 0.4, "retirement_age": 60}, {"name": "Rest"}]
    rules = RULES | COMMUTING | {"tranches": tranches, "late_increase": 0.06}
    scheme = scheme_of([aged(45, "deferred", **LEFT)], rules, **RICH, retire_at=65, fixed_expenses=500)
    factors = option_factors(scheme).table("option_factors").frame.query("option == 'transfer' and age == 45")
    parts = one_transfer_value(scheme, "m2").table("transfer_parts").frame
    assert list(parts["pension"]) == [400, 600, 1000]
    assert list(parts["value"][:2]) == pytest.approx(list(factors["new"] * [400, 600]), rel=1e-9)
    assert parts["value"][2] == pytest.approx(liability(scheme) - 500)


def test_a_case_worked_by_hand():
    """A level pension, paid yearly in advance, is a sum of discounted chances of survival."""
    scheme = scheme_of([aged(60, "deferred")], {"early_reduction": 0.04, "commutation_factors": {60: 12}})
    scheme = scheme.changed(bases=[scheme.job.headline.changed(revaluation=0.02)])
    q = scheme.mortality(scheme.job.headline, "Men").q(np.arange(60, 121), 2026.0)
    discounted = np.append(1, np.cumprod(1 - q)) / 1.05 ** np.arange(62)
    at_60, from_65, from_70 = discounted.sum(), discounted[5:].sum(), discounted[10:].sum()
    assert transfer_totals(scheme).table("transfer_totals").frame["value"][0] == pytest.approx(1000 * 1.02**5 * from_65)
    assert factor(scheme, "commutation", 60) == pytest.approx(at_60)
    assert factor(scheme, "early", 60) == pytest.approx(1.02**5 * from_65 / at_60)
    assert factor(scheme, "late", 70) == pytest.approx(from_65 / from_70 / 1.02**5)
    assert factor(scheme, "early", 60, "present") == pytest.approx(0.96**5)
    assert factor(scheme, "commutation", 60, "present") == 12


def mixed(**transfers):
    left = {"date_left_service": "1996-01-01", "deferred_amounts": "at-leaving", "gmp": 200, "twin": 260}
    rows = [aged(55 + n, "deferred", **left, lump_sum=3000 * (n == 0), fund=5000 * (n == 1)) for n in range(6)]
    rows += [aged(70), aged(64, start_date="2026-03-01"), aged(50, "active")]
    gmp = {"name": "GMP", "column": "gmp", "revaluation": "gmp-fixed", "retirement_age": 60, "twin_column": "twin"}
    fund = {"name": "Pot", "design": "cash-balance", "accrual_rate": 0.1, "column": "fund"}
    rules = RULES | {"tranches": [gmp, CAPPED], "designs": [fund]}
    scheme = scheme_of(rows, rules, **RICH, expenses=0.05, equalisation_deferred=0.01)
    return scheme.changed(transfers=transfers)


def test_the_parts_add_up_to_each_deferred_members_value_and_nobody_else_has_one():
    scheme = mixed(reduction="10%")
    tables = api.tables(scheme, member_values=True)
    found, parts = tables["transfer_values"].set_index("id"), tables["transfer_parts"]
    assert list(found.index) == [f"m{row}" for row in range(2, 8)]
    assert list(found["value"]) == pytest.approx(list(tables["member_values"]["liability"][:6]))
    assert list(parts.groupby("id")["value"].sum()) == pytest.approx(list(found["value"]))
    assert list(found["reduced"]) == pytest.approx(list(0.9 * found["value"]))
    assert set(parts["part"]) == {"GMP", "Capped", "Pot (fund)", "Separate lump sum", "GMP equalisation"}
    assert set(tables["option_factors"]["tranche"]) == {"Capped"}
    for id in ("m8", "m9", "m10"):
        with pytest.raises(InputError, match="is not a deferred member"):
            one_transfer_value(scheme, id)


def test_a_reduction_from_the_funding_level():
    scheme = mixed(reduce_to_funding_level=True)
    assert any("without the assets" in note.text and note.warning for note in transfer_totals(scheme).notes)
    for level, paid in ((0.8, 0.8), (1.2, 1)):
        funded = scheme.changed(scheme=scheme.job.scheme.changed(assets=level * liability(scheme)))
        frame = transfer_list(funded).table("transfer_values").frame
        assert list(frame["reduced"]) == pytest.approx(list(paid * frame["value"]))
    with pytest.raises(InputError, match="not both"):
        mixed(reduce_to_funding_level=True, reduction=0.1)


def test_nothing_personal_is_exported_unless_asked_for():
    scheme = mixed()
    assert not {"transfer_values", "transfer_parts"} & set(api.tables(scheme))
    assert '"m2"' not in json.dumps(json.loads(json_bytes([transfer_totals(scheme), option_factors(scheme)])))

    def names(**options):
        pack = pack_results(scheme, ["Factors", "Valuation"], **options)
        return {block.name for result in pack for block in result.blocks if isinstance(block, Table)}

    assert {name for name in names() if "transfer" in name} == {"transfer_factors"}
    assert "transfer_values" in names(personal=True)


def test_the_basis_is_the_one_named_or_with_the_role_or_else_the_headline():
    scheme = scheme_of([aged(50, "deferred")]).changed(transfers={})
    only = scheme.job.headline
    assert 'headline basis, "Only"' in next(note.text for note in transfer_totals(scheme).notes if note.warning)
    assert any('headline basis, "Only"' in each.text for each in warning_list(scheme))
    assert not any("transfer" in each.text for each in warning_list(scheme.changed(transfers=None)))
    assert "transfer_values" not in api.tables(scheme.changed(transfers=None), member_values=True)
    best = only.changed(name="Best", discount=0.07)
    by_name = scheme.changed(bases=[best, only], transfers={"basis": "best"})
    by_role = scheme.changed(bases=[best.changed(kind="transfer"), only], transfers=None)
    for each in (by_name, by_role):
        assert each.job.basis_for(Role.TRANSFER).name == "Best"
        assert not any(note.warning for note in transfer_totals(each).notes)
        found = transfer_list(each).table("transfer_values").frame["value"].item()
        assert found == pytest.approx(value(scheme, best).liability)
    assert scheme.changed(transfers={"basis": "Only"}).job.role_of(only) == Role.TECHNICAL_PROVISIONS


def test_lighter_mortality_is_carried_through_to_every_factor():
    scheme = scheme_of([aged(50, "deferred")])
    new = scheme.job.headline
    old = new.changed(name="Old", date=date(2023, 1, 1), mortality={"Men": "130% PA90M", "Women": "PA90F"})
    both = scheme.changed(bases=[old, new])
    for option, age, sign in (("commutation", 65, 1), ("early", 55, 1), ("late", 70, -1), ("transfer", 40, 1)):
        assert factor(both, option, age, "old") == pytest.approx(factor(scheme.changed(bases=[old]), option, age))
        assert np.sign(factor(both, option, age, "change")) == sign


def test_an_old_basis_for_another_purpose_is_passed_over_or_pointed_out():
    scheme = scheme_of([aged(50, "deferred")])
    own = scheme.job.headline

    def said(kind):
        other = own.changed(name="Other", kind=kind, discount=0.03)
        both = scheme.changed(bases=[own, other], scheme=scheme.job.scheme.changed(basis=own.name))
        if kind == "transfer":
            both = both.changed(transfers={"old_basis": own.name})
        return " ".join(note.text for note in option_factors(both).notes)

    assert "There is no old basis" in said("solvency")
    assert "margins for prudence" in said("transfer")
