"""The date of the extract and of its amounts, and each member's own retirement terms."""

from datetime import date

import pytest

from models.analyses.members.columns import column_notes
from models.files.member_import import MemberImport
from models.files.members import read_members
from models.scheme.groups import find_column
from tests.models.files.members.extracts import YOUNG, rows, warned
from tests.models.files.members.test_guessing import ON, column, table


@pytest.mark.parametrize(
    ("title", "heading", "word"),
    [
        ("", "Pension projected to NRA", "NRD"),
        ("Deferred pensions have not been revalued", "Pension", "leaving"),
        ("Benefits are revalued to normal retirement date", "Pension", "NRD"),
        ("", "Pension at 05/04/2019", "before the valuation date"),
    ],
)
def test_amounts_at_another_date_are_announced_even_when_chosen(title, heading, word):
    lines = (title, f"Ref,Sex,DOB,Status,{heading}", *rows([4000] * 3, people=YOUNG))
    assert word in warned(table(*lines, columns={"pension": heading}))


def test_amounts_revalued_from_leaving_are_current():
    title = "Pensions at date of leaving have been revalued to the valuation date"
    assert warned(table(title, "Ref,Sex,DOB,Status,Pension", *rows([4000] * 3, people=YOUNG))) == ""


def test_a_retirement_date_is_a_start_for_a_pensioner_and_a_plan_for_the_rest():
    members = table(
        "Sex,DOB,Status,Retirement date", "M,31/01/1950,Retired,31/01/2010", "M,31/01/1970,Deferred,31/01/30"
    )
    assert column(members, "retirement_date") == ["", "2030-01-31"] and column(members, "start_date")[0] == "2010-01-31"


def test_own_terms_that_cant_be_used_leave_the_member_in():
    members = table(
        "Ref,Sex,DOB,Status,NRD,Spouse's pension,Pension",
        *rows(["31/01/30", "soon", "20/03/1990"], [500, "x", ""], [900] * 3, people=YOUNG),
    )
    assert column(members, "retirement_date") == ["2030-01-31", "", ""] and members.rejects.empty
    assert "rows 3, 4" in warned(members) and "row 3" in warned(members)
    assert find_column(members, "NRD") == "retirement_date"


@pytest.mark.parametrize(
    ("title", "name", "day"),
    [
        ("Data as at 5th April 2025", "file", date(2025, 4, 5)),
        ("Printed 01/02/2026", "members_20251231", date(2025, 12, 31)),
        ("Extract taken on 30/06/2026", "file", date(2026, 6, 30)),
        ("Last valuation at 31 December 2022", "file", None),
    ],
)
def test_the_extracts_date(title, name, day, tmp_path):
    (tmp_path / f"{name}.csv").write_text(f"{title}\nSex,DOB\nM,31/01/1950\n")
    assert read_members(tmp_path / f"{name}.csv").extract_date == day


def test_the_extracts_date_is_the_first_guess_at_the_valuation_date(example):
    scheme = MemberImport.of(example.parent / "messy" / "admin-extract.xlsx").starter_scheme()
    assert scheme.job.scheme.valuation_date == date(2025, 12, 31)
    later = scheme.changed(scheme=scheme.job.scheme.changed(valuation_date=date(2026, 3, 31)))
    assert not any(note.warning for note in column_notes(scheme))
    assert any(note.warning and "31 December 2025" in note.text for note in column_notes(later))


def test_an_age_may_be_written_in_years_and_months():
    members = table("Ref,Sex,DOB,Status,NRA", *rows(["60y 6m", "65 years", 62], people=YOUNG))
    assert column(members, "retirement_age") == [60.5, 65, 62]


def test_a_status_dated_after_the_valuation_is_a_retirement_since():
    lines = ("1,M,31/01/1961,Retired,31/01/2026,900", "2,M,31/01/1950,Retired,31/01/2015,900")
    assert table("Ref,Sex,DOB,Status,Status date,Pension", *lines).retired_since(ON).tolist() == [True, False]
