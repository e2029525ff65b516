"""One member at a time. Next to nobody dies young on IMMORTAL, so the first cash flows can be read off."""

import pytest

from calc.valuation.indices import Index
from models.analyses.settings.benefit_notes import benefit_cautions
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.scheme.basis import BASIS_KINDS
from models.scheme.basis_types import starting_point
from tests.models.analyses.benefits.making import aged, members_of, scheme_of

# PA(90) for men, whose q is 1 at 117.
Q115, Q116 = 0.69367002, 0.71237347
P115 = 1 - Q115
MORTAL = {"Men": "PA90M", "Women": "PA90M"}
IMMORTAL = {group: {"table": "PA90M", "multiplier": 0.01, "rating": -20} for group in MORTAL}
DEFERRED, ACTIVE = aged(63, "deferred"), aged(63, "active")
PAID = aged(63, "active", pension="", salary=30_000, date_joined="2006-01-01", pot=50_000)
SPOUSE = {"mortality": MORTAL, "spouse_fraction": 0.5, "spouse_age_gap": 0}
WIDOW = 1000 * Q115 * P115  # a whole pension to a certain spouse of the same age, a year on


def tranche(**rules):
    return {"tranches": [{"name": "All", **rules}]}


def design(kind, rate, **rest):
    return {"designs": [{"name": "Plan", "design": kind, "accrual_rate": rate, **rest}]}


def exits(**tables):
    return {"decrements": {name: {60: rate} for name, rate in tables.items()}}


BRIDGE = {"tranches": [{"name": "Rest"}, {"name": "Bridge", "column": "bridge", "ends_at_age": 66}]}
POT = design("money-purchase", 0.1, column="pot", annuity_factor=20, growth="none", future_contributions=True)
CASH = design("cash-balance", 0.2, column="pot", growth="none")
# The member, the benefits, the basis and the first years' cash flows.
CASES = {
    "no increases": (aged(70), tranche(increase="none"), {"increase": 0.1}, [1000, 1000]),
    "fixed": (aged(70), tranche(increase="3%"), {}, [1000, 1030, 1060.9]),
    "capped": (aged(70), tranche(increase={"index": "rpi", "cap": 0.05}), {"rpi": 0.08}, [1000, 1050]),
    "floored": (aged(70), tranche(increase={"index": "cpi", "floor": 0.02}), {"cpi": -0.01}, [1000, 1020]),
    "curve": (aged(70), tranche(increase="cpi"), {"cpi_curve": {1: 0.1, 2: 0.05}}, [1000, 1100, 1102.5]),
    "revaluation": (DEFERRED, tranche(revaluation="10%"), {}, [0, 0, 1210]),
    "tranche's age": (DEFERRED, tranche(retirement_age=64), {}, [0, 1000]),
    "own age": (DEFERRED | {"retirement_age": 64.5}, None, {}, [0, 500, 1000]),
    "child": (aged(16, "dependant"), {"children_until": 18}, {}, [1000, 1000, 0]),
    "bridge": (aged(65, bridge=300), BRIDGE, {}, [1000, 700]),
    "dependant's bridge": (aged(65, "dependant", bridge=300), BRIDGE, {}, [1000, 700]),
    "commuted": (DEFERRED, {"commuted": 0.25, "commutation_factors": {60: 22, 70: 18}}, {}, [0, 0, 5750, 750]),
    "early": (DEFERRED, {"early_reduction": 0.1}, {"retire_at": 63}, [810]),
    "late": (aged(67, "deferred"), {"late_increase": 0.1}, {}, [1210]),
    "ppf share": (DEFERRED, {"share_under_pension_age": 0.9}, {}, [0, 0, 900]),
    "ppf in ill health": (aged(52, start_date="2024-01-01"), {"share_under_pension_age": 0.9}, {}, [1000]),
    "final salary": (PAID, design("final-salary", "1/60"), {"salary_growth": 0.1}, [0, 0, 12_100]),
    "averaged": (PAID, design("final-salary", "1/60", averaging_years=2), {"salary_growth": 0.1}, [0, 0, 11_550]),
    "bridge on top": (
        PAID | {"pension": 900, "bridge": 300},
        BRIDGE | design("final-salary", "1/60"),
        {},
        [0, 0, 10_300, 10_000],
    ),
    "career average": (PAID, design("career-average", 0.02, growth="10%"), {"salary_growth": 0.1}, [0, 0, 14_520]),
    "cash balance": (PAID, design("cash-balance", 0.2), {}, [0, 0, 120_000, 0]),
    "cash in ill health": (PAID, CASH, exits(ill_health=0.1), [5000, 4500, 40_500, 0]),
    "cash on death": (PAID, CASH, exits(death_in_service=0.1), [5000, 4500, 40_500, 0]),
    "money purchase": (PAID, POT, {}, [0, 0, 2800, 2800]),
    "no contributions after leaving": (PAID, POT, {"actives_leave": True}, [0, 0, 2500]),
    "salary scale": (ACTIVE, None, exits(salary_scale=0.1), [0, 0, 1210]),
    "withdrawal": (ACTIVE, None, exits(withdrawal=0.5) | {"salary_growth": 0.21}, [0, 0, 550 + 332.75 + 366.025]),
    "ill health": (ACTIVE, None, exits(ill_health=0.1), [0, 100, 1000]),
    "death in service": (ACTIVE, {"death_before_retirement": 5}, exits(death_in_service=0.1), [500, 450, 810]),
}
OLD = aged(115, start_date="2023-01-01")
CASES_WITH_DEATHS = {
    "guarantee": (OLD, {"guarantee_years": 5}, {}, [1000, 1000, 1000 * P115 * (1 - Q116)]),
    "grant": (OLD, {"death_grant": 500}, {}, [1000 + 500 * Q115, P115 * (1000 + 500 * Q116)]),
    "own fraction": (OLD | {"spouse_fraction": 1}, None, {"married": {"M": 1}}, [1000, 1000 * P115 + WIDOW]),
    "own spouse": (
        OLD | {"spouse_date_of_birth": "1910-01-01"},
        None,
        {"married": {"M": 1}},
        [1000, 1000 * P115 + 500 * Q115 * (1 - Q116)],
    ),
    "by age": (OLD, None, {"married": {"M_by_age": {110: 0.6, 120: 0.2}}}, [1000, 1000 * P115 + 0.2 * WIDOW]),
    "by column": (OLD | {"wed": "Y"}, {"married_column": "wed"}, {}, [1000, 1000 * P115 + WIDOW / 2]),
    "spouse in the guarantee": (OLD, {"guarantee_years": 5}, {"married": {"M": 1}}, [1000, 1000 + WIDOW / 2]),
}


def valued(row, benefits=None, next_year=False, **basis):
    scheme = scheme_of([row], benefits, **{"mortality": IMMORTAL} | basis)
    return value(scheme, scheme.job.headline, next_year=next_year)


@pytest.mark.parametrize("case", CASES)
def test_first_cash_flows(case):
    row, benefits, basis, expected = CASES[case]
    assert [*valued(row, benefits, **basis).cashflows, 0][: len(expected)] == pytest.approx(expected, rel=3e-4, abs=7)


@pytest.mark.parametrize("case", CASES_WITH_DEATHS)
def test_cash_flows_at_the_end_of_the_table(case):
    row, benefits, basis, expected = CASES_WITH_DEATHS[case]
    assert valued(row, benefits, **SPOUSE | basis).cashflows[: len(expected)] == pytest.approx(expected)


def test_mortality_before_retirement_and_in_ill_health():
    def q(age):
        return 1 - valued(aged(age), mortality=MORTAL).cashflows[1] / 1000

    early = valued(DEFERRED, decrements={"mortality_before_retirement": {"M": "PA90M"}}).cashflows
    assert early[2:4] == pytest.approx([1000 * (1 - q(63)) * (1 - q(64))] * 2, rel=1e-4)
    ill = valued(ACTIVE, decrements={"ill_health": {60: 1}, "ill_health_mortality": {"M": "PA90M"}}).cashflows
    assert ill[1:3] == pytest.approx([1000, 1000 * (1 - q(64))], rel=1e-4)


def test_discounting_and_expenses():
    def liability(**basis):
        return valued(DEFERRED, tranche(ends_at_age=67), **basis).liability

    assert liability(pre_retirement_discount=0.1) == pytest.approx((1000 + 1000 / 1.05) / 1.21, rel=2e-4)
    curve = {"yield_curve": {2: 0.02, 4: 0.04}, "curve_margin": 0.01}
    assert liability(**curve) == pytest.approx(1000 / 1.03**2 + 1000 / 1.04**3, rel=2e-4)
    assert liability(expenses=0.1, fixed_expenses=50, expenses_per_member=7) == pytest.approx(1.1 * liability() + 57)


def test_a_fund_earns_the_curve_that_discounts_it():
    pot = design("money-purchase", 0.1, column="pot", annuity_factor=20)
    assert valued(PAID, pot, yield_curve={1: 0.1}).cashflows[2] == pytest.approx(2500 * 1.21, rel=2e-4)


def test_next_years_accrual():
    found = valued(PAID, design("final-salary", "1/60"), next_year=True, salary_growth=0.1, fixed_expenses=9)
    assert (found.cashflows[2], found.expenses) == pytest.approx((605, 0), rel=2e-4)


def test_the_starting_points():
    rules = {"tranches": [{"name": "Old", "column": "old", "before_1997": True}, {"name": "New"}]}
    scheme = scheme_of([ACTIVE | {"old": 400}], rules, mortality=IMMORTAL, cpi=0.04, salary_growth=0.1)
    bases = {kind: starting_point(scheme, kind) for kind in BASIS_KINDS}
    assert [basis.discount for basis in bases.values()] == [0.05, 0.045, 0.04, 0.05, 0.0425, 0.05]
    assert all(basis.starter and "no market rate" in basis.source for basis in bases.values())
    assert [value(scheme, basis).cashflows[2] for basis in bases.values()] == pytest.approx(
        [1210, 1210, 1000, 1210, 900 * 1.04**2, 1210], rel=2e-4
    )
    assert value(scheme, bases["ppf"]).cashflows[3] == pytest.approx((360 + 540 * 1.025) * 1.04**2, rel=2e-4)
    after_ppf = starting_point(scheme.changed(bases=[bases["ppf"]]), "accounting")
    assert (after_ppf.benefits, after_ppf.compensation) == (None, False)


@pytest.mark.parametrize(
    ("row", "benefits", "basis", "words"),
    [
        (ACTIVE, None, exits(withdrawal=0.7, ill_health=0.4), "At age .* add up to 110%"),
        (ACTIVE, tranche(increase={"index": "cpi", "floor": 0.05, "cap": 0.03}), {}, "floor is above the cap"),
        (aged(70, gmp=300), tranche(column="gmp"), {}, r"row 2 \(id m2\).* £300.00 but the pension is £1,000.00"),
        (ACTIVE | {"pension": 0}, design("final-salary", 0.01), {}, "row 2 .* neither a pension nor a salary"),
        (PAID, None, {}, "row 2 .* no design says how it accrues"),
    ],
)
def test_bad_input(row, benefits, basis, words):
    with pytest.raises(InputError, match=words):
        scheme_of([row], benefits, **basis)


def test_a_sparse_curve_is_straight_between_its_terms_and_level_beyond_them():
    sparse = {5: 0.04, 10: 0.044, 20: 0.049, 25: 0.05, 30: 0.0495}
    curve = scheme_of([ACTIVE], yield_curve=sparse).job.headline.yield_curve
    spots = {2: 0.04, 7: 0.0416, 15: 0.0465, 28: 0.0497, 60: 0.0495} | sparse
    growth = Index.from_spot(curve.places, curve.values)
    assert [growth.at(term) for term in spots] == pytest.approx([(1 + rate) ** term for term, rate in spots.items()])


def test_only_an_active_with_pay_and_service_may_have_a_blank_pension():
    members = members_of([PAID, PAID | {"salary": ""}, PAID | {"status": "deferred"}, ACTIVE])
    assert list(members.frame["pension"]) == [0, 1000]
    assert ["no salary" in reason for reason in members.rejects["reason"]] == [True, False]


@pytest.mark.parametrize(
    ("row", "benefits", "basis", "words"),
    [
        (aged(70), tranche(increase="rpi"), {"cpi": 0.02}, "has no RPI"),
        (ACTIVE, None, {"decrements": {"withdrawal": {20: 0.1, 50: 0.02}}}, "carries on level above age 50"),
        (aged(70, bridge=300), BRIDGE, {}, "valued at nil for 1 member"),
        (aged(60), tranche(retirement_age=65), {}, "already in payment"),
        (aged(70), {"guarantee_years": 5}, {}, "No guarantee"),
        (ACTIVE, design("cash-balance", 0.2), {}, "has no balance"),
    ],
)
def test_a_gap_that_is_filled_is_pointed_out(row, benefits, basis, words):
    scheme = scheme_of([row], benefits, **basis)
    (caution,) = benefit_cautions(scheme, scheme.job.headline)
    assert words in caution


@pytest.mark.parametrize(("sex", "spouse_born"), [("M", "1960-01-01"), ("F", "1952-01-01")])
def test_wives_are_assumed_younger_and_husbands_older(sex, spouse_born):
    basis = {"mortality": {"Men": "PA90M", "Women": "PA90F"}, "spouse_fraction": 0.5, "spouse_age_gap": 4}
    basis["married"] = {"M": 0.8, "F": 0.7}
    assumed, known = (valued(aged(70, sex=sex, **own), **basis) for own in ({}, {"spouse_date_of_birth": spouse_born}))
    assert assumed.liability == pytest.approx(known.liability)


def test_those_who_die_in_service_do_not_also_withdraw():
    """If all who survive the first year withdraw, nobody is left for later rates to act on."""
    basis = {"mortality": {"Men": "PA90M", "Women": "PA90F"}, "salary_growth": 0.1}
    tables = ({"withdrawal": {60: 1, 61: later}} for later in (0, 1))
    one, other = (valued(aged(60, "active"), **basis, decrements=table) for table in tables)
    assert one.liability == pytest.approx(other.liability)
