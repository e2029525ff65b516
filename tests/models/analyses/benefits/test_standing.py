"""Members' own retirement dates and spouses' pensions, and what has happened since the valuation date."""

from dataclasses import replace
from datetime import date

import pytest

from models.analyses.members.membership import membership
from models.analyses.members.queries import doubt_rows
from models.analyses.members.reconciliation import reconciliation
from models.analyses.members.standing import standing_notes
from models.analyses.valuation.liabilities import liabilities
from models.engine.experience.study import group_experience
from models.engine.surplus.analysis_of_surplus import trace
from models.engine.surplus.mortality_gain import gains
from models.engine.valuation.future_service import future_service
from models.engine.valuation.liabilities import value
from models.exports.fingerprint import fingerprint
from models.exports.signature import signature_warning, signed
from models.scheme.sections.study import Study
from tests.models.analyses.benefits.making import aged, members_of, scheme_of
from tests.models.analyses.benefits.test_by_hand import BRIDGE, DEFERRED, IMMORTAL, PAID, SPOUSE, WIDOW, design, tranche

RETIRED = aged(63, start_date="2027-01-01")
MARRIED = {"spouse_fraction": 0.5, "married": {"M": 0.8}}
OPTIONS = {"early_reduction": 0.1, "late_increase": 0.1, "commuted": 0.25, "commutation_factors": {60: 20}}
TWO_PARTS = {"tranches": [{"name": "Flat", "column": "a"}, {"name": "Rising", "column": "b", "increase": "10%"}]}
# The member, the benefits, the basis and the first years' cash flows.
CASES = {
    "date": (DEFERRED | {"retirement_date": "2027-07-02"}, None, {}, [0, 500, 1000]),
    "date over age": (DEFERRED | {"retirement_date": "2027-01-01", "retirement_age": 66}, None, {}, [0, 1000]),
    "date past": (DEFERRED | {"retirement_date": "2025-01-01"}, {"late_increase": 0.1}, {}, [1100]),
    "early": (DEFERRED | {"retirement_date": "2027-01-01"}, {"early_reduction": 0.1}, {"retire_at": 63}, [900]),
    "retired": (RETIRED, None, {"revaluation": 0.1, "increase": 0.02}, [0, 1100, 1122]),
    "retired, having chosen": (RETIRED, OPTIONS, {"retire_at": 67}, [0, 1000, 1000]),
    "retired before a tranche's age": (RETIRED, tranche(retirement_age=66) | OPTIONS, {}, [0, 1000]),
    "retired with a bridge": (RETIRED | {"bridge": 300}, BRIDGE, {}, [0, 1000, 1000, 700]),
    "retired, with the tranches before commutation": (RETIRED | {"a": 600, "b": 600}, TWO_PARTS, {}, [0, 1000, 1050]),
    "retired under pension age": (RETIRED, {"share_under_pension_age": 0.9}, {}, [0, 900]),
}


def valued(rows, benefits=None, **basis):
    scheme = scheme_of(rows, benefits, **basis)
    return value(scheme, scheme.job.headline)


@pytest.mark.parametrize(("row", "benefits", "basis", "flows"), CASES.values(), ids=CASES)
def test_cash_flows_by_hand(row, benefits, basis, flows):
    found = valued([row], benefits, mortality=IMMORTAL, **basis).cashflows
    assert found[: len(flows)] == pytest.approx(flows, rel=2e-4)


@pytest.mark.parametrize(("own", "fraction"), [({"spouse_pension": 1200}, 1.2), ({"spouse_pension": 0}, 0), ({}, 0.6)])
def test_a_spouses_pension_by_hand(own, fraction):
    rows, basis = [aged(115, spouse_fraction=0.6, **own)], SPOUSE | {"married": {"M": 0.8}}
    paid = valued(rows, **basis).cashflows[1] - valued(rows, **basis | {"married": {}}).cashflows[1]
    assert paid == pytest.approx(fraction * 0.8 * WIDOW)


@pytest.mark.parametrize(
    ("rows", "benefits", "fraction"),
    [
        ([aged(64, bridge=200)], BRIDGE, 0.75),
        ([aged(64, pension=1, a=500, b=1500)], TWO_PARTS, 0.3),
        ([PAID | {"pension": 2000}], design("final-salary", 1 / 60), 0.3),
        ([PAID | {"pension": 0}], design("final-salary", 1 / 60), 0.5),
        ([PAID | {"pension": 1}], design("final-salary", 1 / 60), 0.5),
        ([aged(70, "dependant")], None, 0),
    ],
)
def test_what_a_spouses_pension_is_a_fraction_of(rows, benefits, fraction):
    found = valued([row | {"spouse_pension": 600} for row in rows], benefits, **MARRIED)
    same = valued([row | {"spouse_fraction": fraction} for row in rows], benefits, **MARRIED)
    assert found.liability == pytest.approx(same.liability)


def with_last_time(now, before, **basis):
    scheme = scheme_of(now, **basis)
    job = scheme.job.changed(previous={"date": date(2023, 1, 1), "members": "last.csv"})
    return replace(scheme, job=job, previous=members_of(before))


def test_own_terms_reach_the_gains_and_the_cost_of_service():
    def results(**own):
        rows = [aged(80, **own), aged(85, date_of_death="2025-03-01", **own), PAID | {"pension": 1000} | own]
        benefits = design("final-salary", 1 / 60)
        scheme = with_last_time(rows, rows, benefits=benefits, **MARRIED)
        basis, study = scheme.job.headline, Study.three_years_to(date(2026, 1, 1))
        cost = future_service(scheme, basis)["Plan"]
        return [gains(scheme, study)[0].by("life_by_life"), trace(scheme, basis).gains["married"], cost.pay]

    found = results(spouse_pension=900, retirement_date="2026-07-02")
    assert found == pytest.approx(results(spouse_fraction=0.9, retirement_age=63.5))
    assert all(one != pytest.approx(other) for one, other in zip(found, results(), strict=True))


def test_those_retired_since_are_deferred_in_both_extracts():
    def results(then, now):
        before = [aged(80), aged(67, **then), aged(64, "deferred")]
        scheme = with_last_time([aged(80), aged(67, start_date="2024-01-01"), aged(64, **now)], before, **MARRIED)
        tables = (membership, "membership"), (liabilities, "liabilities"), (reconciliation, "reconciliation")
        return scheme, [analysis(scheme).table(name).frame.to_dict() for analysis, name in tables]

    late, found = results({"start_date": "2024-01-01"}, {"start_date": "2027-01-01"})
    plain, expected = results({"status": "deferred"}, {"status": "deferred"})
    assert found == expected
    assert trace(late, late.job.headline).gains == pytest.approx(trace(plain, plain.job.headline).gains)
    assert "Last extract: 1 pensioner retired after the valuation date" in reconciliation(late).notes[-1].text


def test_the_study_takes_them_as_pensioners_from_their_start_dates():
    scheme = scheme_of([RETIRED]).changed(study={"start": date(2025, 1, 1), "end": date(2027, 12, 31)})
    assert group_experience(scheme)[0].cells.years.sum() == pytest.approx(1, abs=0.003)


@pytest.mark.parametrize(
    ("other", "group"),
    [({"spouse": "Men"}, "Women"), ({}, "Men"), ({"spouse": "Men", "where": {"status": "dependant"}}, "Men")],
)
def test_they_join_the_deferred_members_group_if_it_can_take_them(other, group):
    groups = [{"name": "Men", "where": {"status": "pensioner"}, "spouse": "Women"}, {"name": "Women", **other}]
    assert [part.group.name for part, _ in valued([RETIRED], groups=groups, **MARRIED).parts] == [group]


LATER = "2026-01-02"
WIDOWED = aged(70, "dependant", start_date=LATER)


@pytest.mark.parametrize(
    ("rows", "words", "warning"),
    [
        ([aged(65, start_date=LATER)], "1 pensioner retired after the valuation date", True),
        ([WIDOWED], "leaves out 1 dependant", True),
        ([WIDOWED, aged(70, date_of_death=LATER)], "leaves out 1 dependant", False),
        ([aged(70, date_of_death=LATER)], "1 member who died", False),
        ([DEFERRED | {"exit_date": LATER}], "1 member who left the scheme", False),
        ([aged(40, "active", date_joined=LATER)], "1 member who joined", True),
        ([DEFERRED | {"date_left_service": LATER}], "1 deferred member left service", True),
        ([DEFERRED | {"retirement_date": "2028-02-01", "retirement_age": 65}], "age or date of 1 member", False),
        ([DEFERRED | {"retirement_date": "2028-01-01", "retirement_age": 60}], "disagree for 1 member", True),
        ([aged(70, spouse_pension=1100)], "fraction of 1 member", False),
        ([aged(70, spouse_pension=0)], "nil for 1 member", True),
        ([aged(70, spouse_pension=6000)], "over 125% of the member's own for 1 member", True),
    ],
)
def test_what_is_said(rows, words, warning):
    notes = membership(scheme_of([aged(75, pension=5), *rows], **MARRIED)).notes
    (note,) = (note for note in notes if words in note.text)
    assert (note.warning, note.pension, sum(each.warning for each in notes)) == (warning, 1000, warning)


def test_nothing_is_said_of_the_valuation_date_itself():
    day = "2026-01-01"
    rows = [aged(65, start_date=day), aged(70, date_of_death=day), DEFERRED | {"date_left_service": day}]
    assert standing_notes(scheme_of(rows)) == []


def test_amounts_that_cannot_be_used_as_given_are_warned_of():
    rows = [RETIRED | {"a": 600, "b": 600}, aged(70, pension=0, spouse_pension=500)]
    said = " ".join(note.text for note in standing_notes(scheme_of(rows, TWO_PARTS)) if note.warning)
    assert "tranches don't add up" in said
    assert "not used for 1 member" in said


def test_an_unlikely_retirement_date_is_queried():
    queries = doubt_rows(scheme_of([DEFERRED | {"retirement_date": "2048-01-01"}])).frame
    assert queries.astype(str).stack().str.contains("Due to retire").any()


def test_a_signature_that_left_them_out_says_so():
    scheme = signed(scheme_of([aged(70), RETIRED]), "The actuary", date(2026, 4, 1))
    scheme = scheme.changed(signed=scheme.job.signed.changed(fingerprint_version=1))
    record = scheme.job.signed.changed(fingerprint=fingerprint(scheme), liability=valued([aged(70)]).liability)
    said = signature_warning(scheme.changed(signed=record))
    assert said.startswith("The inputs are as signed by The actuary on 1 April 2026, but this release")
    assert "1 member who retired after the valuation date" in said
    assert "Go back" not in said
