"""The calculator, against published and hand-worked values."""

import numpy as np
import pytest

from calc.valuation.annuities import annuity
from calc.valuation.timing import TIMINGS
from models.analyses.expectancy.factors import factors
from models.files.job_file import open_job
from models.scheme.library import NO_IMPORTS
from models.scheme.sections.calculator import Calculator, read_ages
from tests.models.analyses.answers import tables_of
from tests.models.analyses.small_scheme import basis, scheme_on

V = 1 / 1.04
ALIVE = np.array([[1.0], [0.8], [0.4], [0.0]])


def table(mortality, ages, **rest):
    given = {"mortality": mortality, "ages": ages, "date": "2020-01-01", "discount": 0.04, "timing": "annual-advance"}
    return factors(Calculator.read(given | rest), NO_IMPORTS).table("factors").frame


# Formulae and Tables for Examinations (2002).
@pytest.mark.parametrize(
    ("name", "annuities", "years"),
    [("PMA92C20", [15.632, 13.666, 11.562, 9.456], 19.832), ("PFA92C20", [16.652, 14.871, 12.934, 10.933], 22.776)],
)
def test_published_annuities_and_expectancy(name, annuities, years):
    found = table(name, [60, 65, 70, 75])
    assert found["annuity"].tolist() == pytest.approx(annuities, abs=5e-4)
    assert found["life_expectancy"][1] == pytest.approx(years, abs=5e-4)


def test_the_published_joint_life_annuity_and_those_that_follow_from_it():
    row = table("PMA92C20", 65, second_life="PFA92C20", younger_by=3).iloc[0]
    assert (row["second_age"], row["joint"]) == pytest.approx((62, 12.427), abs=5e-4)
    assert row["reversionary"] == pytest.approx(row["second_annuity"] - 12.427, abs=5e-4)
    assert row["last_survivor"] == pytest.approx(13.666 + row["second_annuity"] - 12.427, abs=1e-3)


def test_up94_with_scale_aa_to_2005():
    mortality = {"table": "UP-94 M", "improvement": {"model": "table", "name": "Scale AA"}}
    assert table(mortality, 70, date="2005-01-01")["q"][0] == pytest.approx(0.0216, abs=5e-5)


@pytest.mark.parametrize(("sex", "right"), [("M", 13.319), ("F", 14.186)])
def test_pri_2012_with_mp_2020(sex, right):
    mortality = {"table": f"Pri-2012 {sex}", "improvement": {"model": "table", "name": "MP-2020"}}
    assert table(mortality, 65, timing="monthly-advance")["annuity"][0] == pytest.approx(right, abs=5e-4)


@pytest.mark.parametrize(
    ("timing", "terms", "right"),
    [
        ("annual-advance", {"increase": 0.1}, 1 + 0.8 * 1.1 * V + 0.4 * 1.21 * V**2),
        ("annual-advance", {"guarantee": 2}, 1 + V + 0.4 * V**2),
        ("annual-arrears", {"guarantee": 1}, V + 0.4 * V**2),
        ("annual-advance", {"guarantee": 10}, (1 - V**10) / (1 - V)),
        ("monthly-advance", {"guarantee": 10}, (1 - V**10) / (12 * (1 - V ** (1 / 12)))),
        ("annual-advance", {"wait": 12, "revaluation": 0.2, "increase": 0.1}, 1.2 * (0.8 * V + 0.4 * 1.1 * V**2)),
        ("annual-advance", {"wait": 12, "guarantee": 3}, 0.8 * (V + V**2 + V**3)),
        ("monthly-arrears", {"wait": 18, "guarantee": 2}, 0.6 * sum(V ** (m / 12) for m in range(19, 43)) / 12),
        ("annual-advance", {"wait": 120, "guarantee": 5}, 0),
    ],
)
def test_annuities_worked_by_hand(timing, terms, right):
    assert annuity(ALIVE, 0.04, TIMINGS[timing], **terms) == pytest.approx([right])


@pytest.mark.parametrize("timing", TIMINGS)
def test_factors_give_the_liabilities_of_a_valuation(tmp_path, timing):
    (tmp_path / "m.csv").write_text(
        "id,sex,date_of_birth,status,pension\nd,F,1975-01-01,deferred,1\np,M,1956-01-01,pensioner,1\n"
    )
    (tmp_path / "job.toml").write_text(f"""
        scheme = {{ name = "Two", valuation_date = 2026-01-01, members = "m.csv" }}
        groups = [{{ name = "All", spouse = "All" }}]
        [[bases]]
        name = "Only"
        date = 2026-01-01
        discount = 0.05
        increase = 0.03
        revaluation = 0.02
        retirement_age = 62.5
        spouse_fraction = 0.5
        married = {{ M = 1 }}
        timing = "{timing}"
        mortality = {{ All = "S1PMA, EW_2022 [1.5%]" }}
        [calculator]
        ages = [51, 70]
        increase = 0.03
        revaluation = 0.02
        deferred_to = 62.5
        timing = "{timing}"
        second_life = "S1PMA, EW_2022 [1.5%]"
        younger_by = 3
    """)
    tables = tables_of(open_job(tmp_path / "job.toml"))
    (at_51, at_70), (deferred, pensioner) = tables["factors"], tables["member_values"]
    assert at_51["deferred"] == pytest.approx(deferred["liability"])
    assert at_70["annuity"] + 0.5 * at_70["reversionary"] == pytest.approx(pensioner["liability"])


def test_the_year_of_use_is_the_default_date_in_a_job():
    text = "PMA92{0; 1; 92}, U, 2021"
    found = tables_of(scheme_on(basis("A", "S1PMA"), calculator={"mortality": text, "ages": 65}))["factors"][0]
    assert found["q"] == pytest.approx(table(text, 65, date="2021-01-01")["q"][0])
    assert found["q"] > table(text, 65, date="2026-01-01")["q"][0]


def test_ages_and_ranges():
    assert read_ages("55-57, 62.5,70 to 71") == [55, 56, 57, 62.5, 70, 71]
