"""A few members at a time, from a job file to its results."""

import json
from math import exp, log

import pytest

from models.files.job_file import open_job
from tests.models.analyses.answers import json_of, tables_of

# The last rates of PA(90) for men. At 117 q is 1.
Q115, Q116 = 0.69367002, 0.71237347
V = 1 / 1.05
JOB = """
[scheme]
name = "Worked"
valuation_date = 2025-12-31
members = "members.csv"

[study]
start = 2025-01-01
end = 2025-12-31

[[groups]]
name = "Men"
where = { sex = "M" }
spouse = "Women"

[[groups]]
name = "Women"
spouse = "Men"

[[bases]]
name = "Only"
date = 2025-12-31
discount = 0.05
timing = "annual-advance"
mortality = { Men = "PA90M", Women = "PA90M" }
"""


@pytest.fixture
def scheme(tmp_path):
    def build(*lines, basis=""):
        (tmp_path / "members.csv").write_text("\n".join(lines))
        (tmp_path / "job.toml").write_text(JOB + basis)
        return open_job(tmp_path / "job.toml")

    return build


def values(scheme):
    return {row["id"]: row["liability"] for row in tables_of(scheme)["member_values"]}


def test_a_deferred_member_past_retirement_age_is_valued_as_a_pensioner(scheme):
    rows = [f"{status},M,1910-12-31,{status},100" for status in ("active", "deferred", "pensioner")]
    basis = "increase = 0.03\nrevaluation = 0.1\nsalary_growth = 0.2"
    found = values(scheme("id,sex,date_of_birth,status,pension", *rows, basis=basis))
    expected = 100 * (1 + (1 - Q115) * 1.03 * V + (1 - Q115) * (1 - Q116) * (1.03 * V) ** 2)
    assert list(found.values()) == pytest.approx([expected] * 3)


def test_a_members_own_retirement_age_with_the_growth_for_their_status(scheme):
    rows = [f"{status},M,1910-12-31,{status},100,117" for status in ("active", "deferred")]
    basis = "increase = 0.03\nrevaluation = 0.1\nsalary_growth = 0.2"
    found = values(scheme("id,sex,date_of_birth,status,pension,retirement_age", *rows, basis=basis))
    at_117 = 100 * (1 - Q115) * (1 - Q116) * V**2
    assert found == pytest.approx({"active": at_117 * 1.2**2, "deferred": at_117 * 1.1**2})


def test_spouses(scheme):
    # A member of 117 has one payment and dies within the year. Any spouse then carries on.
    found = values(
        scheme(
            "id,sex,date_of_birth,status,pension,spouse_fraction,spouse_date_of_birth",
            "wife of 116,M,1908-12-31,pensioner,100,,",
            "husband beyond the table,F,1908-12-31,pensioner,100,,",
            "husband of 116,F,1908-12-31,pensioner,100,,1909-12-31",
            "own fraction,M,1908-12-31,pensioner,100,0.25,",
            "dependant,M,1908-12-31,dependant,100,,",
            basis="spouse_fraction = 0.5\nmarried = { M = 0.8, F = 0.6 }\nspouse_age_gap = 1",
        )
    )
    reversion = 100 * (1 - Q116) * V
    assert found == pytest.approx(
        {
            "wife of 116": 100 + 0.5 * 0.8 * reversion,
            "husband beyond the table": 100,
            "husband of 116": 100 + 0.5 * 0.6 * reversion,
            "own fraction": 100 + 0.25 * 0.8 * reversion,
            "dependant": 100,
        }
    )


def test_who_counts_at_the_valuation_date(scheme):
    found = values(
        scheme(
            "id,sex,date_of_birth,pension,start_date,date_of_death,exit_date",
            "died on the day,M,1900-06-30,100,,2025-12-31,",
            "died the day after,M,1900-06-30,100,,2026-01-01,",
            "left on the day,M,1900-06-30,100,,,2025-12-31",
            "left the day after,M,1900-06-30,100,,,2026-01-01",
            "started on the day,M,1900-06-30,100,2025-12-31,,",
            "started the day after,M,1900-06-30,100,2026-01-01,,",
        )
    )
    counted = ("died the day after", "left the day after", "started on the day", "started the day after")
    assert found == dict.fromkeys(counted, 100)


def test_children_are_valued_and_counted_aloud(scheme):
    children = ["F,2015-12-31,dependant,100"] * 7
    result = json.loads(json_of(scheme("sex,date_of_birth,status,pension", *children, "F,2005-12-31,dependant,100")))
    child, *_, aged_20 = (row["liability"] for row in result["tables"]["member_values"])
    step = (1 - 0.001031) * V  # on the table's first rate, at 20
    assert child == pytest.approx(100 * (1 - step**10) / (1 - step) + step**10 * aged_20)
    assert any("7 " in message and "first" in message for message in result["messages"])


def test_experience_covers_only_pensions_in_payment(scheme):
    found, _ = tables_of(
        scheme(
            "sex,date_of_birth,status,pension,date_of_death",
            "M,1910-01-01,pensioner,300,",
            "M,1910-01-01,dependant,100,2025-02-01",
            "M,1910-01-01,deferred,900,2025-06-01",
        )
    )["experience"]
    years, pound_years, force = (365 + 31) / 365.25, (300 * 365 + 100 * 31) / 365.25, -log(1 - Q115)
    expected = {
        "exposure": years,
        "deaths": 1,
        "expected": years * force,
        "ae_lives": 1 / (years * force),
        "deaths_amount": 100,
        "expected_amount": pound_years * force,
        "ae_amounts": 100 / (pound_years * force),
        "multiplier": (1 - exp(-100 / pound_years)) / Q115,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected)


def test_a_group_with_no_deaths_and_one_with_no_members(scheme):
    tables = tables_of(scheme("sex,date_of_birth,pension", "M,1910-01-01,100"))
    keys = ("group", "exposure", "deaths", "ae_lives", "ae_amounts", "multiplier")
    men, women = ([row[key] for key in keys] for row in tables["experience"])
    assert men == ["Men", pytest.approx(365 / 365.25), 0, 0, 0, None]
    assert women == ["Women", 0, 0, None, None, None]
    assert [(row["status"], row["lives"]) for row in tables["liabilities"]] == [("pensioner", 1), ("all", 1)]


def test_a_scheme_with_nobody_left(scheme):
    tables = tables_of(scheme("sex,date_of_birth,pension,date_of_death", "M,1910-01-01,100,2001-01-01"))
    assert [(row["lives"], row["liability"], row["duration"]) for row in tables["liabilities"]] == [(0, 0, None)]
    assert tables["cashflows"] == []
