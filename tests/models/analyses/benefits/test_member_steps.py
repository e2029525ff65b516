import random
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest

from calc.valuation.one_life import growth_to_retirement, one_of
from models.analyses.bases.benefit_rules import benefit_rules
from models.analyses.valuation.member_build_up import member_build_up
from models.engine.valuation.liabilities import value
from models.engine.valuation.revaluation import current_pensions
from models.files.job_file import open_job
from tests.models.analyses.benefits.making import ON, scheme_of

UK = Path(__file__).parents[3] / "data" / "uk-scheme"


def random_scheme(seed):
    dice = random.Random(seed)

    def ago(years):
        return (ON - timedelta(days=int(365.25 * years))).isoformat()

    def member(status):
        age = dice.uniform(56, 68)
        row = {"sex": dice.choice("MF"), "date_of_birth": ago(age), "status": status, "pension": 3000, "gmp": 400}
        row |= {"frozen": 200, "later": 900, "retirement_age": dice.choice([60, 62.5, 65])}
        if status != "active":
            row["date_left_service"] = ago(dice.uniform(30, age - 18))
        if status == "deferred":
            row |= {"lump_sum": 5000, "deferred_amounts": dice.choice(["current", "at-leaving", "at-leaving"])}
        return row

    gmp = {"revaluation": ("gmp-fixed", "gmp-section-148", "gmp-limited")[seed % 3], "gmp_age_column": "later"}
    tranches = [
        {"name": "GMP", "column": "gmp", "increase": "cpi", "commutable": False, **gmp},
        {"name": "Frozen", "column": "frozen", "revaluation": "3%"},
        {"name": "Rest", "increase": "rpi", "revaluation": {"index": "statutory", "cap": dice.choice([0.025, 0.05])}},
    ]
    benefits = {"tranches": tranches, "increase_month": 4, "commuted": 0.2, "commutation_factors": {60: 18}}
    rows = [member(status) for status in ["deferred"] * 7 + ["pensioner", "pensioner", "active"]]
    return scheme_of(rows, benefits, rpi=0.03, cpi_curve={1: 0.04, 20: 0.02}, actives_leave=seed == 1)


@pytest.mark.parametrize("seed", range(3))
def test_the_steps_end_at_what_is_valued(seed):
    scheme, step_ups = random_scheme(seed), 0
    parts = value(scheme, scheme.job.headline).parts
    built = [
        {each.title: each.frame for each in member_build_up(scheme, id).blocks} for id in scheme.members.frame["id"]
    ]
    for part, terms in parts:
        for place, position in enumerate(part.positions):
            life, tables = one_of(part.lives, place), built[position]
            steps = tables[f"{part.tranche.name}, step by step"].set_index("step")["amount"]
            valued = life.pension[0] * growth_to_retirement(life, terms)
            if part.is_step_up:
                step_ups += valued > 0
                assert steps["Step-up"] == pytest.approx(valued) if valued else "Step-up" not in steps
                continue
            assert steps.iloc[0] == pytest.approx({"GMP": 400, "Frozen": 200, "Rest": 2400}[part.tranche.name])
            last = "Valued in the first year" if part.starting_ages is None else "At retirement"
            assert steps[last] == pytest.approx(valued, rel=1e-11)
            wait, yearly = life.wait_months[0] / 12, tables[f"{part.tranche.name}, year by year"]["amount"]
            since = terms.increase.at(np.ceil(wait)) / terms.increase.at(wait)
            assert yearly[int(np.ceil(wait))] == pytest.approx(steps[last] * since)
    assert step_ups


def test_a_fixed_rate_gmp_by_hand():
    """He left in 1990/91 and is 65 in 2027/28, so has 36 revaluations at 7.5%."""
    steps = member_build_up(open_job(UK / "valuation.toml"), "0001").table("member_steps_1").frame.set_index("step")
    assert steps["amount"]["At retirement"] == pytest.approx(80.25 * 1.075**36)
    assert steps["working"]["Fixed-rate revaluation"].startswith("36 tax years at 7.5%, for leaving in 1990/91")


def test_a_step_up_is_no_pension_today():
    scheme = random_scheme(0)
    assert benefit_rules(scheme).table("benefit_amounts").frame["pension"].sum() == pytest.approx(
        current_pensions(scheme).sum()
    )
