from dataclasses import replace
from datetime import date

import pytest

from models.analyses.bases.assumptions import assumptions
from models.analyses.expectancy.bridge import bridge
from models.analyses.expectancy.expectancy_by_valuation import by_valuation
from models.analyses.narrative.front_page import front_page
from models.analyses.overview.position import position
from models.analyses.summary import summary
from models.analyses.valuation import breakdown, cashflows, liabilities
from models.demo import demo_scheme
from models.exports.json_export import json_frames
from models.files.next_valuation import next_valuation
from models.scheme import edits
from models.scheme.basis_types import starting_point
from models.scheme.role_names import Role

YEARS = [str(year) for year in range(1999, 2027, 3)]
OTHERS = ["Low dependency", "Solvency", "Section 179", "Accounting", "Transfer values"]
CURRENT = ["Technical provisions (2026)", "Last time's (2023)", *OTHERS]
VALUED = [*CURRENT[:-1], "All benefits, transfer basis"]


@pytest.fixture(scope="module")
def demo():
    return demo_scheme(200)


def changing(scheme, name, **changes):
    return edits.replace_basis(scheme, name, scheme.job.basis(name).changed(**changes))


def holders(scheme, *roles):
    return [scheme.job.basis_for(role).name for role in roles or (Role.TECHNICAL_PROVISIONS, Role.LAST_TIME)]


def said(result):
    return " ".join(note.text for note in result.notes)


def test_readers_get_current_bases_by_role_and_history_is_not_valued(demo, monkeypatch):
    valued, value = set(), liabilities.value
    for module in (liabilities, breakdown, cashflows):
        monkeypatch.setattr(module, "value", lambda scheme, basis: valued.add(basis.name) or value(scheme, basis))
    assert list(liabilities.liabilities(demo).table("funding").frame["named"]) == VALUED
    for table in (
        breakdown.breakdown(demo).table("liabilities_by_group"),
        cashflows.cashflows(demo).table("cashflows_by_basis"),
    ):
        assert [column.label for column in table.columns[1:8]] == VALUED
    assert valued == {"2026", "2023", *OTHERS}
    assert list(position(demo).blocks[1].data.frame["basis"])[::-1] == [
        "Assets",
        "Technical provisions",
        "Last time's",
        *VALUED[2:],
    ]
    assert list(assumptions(demo).table("other_financial").frame["basis"].unique()) == CURRENT[1:]


def test_json_has_every_basis_with_its_role(demo):
    found = json_frames([each.ANALYSIS.result(demo, history=True) for each in (liabilities, breakdown, cashflows)])
    for name in ("liabilities", "funding", "liability_breakdown", "cashflows"):
        roles = dict(zip(found[name]["basis"], found[name]["role"], strict=True))
        assert list(roles) == YEARS + OTHERS
        assert (roles["1999"], roles["2023"], roles["Section 179"]) == ("history", "last-time", "section-179")


def test_time_lines_have_only_funding_bases(demo):
    result = by_valuation(demo)
    assert list(result.table("own_date_by_basis").frame["basis"]) == YEARS
    assert list(position(demo).blocks[0].data.frame["basis"]) == YEARS
    assert set(result.table("expectancy_by_valuation").frame["basis"]) == {*YEARS, *OTHERS}


def test_a_second_solvency_basis_takes_the_role_and_says_so_but_is_not_the_headline(demo):
    for scheme in (edits.add_basis(demo, starting_point(demo, "solvency")), edits.copy_basis(demo, "Solvency")):
        assert scheme.job.headline.name == "2026"
        assert holders(scheme, Role.SOLVENCY) == [scheme.job.bases[-1].name]
        assert all('and not to "Solvency"' in said(result(scheme)) for result in (summary, liabilities.liabilities))


def test_a_typed_basis_does_not_become_the_headline_by_being_last(demo):
    scheme = demo.changed(bases=[demo.job.headline], scheme=demo.job.scheme.changed(basis=None))
    assert edits.add_basis(scheme, starting_point(scheme, "ppf")).job.headline.name == "2026"


def test_deleting_the_headline_leaves_a_funding_basis_in_its_place(demo):
    assert edits.delete_basis(demo, "2026").job.headline.name == "2023"


def test_copies_leave_a_role_that_was_set_where_it_is(demo):
    scheme = changing(demo, "2026", role="technical-provisions")
    assert holders(edits.new_basis_from_headline(scheme)) == ["2026", "2023"]
    assert holders(edits.add_last_times_basis(scheme)) == ["2026", "Last time"]
    added = edits.add_basis(scheme, starting_point(scheme, "accounting"))
    assert holders(added, Role.TECHNICAL_PROVISIONS, Role.ACCOUNTING) == ["2026", "Accounting 2"]


@pytest.mark.parametrize("headline", ["2026", "Solvency"])
@pytest.mark.parametrize("set_by_hand", [False, True])
def test_at_the_next_valuation_the_technical_provisions_become_last_times(demo, headline, set_by_hand):
    scheme = edits.change_details(edits.new_basis_from_headline(demo), basis="2026")
    if set_by_hand or headline != "2026":
        scheme = changing(changing(scheme, "2026", role="technical-provisions"), "2023", role="last-time")
    scheme, details = edits.change_details(scheme, basis=headline), demo.job.scheme
    later = next_valuation(scheme, date(2029, 3, 31), replace(demo.members), details.columns, details.reading)
    assert holders(later) == ["2029 valuation", "2026"]
    assert [basis.name for basis in later.job.current_bases] == ["2029 valuation", "2026", *OTHERS]
    assert "goes to" not in said(summary(later))
    assert '"Solvency", but dates from 31 March 2026' in said(summary(later))


def test_the_front_page_says_when_the_headline_is_not_the_technical_provisions(demo):
    words = 'not the technical provisions, which are on the basis "2026"'
    assert words in said(front_page(edits.change_details(demo, basis="Solvency"), {}))
    assert "not the technical provisions" not in said(front_page(demo, {}))


def test_the_bridge_starts_from_last_times_basis(demo):
    assert "runs from 31 March 2020" in said(bridge(changing(demo, "2020", role="last-time")))
