"""Life expectancy through time, against sums done longhand."""

import pytest

from models.analyses.expectancy.expectancy_against_population import against_population
from models.analyses.expectancy.expectancy_by_year import by_year
from models.scheme.mortality.rates import find_table
from tests.models.analyses.answers import tables_of
from tests.models.analyses.small_scheme import basis, expectancy_by_hand, flat, scheme_on

IMPROVING = flat("Pri-2012 M", 0.02)


def by_hand(year, age=65, *, period=False):
    table = find_table("Pri-2012 M").rates

    def q(x, k):
        return 1 if x >= table.last_age else table.rates[x - table.first_age] * 0.98 ** (year - 2012 + k * (not period))

    return expectancy_by_hand(q, age)


def test_each_basis_at_its_own_date_and_at_todays():
    scheme = scheme_on(basis("New", "PA90(m-2)"), basis("Old", IMPROVING, year=2014))
    old, _, new, _ = tables_of(scheme)["expectancy_by_valuation"]
    found = [old[key] for key in ("at_own_date", "at_valuation_date", "in_20_years")]
    assert found == pytest.approx([by_hand(2014), by_hand(2026), by_hand(2046)])
    assert new["at_own_date"] == pytest.approx(15.916, abs=5e-4)


def test_cohort_and_period_by_year_at_any_age():
    scheme = scheme_on(basis("A", IMPROVING), progression={"age": 80, "first_year": 2000, "last_year": 2002})
    rows = [row for row in tables_of(scheme)["expectancy_by_year"] if row["group"] == "Men"]
    assert [row["cohort"] for row in rows] == pytest.approx([by_hand(year, 80) for year in (2000, 2001, 2002)])
    assert rows[2]["period"] == pytest.approx(by_hand(2002, 80, period=True))


def test_old_and_new_side_by_side():
    men = tables_of(scheme_on(basis("Old", "PA90(m-2)"), basis("New", IMPROVING)))["expectancy_old_and_new"][0]
    assert [men["old_now_45"], men["change_now_45"]] == pytest.approx([15.916, by_hand(2046) - 15.916], abs=5e-4)


def test_each_group_meets_the_population_of_its_own_sex():
    rows = tables_of(scheme_on(basis("A", "PMA92", "PFA92")))["expectancy_against_population"]
    men, women = (row for row in rows if row["year"] == 2018)
    # The national life tables for 2017-2019 give about 18.9 and 21.2 years.
    assert [men["population"], women["population"]] == pytest.approx([18.9, 21.2], abs=0.25)
    assert men["difference"] == pytest.approx(16.943 - men["population"], abs=5e-4)


def test_what_cannot_be_shown_is_explained():
    assert "older age" in against_population(scheme_on(basis("A", "PMA92"), progression={"age": 5})).notes[0].text
    older = basis("Old", "PMA92") | {"groups": [{"name": "Gone"}], "mortality": {"Gone": "PMA92"}}
    scheme = scheme_on(older, basis("A", "PMA92"), progression={"group": "Gone"})
    assert 'no group named "Gone"' in by_year(scheme).notes[0].text
