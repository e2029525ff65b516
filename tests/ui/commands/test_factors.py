from datetime import date

import numpy as np
import pytest

from calc.mortality.tables import BaseTable
from models.files import user_library
from models.scheme.library import ImportedTable


def test_a_published_life_expectancy(lifebasis):
    done = lifebasis("factors", "PA90(m-2)", "--ages", "65", "--date", "2025-12-31", "--discount", "4%")
    assert done.status == 0
    assert "15.916" in done.out


def test_factors_worked_by_hand(lifebasis):
    options = ["--ages", "116,117", "--discount", "0.04", "--timing", "annual-advance", "--json", "-"]
    at_116, at_117 = lifebasis("factors", "50% PA90M", *options).tables["factors"]
    q = 0.5 * 0.71237347  # the table's last rate but one
    years = {"life_expectancy": 1.5 - q, "period_life_expectancy": 1.5 - q}
    assert at_116 == pytest.approx({"age": 116, "q": q, **years, "annuity": 1 + (1 - q) / 1.04})
    assert at_117 == {"age": 117, "q": 1, "life_expectancy": 0.5, "period_life_expectancy": 0.5, "annuity": 1}


def rows(lifebasis, mortality, *options):
    return lifebasis("factors", mortality, "--discount", "4%", "--json", "-", *options).tables["factors"]


def test_every_kind_of_annuity(lifebasis):
    options = "--ages 65 --timing annual-advance --second-life PFA92C20 --younger-by 3 --deferred-to 70 --guarantee 5"
    (row,) = rows(lifebasis, "PMA92C20", *options.split())
    assert row["joint"] == pytest.approx(12.427, abs=5e-4)
    assert row["guaranteed"] == pytest.approx(sum(1.04**-k for k in range(5)) + row["deferred"])


def test_the_year_of_use_is_the_default_date(lifebasis):
    text = "PMA92{0; 1; 92}, U, 2021"
    assert rows(lifebasis, text) == rows(lifebasis, text, "--date", "2021-01-01")
    assert rows(lifebasis, text) != rows(lifebasis, text, "--date", "2022-01-01")


def test_a_table_in_the_users_library(lifebasis):
    user_library.add(ImportedTable("Mine", "typed", date(2020, 1, 1), BaseTable(65, np.array([0.25, 1.0]))))
    assert rows(lifebasis, "Mine", "--ages", "65")[0]["life_expectancy"] == 1.25


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--ages 70-60", "--ages"),
        ("--guarantee 2.5", "--guarantee"),
        ("--second-life S3PFA", "--second-life: S3PFA is licensed"),
        ("--second-life S1PFA --younger-by 61", "--younger-by"),
        ("--revaluation 2%", "--deferred-to"),
    ],
)
def test_a_refusal_names_the_option(lifebasis, options, words):
    lifebasis("factors", "S1PMA", "--discount", "4%", *options.split()).assert_refused(words)
