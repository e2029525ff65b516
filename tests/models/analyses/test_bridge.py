"""The bridge from one basis to another."""

import numpy as np
import pytest

from calc.mortality.improvements import Grid
from models.analyses.expectancy.bridge import bridge
from models.demo import demo_scheme
from models.scheme.library import ImportedGrid, Library
from tests.models.analyses.answers import tables_of
from tests.models.analyses.small_scheme import GROUPS, SPOUSES, basis, flat, scheme_on

OLD = flat("S1PMA", 0.01)


def steps(scheme, group="Men"):
    result = bridge(scheme)
    pounds, years = (result.table(name).frame for name in ("bridge_liability", "bridge_expectancy"))
    return pounds.set_index("step")["amount"], years[years["group"] == group].set_index("step")["now"]


def moved(found):
    return set(found.index[found.abs() > 1e-6]) - {"old", "new"}


def assert_reconciles(scheme):
    tables, (old, new) = tables_of(scheme), scheme.job.bases[-2:]
    totals = {row["basis"]: row["liability"] for row in tables["funding"]}
    for row in (row for row in tables["life_expectancy"] if row["basis"] == new.name):
        pounds, years = steps(scheme, row["group"])
        assert [years["new"], years.iloc[:-1].sum()] == pytest.approx([row["now_65"]] * 2, rel=1e-11)
    assert pounds["old"] == pytest.approx(totals[old.name], rel=1e-11)
    assert [pounds["new"], pounds.iloc[:-1].sum()] == pytest.approx([totals[new.name]] * 2, rel=1e-11)


@pytest.mark.parametrize(
    ("old", "new", "step"),
    [
        (OLD, OLD | {"table": "PMA92"}, "table"),
        (OLD, OLD | {"rating": -2}, "table"),
        (OLD, OLD | {"start_year": 2010}, "table"),
        (OLD, OLD | {"multiplier": 0.9}, "multiplier"),
        (OLD, OLD | {"bands": {80: 1.1}}, "multiplier"),
        (OLD, "S1PMA, EW_2022 [1%]", "improvement_model"),
        (OLD, "S1PMA", "improvement_model"),
        ("S1PMA", OLD, "improvement_model"),
        (OLD, flat("S1PMA", 0.015), "long_term_rate"),
        ("S1PMA, EW_2022 [1%]", "S1PMA, EW_2022 [1.5%]", "long_term_rate"),
    ],
)
def test_one_change_falls_in_its_own_step(old, new, step):
    pounds, years = steps(scheme_on(basis("A", old), basis("B", new)))
    assert moved(pounds) == moved(years) == {step}


def test_a_financial_change_has_its_own_line():
    pounds, years = steps(scheme_on(basis("A", OLD), basis("B", OLD, discount=0.03, **SPOUSES)))
    assert (moved(pounds), moved(years)) == ({"other"}, set())


def test_time_on_a_flat_rate_is_worth_the_same_as_a_multiplier():
    pounds, in_time = steps(scheme_on(basis("A", OLD, year=2023), basis("B", OLD)))
    _, by_multiplier = steps(scheme_on(basis("A", OLD | {"multiplier": 0.99**-3}), basis("B", OLD)))
    assert in_time["time"] == pytest.approx(by_multiplier["multiplier"])
    assert in_time["time"] > 0.2 and moved(pounds) == set()


def test_each_step_is_the_gap_between_two_valuations():
    texts = ["PMA92, EW_2015 [1%]", "S1PMA, EW_2015 [1%]", "90% S1PMA, EW_2015 [1%]"]
    texts += ["90% S1PMA, EW_2022 [1%]", "90% S1PMA, EW_2022 [2%]"]
    scheme = scheme_on(*(basis(str(n), text, **SPOUSES) for n, text in enumerate(texts)), bridge={"old": "0"})
    tables = tables_of(scheme)
    found = [row["amount"] for row in tables["bridge_liability"]][2:6]
    assert found == pytest.approx(np.diff([row["liability"] for row in tables["funding"]]))


def test_a_group_split_off_or_merged_back():
    big = {"name": "Big", "where": {"sex": "M", "pension": {"from": 10000}}, "spouse": "Women"}
    split = basis("B", {"Big": "80% S1PMA", "Men": "S1PMA", "Women": "S1PFA"}, groups=[big, *GROUPS], **SPOUSES)
    plain = basis("A", "S1PMA", "S1PFA", **SPOUSES)
    assert [moved(found) for found in steps(scheme_on(plain, split), "Big")] == [{"multiplier"}] * 2
    assert moved(steps(scheme_on(split, plain))[0]) == {"groups"}
    assert_reconciles(scheme_on(plain, split))
    assert_reconciles(scheme_on(split, plain))


def test_spouses_pensions_that_end_with_their_groups():
    alone = basis("B", "S1PMA", "S1PFA", groups=[{"name": "Men", "where": {"sex": "M"}}, {"name": "Women"}])
    scheme = scheme_on(basis("A", "S1PMA", "S1PFA", **SPOUSES), alone)
    assert moved(steps(scheme)[0]) == {"other"}
    assert_reconciles(scheme)


def test_a_new_group_that_only_describes_spouses():
    groups = [GROUPS[0] | {"spouse": "Wives"}, GROUPS[1], {"name": "Wives"}]
    new = basis("B", {"Men": "S1PMA", "Women": "S1PFA", "Wives": "S1DFA"}, groups=groups, **SPOUSES)
    assert moved(steps(scheme_on(basis("A", "S1PMA", "S1PFA", **SPOUSES), new))[0]) == {"table"}


def test_imports_of_one_projection_differ_by_their_long_term_rate():
    names = {"CMI_2019_M [1%]": 0.01, "CMI_2019_M [1.5%]": 0.015, "CMI_2020_M [1.5%]": 0.014}
    grids = Library(tuple(ImportedGrid(name, "", Grid(60, 2000, np.full((1, 1), r))) for name, r in names.items()))
    first, *others = (basis(name, f"S1PMA, {name}") for name in names)
    found = [moved(steps(scheme_on(first, other, library=grids))[0]) for other in others]
    assert found == [{"long_term_rate"}, {"improvement_model", "long_term_rate"}]


def test_the_demo_across_its_whole_history():
    scheme = demo_scheme(300)
    assert_reconciles(scheme.changed(bases=[scheme.job.bases[0], scheme.job.headline], study=None))


def test_one_basis_gets_a_note_and_json_has_a_bridge_only_on_request():
    assert "two different bases" in bridge(scheme_on(basis("A", OLD))).notes[0].text
    assert "bridge_liability" not in tables_of(scheme_on(basis("A", OLD), basis("B", OLD)))
    assert "bridge_liability" in tables_of(scheme_on(basis("A", OLD), basis("B", OLD), bridge={}))
