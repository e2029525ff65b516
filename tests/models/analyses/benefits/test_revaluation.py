"""Cases worked by hand, on 1 January 2026, and the scheme whose right answers come from elsewhere."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from models.analyses.bases.assumptions import assumptions
from models.analyses.settings.idle_settings import setting_cautions
from models.engine.valuation.liabilities import value
from models.engine.valuation.revaluation import current_pensions
from models.errors import InputError
from models.files.job_file import open_job
from tests.models.analyses.benefits.making import aged, scheme_of
from tests.models.analyses.benefits.statutory_reference import within

UK_SCHEME = Path(__file__).parents[3] / "data" / "uk-scheme"
# Nobody dies, so a year's cash flow is the pension itself.
IMMORTAL = {"mortality": {"Men": "0.01% PA90M", "Women": "0.01% PA90F"}, "cpi": 0.02}


def left(age, on, **rest):
    return aged(age, "deferred", date_left_service=on, deferred_amounts="at-leaving") | rest


def scheme_with(row, revaluation="statutory", benefits=None, basis=None, **tranche):
    tranches = [{"name": "All", "revaluation": revaluation, "increase": "none"} | tranche]
    return scheme_of([row], {"tranches": tranches} | (benefits or {}), **IMMORTAL | (basis or {}))


def paid(scheme, *years):
    return pytest.approx(value(scheme, scheme.job.headline).cashflows[list(years)].tolist(), rel=2e-5, abs=1e-6)


def said(scheme):
    return " ".join(each.text for each in setting_cautions(scheme))


def test_the_contracted_out_scheme_agrees_member_by_member():
    scheme, right = open_job(UK_SCHEME / "valuation.toml"), pd.read_csv(UK_SCHEME / "expected.csv", dtype={"id": str})
    assert scheme.members.frame["id"].tolist() == right["id"].tolist()
    found = value(scheme, scheme.job.headline).member_values(len(right))
    assert found == pytest.approx(right["liability"].to_numpy(), abs=0.0051)


def test_published_years_are_followed_by_assumed_ones():
    scheme = scheme_with(left(63, "2023-06-30"))
    assert paid(scheme, 1, 2) == [0, 1000 * 1.017 * 1.038 * 1.02**2]
    assert current_pensions(scheme) == pytest.approx(1000 * 1.017 * 1.038)


def test_a_current_amount_keeps_the_room_that_past_years_left_under_the_cap():
    row = left(64, "2023-06-30", deferred_amounts="current")
    assert paid(scheme_with(row, basis={"cpi": 0.08}), 1) == [1080]
    assert paid(scheme_with(row | {"date_left_service": ""}, basis={"cpi": 0.08}), 1) == [1050]


def test_a_gmp_steps_up_at_gmp_age_for_someone_who_retires_before_it():
    scheme = scheme_with(left(60, "1996-01-01", retirement_age=60), "gmp-fixed")
    assert paid(scheme, 0, 4, 5) == [1000 * 1.07**30, 1000 * 1.07**30, 1000 * 1.07**34]
    assert value(scheme, scheme.job.headline).pension == pytest.approx(1000 * 1.07**30)


def test_a_pensioners_gmp_steps_up_to_the_amount_in_the_file():
    scheme = scheme_with(aged(63, at_65=1500), "gmp-fixed", increase="3%", gmp_age_column="at_65")
    assert paid(scheme, 1, 2, 3) == [1030, 1500, 1545]


@pytest.mark.parametrize(("index", "factor"), [("gmp-section-148", 1.048 * 1.08), ("gmp-limited", 1.05**2)])
def test_future_orders_follow_the_earnings_assumed(index, factor):
    """With no date of leaving, April 2026 and April 2027 count. The Order of 2026 is not out on 1 January."""
    scheme = scheme_with(aged(62, "deferred"), index, basis={"national_earnings": 0.08})
    scheme = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=date(2026, 4, 1)))
    assert paid(scheme, 3) == [1000 * factor]


@pytest.mark.parametrize(
    ("benefits", "tranche", "first"),
    [
        ({}, {}, 0.02),
        ({"published_increases": True}, {}, 0.03),
        ({"published_increases": True}, {"known_increases": {2026: 0.01}}, 0.01),
    ],
)
def test_the_next_increase_counts_for_the_part_of_the_year_after_it(benefits, tranche, first):
    rule = {"index": "cpi", "cap": 0.03}
    scheme = scheme_with(aged(70), benefits={"increase_month": 4} | benefits, increase=rule, **tranche)
    assert paid(scheme, 0, 1) == [1000 * (1 + 0.75 * first), 1000 * (1 + first) * 1.015]


def test_a_separate_lump_sum_is_revalued_with_the_pension():
    scheme = scheme_with(left(63, "2020-06-30", lump_sum=3000), "4%")
    assert paid(scheme, 2, 3) == [4000 * 1.04**7, 1000 * 1.04**7]


@pytest.mark.parametrize(
    ("row", "revaluation", "words"),
    [
        (left(60, "2000-01-01"), "cpi", 'row 2 .* the tranche "All" has no rule'),
        (left(70, "1978-04-05"), "gmp-fixed", "row 2 .* before GMPs began"),
        (left(60, "1997-04-06"), "gmp-limited", "row 2 .* ended for leavers on 5 April 1997"),
    ],
)
def test_what_cannot_be_revalued_is_refused_with_its_place(row, revaluation, words):
    with pytest.raises(InputError, match=words):
        scheme_with(row, revaluation)


def test_a_statutory_rule_is_refused_for_increases():
    with pytest.raises(InputError, match="only for revaluation"):
        scheme_with(aged(70), increase="statutory")


@pytest.mark.parametrize(
    ("scheme", "words"),
    [
        (lambda: scheme_with(left(60, "1988-01-01")), "1 member who left from 1986 to 1990"),
        (lambda: scheme_with(aged(60, "deferred"), "gmp-fixed"), "no date of leaving"),
        (lambda: scheme_with(aged(60), "gmp-fixed"), "No step-up at GMP age"),
        (lambda: scheme_with(left(60, "2000-01-01"), basis={"cpi": None}), "has no CPI"),
        (lambda: scheme_with(left(60, "2000-01-01"), "gmp-section-148"), "national earnings"),
    ],
)
def test_a_gap_is_warned_of(scheme, words):
    assert words in said(scheme())


def test_a_valuation_past_the_tables_end_says_so_until_the_year_is_added():
    scheme = scheme_with(left(60, "2020-01-01"))
    assert said(scheme) == ""
    later = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=date(2061, 12, 31)))
    assert "September's inflation" in said(later) and "2061" in said(later)
    added = later.changed(statutory={"september_inflation": dict.fromkeys(range(2026, 2062), 0.01)})
    assert "September's inflation" not in said(added)
    assert "in place of the published 3.8%" in said(scheme.changed(statutory={"september_inflation": {2025: 0.01}}))


@pytest.mark.parametrize(
    ("key", "index", "year"),
    [
        ("september_inflation", "statutory", 2025),
        ("section_148", "gmp-section-148", 2025),
        ("gmp_fixed_rates", "gmp-fixed", 1997),
    ],
)
def test_an_added_rate_is_used(key, index, year):
    scheme = scheme_with(left(60, "2000-01-01"), index)
    added = scheme.changed(statutory={key: {year: 0}})
    assert value(added, added.job.headline).liability < 0.98 * value(scheme, scheme.job.headline).liability


def test_the_statement_gives_each_tranches_rates():
    found = assumptions(open_job(UK_SCHEME / "valuation.toml")).table("tranche_rates").frame
    assert found["increase"].tolist() == pytest.approx([0, 0.02246, within(0.027, 0, 0.025, 0.015), 0.031134], abs=5e-5)
    assert found["revaluation"].tolist()[2:] == pytest.approx([0.025, 0.027])
