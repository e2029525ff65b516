import numpy as np
import pandas as pd
import pytest

from models.analyses import export_results
from models.analyses.bases.actives import actives
from models.analyses.bases.assumptions import assumptions
from models.analyses.bases.married import married
from models.analyses.valuation.member_build_up import member_build_up
from models.engine.valuation.liabilities import value
from models.engine.valuation.proportion_married import estimated_married
from models.errors import InputError
from models.files.job_file import with_member_file
from tests.models.analyses.small_scheme import SPOUSES, basis, scheme_on

TABLES = {"withdrawal": {20: 0.1, 60: 0.02}, "ill_health": {20: 0.01}, "salary_scale": {20: 0.02}}
DESIGNS = ("final-salary", "career-average", "cash-balance", "money-purchase")
BENEFITS = {
    **{"guarantee_years": 5, "children_until": 21, "commuted": 0.2, "commutation_factors": {60: 15}},
    **{"early_reduction": 0.04, "death_before_retirement": 3, "death_grant": 1000},
    "tranches": [
        {"name": "Bridge", "column": "bridge", "ends_at_age": 67},
        {"name": "Main", "increase": {"index": "cpi", "cap": 0.025}},
    ],
    "designs": [
        {"name": name, "design": name, "where": {"plan": name}, "accrual_rate": 0.02, "annuity_factor": 20}
        | ({"column": "pot"} if name == "money-purchase" else {})
        for name in DESIGNS
    ],
}
EVERY_KIND = [
    {"status": status, "date_of_birth": born, "start_date": start, "plan": plan, "bridge": bridge, "pot": 9000}
    | ({"salary": 30000, "date_joined": "2010-03-01"} if status == "active" else {})
    for status, born, start, plan, bridge in [
        *(("active", "1980-05-17", "", name, 100) for name in DESIGNS),
        ("deferred", "1970-09-02", "", "none", 100),
        ("deferred", "1955-09-02", "", "money-purchase", 0),
        ("pensioner", "1962-02-11", "2024-06-01", "none", 100),
        ("pensioner", "1940-02-11", "", "none", 0),
        ("dependant", "1950-07-07", "2020-01-01", "none", 0),
        ("dependant", "2012-07-07", "2020-01-01", "none", 0),
    ]
]


@pytest.fixture
def made(tmp_path):
    def make(rows, assumed=None, **sections):
        usual = {"sex": "M", "date_of_birth": "1981-01-01", "status": "active", "pension": 1000}
        path = tmp_path / "members.csv"
        pd.DataFrame([{"id": f"A{n}", **usual, **row} for n, row in enumerate(rows)]).to_csv(path, index=False)
        scheme = with_member_file(scheme_on(basis("B", "S1PMA", **(assumed or {}))), path, path)
        assert len(scheme.members) == len(rows)
        return scheme.changed(**sections)

    return make


@pytest.mark.parametrize(
    "assumed",
    [
        {},
        {"decrements": TABLES, "pre_retirement_discount": 0.06, "retire_at": 62, "salary_growth": 0.03},
        {"yield_curve": {1: 0.03, 10: 0.05}, "timing": "annual-arrears", "actives_leave": True, "cpi": 0.03},
    ],
)
def test_each_members_years_add_up_to_their_liability(made, assumed):
    scheme = made(EVERY_KIND, SPOUSES | assumed, benefits=BENEFITS)
    liabilities = value(scheme, scheme.job.headline).member_values(len(EVERY_KIND))
    for id, liability in zip(scheme.members.frame["id"], liabilities, strict=True):
        years = [table.frame.iloc[:-1] for table in member_build_up(scheme, id).blocks if "years" in table.name]
        assert sum((each["expected"] * each["discount"]).sum() for each in years) == pytest.approx(liability, rel=1e-9)


def test_a_pensioners_year_can_be_followed_with_a_calculator(made):
    scheme = made([{"status": "pensioner", "date_of_birth": "1950-04-01"}], SPOUSES | {"increase": 0.03})
    now, then = member_build_up(scheme, "a0").table("member_years_1").frame.iloc[5:7].to_dict("records")
    assert now["amount"] == pytest.approx(1000 * 1.03**5)
    assert then["alive"] == pytest.approx(now["alive"] * (1 - now["death_rate"]))
    assert now["own"] == pytest.approx(now["amount"] * (13 * now["alive"] + 11 * then["alive"]) / 24)
    widowed = [(1 - year["alive"]) * year["spouse_alive"] for year in (now, then)]
    assert now["spouse"] == pytest.approx(0.4 * now["amount"] * (13 * widowed[0] + 11 * widowed[1]) / 24)
    assert now["discount"] == pytest.approx(1.04 ** -(5 + 11 / 24), rel=1e-3)
    with pytest.raises(InputError, match="No record"):
        member_build_up(scheme, "nobody")


def test_what_stands_in_is_warned_of_and_what_is_unused_is_not_stated(made):
    scheme = made(EVERY_KIND, {"yield_curve": {1: 0.03}, "decrements": TABLES}, benefits=BENEFITS)
    warned = " ".join(note.text for result in export_results(scheme) for note in result.notes if note.warning)
    assert "has no CPI" in warned and "No guarantee is valued for 1 member in retirement with no start date" in warned
    stated = set(assumptions(scheme).table("financial_assumptions").frame["assumption"])
    assert {"Yield curve", "Withdrawal"} <= stated
    assert not {"Discount rate", "RPI", "Expenses", "Men married"} & stated
    assert "with CPI (at most 2.5% a year)" in " ".join(assumptions(scheme).table("benefit_rules").frame["rule"])


def test_the_future_service_rate_by_hand(made):
    design = {"name": "Cash", "design": "cash-balance", "accrual_rate": 0.2, "growth": 0.04}
    scheme = made(
        [{"salary": 30000, "date_joined": "2010-01-01"}],
        {"decrements": {"death_in_service": {20: 0.002}}},
        benefits={"designs": [design], "death_in_service": 4},
    )
    row = actives(scheme).table("future_service").frame.iloc[0]
    assert row["accrual"] == pytest.approx(6000, rel=2e-3)  # it grows as fast as it is discounted
    assert row["rate"] == pytest.approx(row["accrual"] / 30000 + 4 * 0.002 / 1.04**0.5)


def test_leavers_simulated_at_twice_the_table_are_found_to_be(made):
    years = np.random.default_rng(1).exponential(1 / (-2 * np.log(0.9)), 3000)
    left = pd.Timestamp("2023-01-02") + pd.to_timedelta(years * 365.25, "D")
    rows = [
        {"date_joined": "2015-01-01", "Date left service": f"{day:%d/%m/%Y}" * gone}
        | {"status": "deferred" if gone else "active"}
        for day in left
        for gone in [day.year < 2026]
    ]
    rows.append(rows[0] | {"status": "pensioner", "Date left service": "31/05/2024", "start_date": "2024-06-01"})
    found = actives(made(rows, {"decrements": {"withdrawal": {20: 0.1}}})).table("decrement_experience").frame
    assert found["ae_low"][0] < 2 < found["ae_high"][0] < 2.25
    assert list(found["actual"]) == [(left.year < 2026).sum(), 1]
    assert "date of joining" in " ".join(note.text for note in actives(made([{}])).notes)


def test_a_marital_column_with_wilsons_interval(made):
    scheme = made([{"Marital status": word} for word in ["married"] * 81 + ["single"] * 182 + [""] * 9], SPOUSES)
    row = married(scheme).table("married").frame.iloc[0]
    assert (row["low"], row["high"]) == pytest.approx((0.2553, 0.3662), abs=5e-5)  # Newcombe (1998), 81 of 263
    assert (estimated_married(scheme).M, estimated_married(scheme).F) == (0.308, 0.7)


@pytest.mark.parametrize("settings", [{}, {"link_column": "late"}])
def test_spouses_pensions_that_followed_deaths(made, settings):
    dead = {"status": "pensioner", "date_of_birth": "1940-01-01", "date_of_death": "2024-03-01"}
    widow = {"status": "dependant", "sex": "F", "date_of_birth": "1943-01-01", "start_date": "2024-04-01"}
    rows = [dead | {"postcode": f"LS{n + 1} 1AA", "start_date": "2005-01-01"} for n in range(40)]
    rows += [widow | {"postcode": f"LS{n + 1} 1AA", "late": f"A{n}"} for n in range(31)]
    rows[-1] |= {"date_of_birth": "2010-01-01"}
    assert married(made(rows, marriage=settings)).table("married").frame["proportion"][0] == 0.75


def test_without_data_the_assumed_table_follows_the_postcode_profile(made):
    scheme = made([{"deprivation_decile": 10}], marriage={"M_by_age": {40: 0.6, 50: 0.8}})
    assert pytest.approx(0.7 + 1.5 * 0.05) == estimated_married(scheme).M
    assert "our own" in married(scheme).table("married").note


def test_only_members_who_have_died_count_towards_the_proportion_who_left_a_spouse(made):
    dead = {"status": "pensioner", "date_of_birth": "1940-01-01", "date_of_death": "2024-03-01"}
    widow = {"status": "dependant", "sex": "F", "date_of_birth": "1943-01-01", "start_date": "2024-04-01"}
    rows = [dead | {"postcode": f"LS{n + 1} 1AA"} for n in range(40)]
    rows += [widow | {"postcode": f"LS{n + 1} 1AA", "date_of_death": "2024-04-01"} for n in range(30)]
    rows += [dead | {"postcode": "YO1 7HH", "date_of_death": ""}, dead | {"postcode": ""}]
    (row,) = married(made(rows)).table("married").frame.query("proportion.notna()").head(1).to_dict("records")
    assert (row["lives"], row["proportion"]) == (40, 0.75)


def test_the_proportion_married_is_also_weighted_by_pension(made):
    rows = [{"Marital status": "married", "pension": 3000}] * 20 + [{"Marital status": "single", "pension": 1000}] * 20
    row = married(made(rows, SPOUSES)).table("married").frame.iloc[0]
    assert (row["proportion"], row["by_amounts"]) == (0.5, 0.75)
