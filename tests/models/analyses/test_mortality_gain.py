from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from calc.dates import ONE_DAY
from models.analyses.gains.mortality_gain import mortality_gain
from models.analyses.gains.typed_gain import typed_gain
from models.engine.experience.study import group_experience
from models.engine.valuation.liabilities import value
from models.scheme.members import SEXES, STATUSES, Members
from tests.models.analyses.small_scheme import SPOUSES, basis, flat, scheme_on

STUDY = {"start": date(2023, 1, 1), "end": date(2025, 12, 31)}
ON, START = date(2026, 1, 1), np.datetime64("2023-01-01")


def members_of(born, died, sex="M", status="pensioner", pension=1000.0, **more):
    dates = {"date_of_birth": born, "date_of_death": died} | {key: more.pop(key) for key in list(more) if "date" in key}
    frame = pd.DataFrame({key: np.array(held, "datetime64[s]") for key, held in dates.items()})
    frame = frame.assign(id=frame.index.astype(str), sex=sex, status=status, pension=pension, **more)
    return Members(frame.astype({"sex": pd.CategoricalDtype(SEXES), "status": pd.CategoricalDtype(STATUSES)}))


def scheme_of(members, study=STUDY, benefits=None, **terms):
    chosen = basis("B", flat("S1PMA", 0.01), flat("S1PFA", 0.01), **SPOUSES | terms)
    scheme = replace(scheme_on(chosen, study=study), members=members)
    return scheme.changed(benefits=benefits) if benefits else scheme


def totals(scheme):
    return mortality_gain(scheme).table("mortality_gain").frame.sum(numeric_only=True)


def simulated(lives, seed, heavier=1.0):
    """Deaths drawn day by day from the basis, each life on its own cohort's rates."""
    random = np.random.default_rng(seed)
    born = START - random.integers(60 * 365, 92 * 365, lives) * ONE_DAY
    sex, died = random.integers(0, 2, lives), np.full(lives, np.datetime64("NaT", "D"))
    scheme = scheme_of(members_of(born[:1], died[:1]))
    for day in range(0, 1096, 8):
        ages = np.floor(age := (START + (day + 4) * ONE_DAY - born).astype(int) / 365.25).astype(int)
        times = 2023 + day / 365.25 - (age - ages)
        men, women = (scheme.mortality(scheme.job.headline, name).q(ages, times) for name in ("Men", "Women"))
        dies = np.isnat(died) & (random.random(lives) > (1 - np.where(sex, women, men)) ** (heavier * 8 / 365.25))
        died[dies] = START + (day + random.integers(0, 8, dies.sum())) * ONE_DAY
    status = np.where(random.random(lives) < 0.2, "dependant", "pensioner")
    return members_of(born, died, np.array(SEXES)[sex], status, random.lognormal(8, 0.6, lives))


def test_typed_figures_give_the_published_gains():
    keys = [f"{side}_{key}" for side in ("actual", "expected") for key in ("pension", "annuity", "reversion", "spouse")]
    table = [
        (0.9, 579.0, 8.34, 3.51, 10.78, 625.8, 9.17, 3.82, 11.74),
        (0.6, 80.5, 10.2, 1.13, 7.84, 53.0, 9.27, 0.97, 7.07),
        (0, 5.0, 4.5, 0, 0, 4.9, 7.53, 0, 0),
        (0, 196.0, 8.25, 0, 0, 166.0, 6.95, 0, 0),
    ]
    lines = [{"name": "L", "spouse_fraction": 0.7, **dict(zip(["married", *keys], row, strict=True))} for row in table]
    result = typed_gain(scheme_on(basis("B", flat("S1PMA", 0)), mortality_gain={"lines": lines}))
    assert list(result.table("typed_mortality_gain").frame.gain[:4]) == pytest.approx(
        [-439.1, 238.7, -14.4, 463.3], abs=0.05
    )
    assert not result.notes


def test_one_death_by_hand():
    scheme = scheme_of(members_of(["1945-01-01"], ["2025-01-01"]), timing="annual-advance", increase=0.02)
    man, wife = (scheme.mortality(scheme.job.headline, name) for name in ("Men", "Women"))
    his, hers, strain = 1.0, 1.0, 0.0
    for k in range(50):
        strain += 1000 * (1.02 / 1.04) ** k * (his + 0.5 * 0.8 * ((1 - his) * hers - hers))
        his *= 1 - man.q(np.array([80 + k]), 2025.0 + k)[0]
        hers *= 1 - wife.q(np.array([77 + k]), 2025.0 + k)[0]
    assert totals(scheme).released == pytest.approx(strain * 1.04, rel=2e-4)


def test_releases_agree_with_valuing_each_death_on_its_own_date():
    random, lives = np.random.default_rng(1), 60
    born, died = START - random.integers(60 * 365, 68 * 365, lives), START + random.integers(0, 1096, lives)
    more = {
        "spouse_date_of_birth": np.where(random.random(lives) < 0.5, born + random.integers(-999, 3000, lives), None),
        "spouse_fraction": random.choice([np.nan, 0.66], lives),
        "gmp": random.uniform(0, 400, lives),
        "bridge": random.uniform(0, 200, lives),
    }
    members = members_of(born, died, random.choice(SEXES, lives), **more)
    tranches = [
        {"name": "GMP", "column": "gmp", "increase": "none"},
        {"name": "Bridge", "column": "bridge", "ends_at_age": 66},
        {"name": "Rest", "increase": "3%"},
    ]
    scheme, total = scheme_of(members, benefits={"tranches": tranches, "death_grant": 500}), 0.0
    for place, day in enumerate(died.tolist()):
        row = members.frame.iloc[[place]].drop(columns="date_of_death")
        then = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=day))
        is_man, own = row.sex.iloc[0] == "M", row.iloc[0]
        assumed = own.date_of_birth + pd.Timedelta(days=1096 if is_man else -1096)
        spouse = row.assign(
            sex=pd.Categorical(["F" if is_man else "M"], SEXES),
            status=pd.Categorical(["dependant"], STATUSES),
            date_of_birth=row.spouse_date_of_birth.fillna(assumed),
            pension=own.pension - own.bridge,
            bridge=0.0,
        )
        before, after = (value(replace(then, members=Members(f)), then.job.headline).liability for f in (row, spouse))
        share = np.nan_to_num(own.spouse_fraction, nan=0.5) * (0.8 if is_man else 0.7)
        total += (before - share * after - 500) * 1.04 ** ((ON - day).days / 365.25)
    assert totals(scheme).released == pytest.approx(total, rel=0.002)


def test_a_guarantee_is_not_released():
    members = members_of(["1959-01-01"], ["2025-01-01"], start_date=["2022-01-01"])
    terms = {"timing": "annual-advance", "spouse_fraction": 0}
    plain, guaranteed = (scheme_of(members, benefits={"guarantee_years": years}, **terms) for years in (0, 5))
    q = plain.mortality(plain.job.headline, "Men").q(np.array([66]), 2025.0)
    two_payments = 1000 * (1 + (1 - q[0]) / 1.04)
    assert totals(plain).released - totals(guaranteed).released == pytest.approx(two_payments * 1.04, rel=1e-3)


@pytest.mark.parametrize("heavier", [1.0, 1.25])
def test_a_simulated_scheme_gains_only_by_the_extra_deaths(heavier):
    scheme = scheme_of(simulated(60_000, 2, heavier))
    result, found = mortality_gain(scheme), totals(scheme)
    chance = result.figures[2].value
    assert chance < 0.035 * found.expected_release
    assert found.life_by_life == pytest.approx((heavier - 1) * found.expected_release, abs=1.3 * chance)
    assert found.expected == pytest.approx(sum(group.comparison.expected for group in group_experience(scheme)))
    steps = result.table("mortality_gain_difference").frame.iloc[-1]
    assert steps.summary + steps.ages + steps.benefits + steps.interest == pytest.approx(found.life_by_life)


def test_restating_takes_the_living_back_to_the_pensions_of_the_time():
    members = members_of(["1945-01-01"], [None])
    study = {"start": date(2024, 5, 1), "end": date(2024, 12, 31)}
    restated = study | {"restate_to": ON, "increases": {2025: 0.1}}
    as_now, as_then = (totals(scheme_of(members, each)).expected_release for each in (study, restated))
    assert as_then == pytest.approx(as_now / 1.1)


def test_no_pensioners_no_gain():
    found = totals(scheme_of(members_of(["1980-01-01"], [None], status="deferred")))
    assert (found.summary, found.life_by_life) == (0, 0)
