import random
from datetime import timedelta

import numpy as np
import pytest

from models.engine.valuation.liabilities import value
from models.files.job_file import open_job, save_job
from models.files.project import open_project, save_project
from tests.models.analyses.benefits.making import ON, scheme_of
from tests.models.analyses.benefits.reference import TIMINGS, Life

AGES = {"active": (25, 68), "deferred": (30, 68), "pensioner": (52, 95), "dependant": (5, 75)}
RULES = ["basis", "none", "3%", "rpi", {"index": "rpi", "floor": 0.03, "cap": 0.05}, {"index": "cpi", "cap": 0.025}]


def random_scheme(seed, everything=False):
    dice = random.Random(seed)

    def some(**settings):
        return {key: held for key, held in settings.items() if everything or dice.random() < 0.65}

    def ago(years):
        return (ON - timedelta(days=int(365.25 * years))).isoformat()

    def member(status, section):
        age = dice.uniform(*AGES[status])
        row = {"sex": dice.choice("MF"), "date_of_birth": ago(age), "status": status, "section": section}
        row |= {"gmp": dice.choice([0, 400]), "bridge": dice.choice([0, 700]), "pot": dice.randrange(90_000)}
        rest = dice.choice([0, 3000, 8000]) if status == "active" else 5000
        row |= {"pension": row["gmp"] + row["bridge"] + rest, "wed": dice.choice(["married", "single", ""])}
        if not status.startswith(("pens", "dep")):
            row |= {"salary": dice.randrange(20_000, 70_000), "date_joined": ago(dice.uniform(0, age - 18))}
        if status == "pensioner":
            row |= some(start_date=ago(dice.uniform(0, 7)))
        own = {"retirement_age": 62.5, "spouse_fraction": 0.6, "spouse_date_of_birth": ago(dice.uniform(30, 80))}
        return row | {key: held for key, held in own.items() if dice.random() < 0.3}

    def rules():
        return {"increase": dice.choice(RULES), "revaluation": dice.choice(RULES)}

    def design(name, kind, rate, **rest):
        return {"name": name, "where": {"section": name}, "design": kind, "accrual_rate": rate, **rest}

    rows = [member("active", section) for section in "ABCDE"] + [member("deferred", section) for section in "ACD"]
    rows += [member(status, "A") for status in ("pensioner", "dependant") * 3]
    tranches = [
        {"name": "GMP", "column": "gmp", **rules(), **some(retirement_age=60, commutable=False, before_1997=True)},
        {"name": "Rest", **rules()},
        {"name": "Bridge", "column": "bridge", "ends_at_age": 67, **rules()},
    ]
    designs = [
        design("A", "final-salary", 1 / 60, **some(averaging_years=3, use_supplied_pension=True)),
        design("B", "career-average", 1 / 49, growth=dice.choice(RULES)),
        design("C", "cash-balance", 0.2, growth=dice.choice(RULES), **some(column="pot")),
        design("D", "money-purchase", 0.1, column="pot", annuity_factor=20, **some(future_contributions=True)),
    ]
    benefits = some(tranches=tranches, guarantee_years=5, children_until=23, commuted=0.25, early_reduction=0.04)
    benefits |= some(late_increase=0.06, death_before_retirement=5, death_grant=2000, married_column="wed")
    benefits |= some(share_under_pension_age=0.9, death_in_service=3)
    benefits |= {"designs": designs, "commutation_factors": {55: 22, 70: 14}}
    decrements = some(withdrawal={20: 0.15, 60: 0.01}, ill_health={30: 0, 65: 0.03}, salary_scale={20: 0.03, 55: 0.002})
    decrements |= some(death_in_service={20: 0.001, 65: 0.008}, mortality_before_retirement={"M": "PMA92"})
    decrements |= some(ill_health_mortality={sex: {"table": "PA90M", "rating": 5} for sex in "MF"})
    basis = some(rpi=0.032, cpi=0.027, rpi_curve={1: 0.06, 5: 0.04, 20: 0.025}, cpi_curve={1: 0.01, 30: 0.03})
    basis |= some(yield_curve={1: 0.03, 10: 0.045, 30: 0.04}, curve_margin=0.005, pre_retirement_discount=0.065)
    basis |= some(retire_at=dice.choice([58, 63, 66]), expenses=0.02, fixed_expenses=5000, expenses_per_member=100)
    if "rpi" in basis and "cpi" not in basis:
        basis |= {"cpi_wedge": 0.009, "cpi_wedge_changes": "2030-02-01", "later_cpi_wedge": 0.001}
    basis |= some(kind="funding", source="Invented")
    basis |= {"increase": 0.02, "revaluation": 0.024, "salary_growth": 0.037, "spouse_fraction": 0.5}
    basis |= {"married": {"M": 0.8, "F": 0.7, **some(M_by_age={30: 0.5, 70: 0.9}, F_by_age={40: 0.8, 90: 0.2})}}
    basis |= {"timing": list(TIMINGS)[seed % 5], "actives_leave": seed % 6 == 5, "decrements": decrements}
    basis["mortality"] = {"Men": {"table": "S1PMA", "improvement": {"model": "flat", "rate": 0.015}}, "Women": "S1PFA"}
    rows += [member("pensioner", section) | {"start_date": ago(-dice.uniform(0.01, 1.5))} for section in "AD"]
    for row in rows:
        own = {"retirement_date": ago(dice.uniform(-15, 3)), "spouse_pension": dice.choice([0, 2500, 6000])}
        row |= {key: held for key, held in own.items() if dice.random() < 0.3}
    return rows, scheme_of(rows, benefits, **basis)


@pytest.mark.parametrize(("seed", "next_year"), [*((seed, False) for seed in range(8)), (2, True), (8, True)])
def test_the_engine_agrees_with_a_life_by_life_reference(seed, next_year):
    rows, scheme = random_scheme(seed)
    basis, lives = scheme.job.headline, [Life(row, scheme, next_year) for row in rows]
    found, values = value(scheme, basis, next_year=next_year), [life.value for life in lives]
    assert np.nan_to_num(found.member_values(len(rows))) == pytest.approx(values, rel=1e-9)
    expenses = basis.expenses * sum(values) + basis.fixed_expenses + basis.expenses_per_member * len(rows)
    assert found.liability == pytest.approx(sum(values) + expenses * (not next_year), rel=1e-9)
    flows = np.sum([life.cashflows for life in lives], axis=0)
    assert np.pad(found.cashflows, (0, len(flows) - len(found.cashflows))) == pytest.approx(flows, rel=1e-9, abs=1e-6)


def test_every_setting_survives_a_job_file_and_a_project(tmp_path):
    _, scheme = random_scheme(5, everything=True)
    own = scheme.job.headline.changed(name="Own", benefits=scheme.job.benefits.changed(guarantee_years=10))
    scheme = scheme.changed(bases=[*scheme.job.bases, own])
    save_job(scheme, tmp_path / "job.toml")
    save_project(scheme, tmp_path / "saved.lifebasis")
    for again in (open_job(tmp_path / "job.toml"), open_project(tmp_path / "saved.lifebasis")):
        assert (again.job.bases, again.job.benefits) == (scheme.job.bases, scheme.job.benefits)
        assert value(again, own).liability == pytest.approx(value(scheme, own).liability, rel=1e-12)


def contracted_out_scheme(seed):
    dice = random.Random(seed)

    def some(**settings):
        return {key: held for key, held in settings.items() if dice.random() < 0.6}

    def ago(years):
        return (ON - timedelta(days=int(365.25 * years))).isoformat()

    def member(status, youngest, oldest):
        age, left = dice.uniform(youngest, oldest), 0
        row = {"sex": dice.choice("MF"), "date_of_birth": ago(age), "status": status, "section": "A"}
        if status == "deferred":
            row |= {"date_left_service": ago(left := dice.uniform(0.1, min(age - 20, 46)))}
            row |= {"deferred_amounts": dice.choice(["at-leaving", "at-leaving", "current"])}
        row |= {"early": 300 * (left > 29), "gmp": 500, "late": dice.choice([0, 900]), "frozen": 200, "at_65": 1200}
        row |= {"pension": 5000, "retirement_age": dice.choice([55, 60, 62.5, 65])}
        return row | some(lump_sum=9000, spouse_pension=3000)

    rows = [member("deferred", 30, 72) for _ in range(9)] + [member("active", 40, 64) for _ in range(2)]
    rows += [member("pensioner", 55, 64), member("pensioner", 55, 90), member("dependant", 50, 90)]
    rows += [member("pensioner", 55, 60) | {"start_date": ago(-0.4)}]
    gmp = {"revaluation": dice.choice(["gmp-fixed", "gmp-fixed", "gmp-section-148"]), "commutable": False}
    tranches = [
        {"name": "Early", "column": "early", "increase": "none", "revaluation": "gmp-limited"},
        {"name": "GMP", "column": "gmp", "increase": {"index": "cpi", "floor": 0, "cap": 0.03}, **gmp}
        | some(gmp_age_column="at_65"),
        {"name": "Late", "column": "late", "increase": dice.choice(RULES)}
        | {"revaluation": {"index": "statutory", "cap": 0.025}},
        {"name": "Frozen", "column": "frozen", "revaluation": dice.choice(["none", "3%"]), **some(retirement_age=60)},
        {"name": "Rest", "increase": dice.choice(RULES), "revaluation": "statutory"}
        | some(known_increases={2026: 0.045}),
    ]
    benefits = some(increase_month=dice.choice([1, 4, 10]), published_increases=True, guarantee_years=5)
    benefits |= some(commuted=0.2, early_reduction=0.04, death_before_retirement=5)
    benefits |= {"tranches": tranches, "commutation_factors": {65: 18}}
    basis = {"rpi": 0.032, "cpi": dice.choice([0.02, 0.027, 0.06]), "salary_growth": 0.037, "increase": 0.02}
    basis |= some(inflation_volatility=0.015, national_earnings=0.055, cpi_curve={1: 0.01, 30: 0.03})
    basis |= some(pre_retirement_discount=0.065, decrements={"withdrawal": {20: 0.1}, "ill_health": {20: 0.02}})
    basis |= {"spouse_fraction": 0.5, "married": {"M": 0.8, "F": 0.7}, "actives_leave": seed % 3 == 2}
    basis |= {"timing": list(TIMINGS)[seed % 5], "retire_at": 61 if seed % 4 == 3 else None}
    return rows, scheme_of(rows, benefits, **basis)


@pytest.mark.parametrize("seed", range(6))
def test_it_agrees_on_revaluation_from_leaving_and_the_date_of_increases(seed):
    rows, scheme = contracted_out_scheme(seed)
    found, lives = value(scheme, scheme.job.headline), [Life(row, scheme) for row in rows]
    assert found.member_values(len(rows)) == pytest.approx([life.value for life in lives], rel=1e-9)
    flows = np.sum([life.cashflows for life in lives], axis=0)
    assert np.pad(found.cashflows, (0, len(flows) - len(found.cashflows))) == pytest.approx(flows, rel=1e-9, abs=1e-6)
