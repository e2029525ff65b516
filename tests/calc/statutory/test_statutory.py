"""The tables against the Orders themselves, and the edges of each rule. docs/checks.md has the worked examples."""

from datetime import date

import numpy as np
import pytest

from calc.dates import day_at_age, exact_age
from calc.statutory.gmp import Gmp, tax_year
from calc.statutory.orders import statutory_factor
from calc.valuation.indices import Index
from models.scheme.sections.statutory import Statutory
from models.scheme.statutory_tables import shipped_tables, statutory_tables
from tests.docs.statutory_checks import days, gmp_of, orders, published, table


def test_all_the_published_revaluation_figures_are_checked():
    assert len([*orders()]) == 152


def test_the_section_148_rates_give_every_entry_in_the_orders_since_2002():
    rows = [row for row in published("section148_orders_published") if row["order_year"] != "1991"]
    year, left = (np.array([int(row[key][:4]) for row in rows]) for key in ("order_year", "tax_year"))
    printed = [float(row["cumulative_increase"]) for row in rows]
    assert len(rows) == 189
    assert 100 * (table("section_148").growth(left + 1, year - left) - 1) == pytest.approx(printed, abs=0.0500001)


def test_each_gmp_increase_order_is_septembers_inflation_between_nil_and_three_per_cent():
    september = shipped_tables().september_inflation
    for row in published("gmp_increase_orders"):
        rate = september[int(row["effective_from"][:4]) - 1]
        assert 100 * min(0.03, max(0, rate)) == pytest.approx(float(row["rate"]))


@pytest.mark.parametrize(
    ("left", "to", "factor"),
    [
        ("1985-12-31", "2020-01-01", 1),
        ("2022-06-01", "2023-05-31", 1),
        ("2022-06-01", "2023-06-01", 1.05),  # 10.1% in September 2022
        ("2020-06-01", "2023-06-01", 1.005 * 1.031 * 1.101),  # two low years leave room for it
    ],
)
def test_statutory_revaluation(left, to, factor):
    assert statutory_factor(days(left), days(to), table("september_inflation"), 0.05) == pytest.approx(factor)


def test_a_tax_year_opens_on_6_april_in_leap_years_too():
    assert tax_year(np.array(["2023-04-05", "2023-04-06", "2024-04-05", "2024-04-06"], "M8[D]")).tolist() == [
        *(2022, 2023, 2023, 2024)
    ]


@pytest.mark.parametrize(
    ("left", "rate"), [("1978-04-06", 8.5), ("1988-04-05", 8.5), ("1988-04-06", 7.5), ("2022-04-05", 3.5)]
)
def test_the_fixed_rate_is_that_for_the_day_of_leaving(left, rate):
    assert 100 * table("gmp_fixed_rates").rate(gmp_of(left).year_left) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("to", "factor"),
    [("2019-01-01", 1), ("2020-02-18", 1), ("2020-02-19", 1.01), ("2022-01-01", 1.017 * 1.005 * (1 + 104 / 700))],
)
def test_a_late_gmp(to, factor):
    """GMP age is on 1 January 2020, and the two increases after it were 1.7% and 0.5%."""
    rises = type(table("section_148")).of({2020: 0.017, 2021: 0.005}, Index.of(0.5), 2026, 0)
    assert Gmp(days("1990-01-01"), days("2020-01-01")).late(days(to), rises) == pytest.approx(factor)


def test_the_day_at_an_exact_age_is_the_day_that_gave_it():
    random = np.random.default_rng(1)
    born = np.datetime64("1960-02-25") + random.integers(0, 3000, 2000).astype("m8[D]")
    day = born + random.integers(0, 30_000, 2000).astype("m8[D]")
    assert (day_at_age(born, exact_age(born, day)) == day).all()


def test_a_rate_is_known_once_it_is_published_and_missing_until_it_is_added():
    tables = shipped_tables()
    last = max(tables.september_inflation)
    assert [last in tables.septembers_known(date(last, 10, day)) for day in (30, 31)] == [False, True]
    assert [tables.septembers_missing(date(last + 1, 10, day)) for day in (30, 31)] == [[], [last + 1]]
    added = statutory_tables(Statutory(september_inflation={last + 1: 0.03}, gmp_fixed_rates={2027: 0.02}))
    assert added.septembers_missing(date(last + 1, 12, 31)) == []
    assert [added.gmp_fixed_rates[year] for year in (2026, 2027, 2031)] == [0.0325, 0.02, 0.02]
