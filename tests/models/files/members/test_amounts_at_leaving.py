"""Deferred amounts at leaving, and separate lump sums."""

from dataclasses import replace
from datetime import date

import pytest

from models.analyses.members.membership import membership
from models.analyses.overview.guesses import guessed_benefits
from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.files.correcting import corrected
from models.files.job_file import save_job
from models.files.joining import joined
from models.files.member_data import with_members
from models.files.member_import import Choices, MemberImport
from models.files.members import members_from_sheets, read_members
from models.files.members.writing import members_to_csv
from models.files.opening import open_file
from models.files.project import save_project
from models.files.sheets import sheets_from_bytes
from models.scheme.sections.reading import NO_CHOICES, Reading
from models.scheme.sections.sources import Correction
from models.scheme.starter import starter_scheme
from tests.models.files.members.extracts import warned
from tests.models.files.members.test_guessing import ON, book, column, sheet, table

HEAD = "Ref,Sex,DOB,Status,Date left service"
PEOPLE = ("1,M,14/03/1970,Deferred,30/06/2001", "2,F,25/08/1974,Deferred,30/09/2010", "3,M,19/01/1950,Pensioner,")
THEN, NOW = Reading(deferred_amounts="at-leaving"), Reading(deferred_amounts="current")


def lines(headings, *amounts):
    return (f"{HEAD},{headings}", *(f"{who},{each}" for who, each in zip(PEOPLE, amounts, strict=False)))


def extract(headings, *amounts, **options):
    return table(*lines(headings, *amounts), **options)


def said(members):
    return " ".join(note.text for note in members.notes)


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        *((each, True) for each in ("Pension at leaving", "Pension at DOL", "Deferred pension at exit")),
        *((each, True) for each in ("Unrevalued pension", "TOTAL_PENSION_AT_DOL (£ pa)", "Leaving pension")),
        *((each, False) for each in ("Pension", "Deferred pension", "Revalued pension", "Current pension")),
    ],
)
def test_the_heading_decides(heading, expected):
    members = extract(heading, 4000, 5000)
    assert members.at_leaving.tolist() == [expected] * 2 and column(members, "pension") == [4000, 5000]
    assert ("taken as at leaving" in said(members)) == expected and not warned(members)


@pytest.mark.parametrize(("other", "paid"), [("Pension in payment", 7200), ("Monthly pension", 600)])
def test_deferred_members_have_a_column_of_their_own(other, paid):
    members = extract(f"Pension at leaving,{other}", "4000,", "5000,0", f"900,{paid}")
    assert column(members, "pension") == [4000, 5000, 7200] and members.at_leaving.tolist() == [True, True, False]


def test_a_current_amount_is_preferred_and_never_revalued_twice():
    given = ("Pension at leaving,Pension", "4000,7000", "5000,7500", ",9000")
    members = extract(*given)
    assert column(members, "pension") == [7000, 7500, 9000] and not members.at_leaving.any()
    with pytest.raises(InputError, match="said to be at leaving"):
        extract(*given, reading=THEN)


def test_each_row_goes_by_the_column_that_its_pension_came_from():
    members = extract("Now,Pension at DOL", "7000,4000", ",5000", columns={"pension": "Now | Pension at DOL"})
    assert column(members, "pension") == [7000, 5000] and members.at_leaving.tolist() == [False, True]


def test_a_column_may_say_row_by_row():
    given = ("Pension,Amount basis", "4000,At leaving", "5000,Revalued", "9000,")
    assert extract(*given).at_leaving.tolist() == extract(*given, reading=THEN).at_leaving.tolist() == [1, 0, 0]
    odd = extract("Pension,deferred_amounts", "4000,at-leaving", "5000,soon", "9000,soon")
    assert odd.rejects[["row", "value"]].values.tolist() == [[3, "soon"]]


def test_a_title_offers_the_key_and_the_key_settles_it():
    given = ("Deferred pensions are shown at date of leaving", *lines("Pension", 4000, 5000, 9000))
    assert not table(*given).at_leaving.any() and 'deferred_amounts = "at-leaving"' in warned(table(*given))
    assert table(*given, reading=THEN).at_leaving.tolist() == [1, 1, 0] and not warned(table(*given, reading=THEN))


def test_sheets_may_differ():
    members = book(sheet("A", *lines("Pension at DOL", 4000)), sheet("B", f"{HEAD},Pension", f"{PEOPLE[1]},5000"))
    assert members.at_leaving.tolist() == [True, False]


@pytest.mark.parametrize("headings", [("Pension", "GMP at leaving"), ("Pension at DOL", "Revalued GMP")])
def test_amounts_at_two_dates_are_asked_about(headings, tmp_path):
    (path := tmp_path / "a.csv").write_text("\n".join(lines(",".join(headings), "4000,500", "5000,600")))
    with pytest.raises(InputError, match=r'one date.*deferred_amounts = "at-leaving"'):
        read_members(path, named=headings[1:])
    assert read_members(path, named=headings[1:], reading=THEN).at_leaving.all()
    scheme = starter_scheme(read_members(path), "A", ON)
    rule = {"revaluation": {"index": "statutory"}}
    tranches = [{"name": "GMP", "column": headings[1], **rule}, {"name": "Rest", **rule}]
    notes = membership(scheme.changed(benefits={"tranches": tranches})).notes
    assert any(note.warning and "one date" in note.text for note in notes)


@pytest.mark.parametrize(
    ("left", "reason"),
    [("", "blank"), ("long ago", "date"), ("13/03/1986", "before age 16"), ("30/06/2040", "after the valuation")],
)
def test_an_amount_at_leaving_needs_a_possible_date(left, reason):
    row = f"9,M,14/03/1970,Deferred,{left},800"
    given = (*lines("Pension at leaving", 4000, 5000), row)
    members = table(*given)
    assert members.rejects[["row", "field"]].values.tolist() == [[4, "date_left_service"]]
    assert reason in members.rejects["reason"].iloc[0] and table(*given, reading=NOW).rejects.empty
    old = members.rejected_cells["date_left_service"].iloc[0]
    mend = Correction.read({"id": "9", "field": "date_left_service", "old": old, "new": "1986-03-14"})
    assert corrected(members, [mend], ON)[0].members.at_leaving.tolist() == [True] * 3


def test_no_dates_of_leaving_at_all_is_one_message():
    with pytest.raises(InputError, match=r"no column gives their dates of leaving.*deferred_amounts"):
        table("Sex,DOB,Status,Pension at leaving,Pension", "M,14/03/1970,Deferred,800,", "M,19/01/1950,Pensioner,,900")


def test_a_later_file_cannot_put_a_current_pension_back_to_leaving():
    first, second = (corrected(extract(each, 4000, 5000), [], ON)[0] for each in ("Pension", "Pension at leaving"))
    members = joined(first, second).whole.members
    assert not members.at_leaving.any() and "the other's are current" in warned(members)


def test_a_file_opened_alone_is_revalued_and_stays_so_in_a_saved_job(tmp_path):
    given = lines("Pension at leaving,Pension in payment,Lump sum at leaving", "4000,,12000", "5000,,", ",9000,")
    (path := tmp_path / "members 20251231.csv").write_text("\n".join(given))
    scheme = MemberImport.of(path).starter_scheme()
    assert "Statutory revaluation" in guessed_benefits(scheme).value
    assert guessed_benefits(guessed_benefits(scheme).keep(scheme)) is None
    shown = membership(scheme).blocks[0]
    assert shown.frame["pension"].iloc[0] > 1.8 * 4000 and "revalued" in shown.note
    path.unlink()
    save_job(scheme, tmp_path / "job.toml")
    again = open_file(tmp_path / "job.toml").scheme
    assert again.members.at_leaving.tolist() == [True, True, False]
    assert value(again, again.job.headline).liability == value(scheme, scheme.job.headline).liability
    plain = starter_scheme(extract("Pension", 4000, 5000), "A", ON)
    assert with_members(plain, scheme.members, {}, NO_CHOICES).job.benefits == scheme.job.benefits


def test_a_lump_sum_has_no_period():
    members = extract("Monthly pension,Separate lump sum", "400,500", "500,", "700,-1")
    assert column(members, "pension") == [4800, 6000, 8400] and members.numbers("lump_sum")[0] == 500
    assert members_from_sheets(sheets_from_bytes(members_to_csv(members))).frame.equals(members.frame)
    assert extract("Pension,Lump sum", "4000,-5", "5000,1").rejects["field"].tolist() == ["lump_sum"]


@pytest.mark.parametrize("heading", ["Death lump sum", "Lump sum paid", "PCLS", "Max lump sum", "Tax-free lump sum"])
def test_other_lump_sums_are_not_valued(heading):
    assert not extract(f"Pension,{heading}", "4000,9000", "5000,8000").has("lump_sum")


def test_an_old_projects_text_column_stays_text(tmp_path):
    members = extract("Pension", 4000, 5000)
    old = replace(members, frame=members.frame.assign(lump_sum=["9000", "see file"]))
    mend = Correction.read({"id": "2", "field": "pension", "old": "5000", "new": "5100"})
    assert column(corrected(old, [mend], ON)[0].members, "pension") == [4000, 5100]
    save_job(starter_scheme(old, "A", ON), tmp_path / "job.toml")
    assert not (open_file(tmp_path / "job.toml").scheme.members.numbers("lump_sum") > 0).any()


def test_the_choice_is_offered_for_the_next_file_and_a_change_is_warned_of(tmp_path):
    (path := tmp_path / "next.csv").write_text("\n".join(lines("Pension", 4000, 5000)))
    draft = MemberImport.of(path, ON, in_use=Choices(reading=THEN))
    assert draft.remembered and draft.members.at_leaving.all()
    scheme = draft.starter_scheme()
    job = scheme.job.changed(previous={"date": date(2005, 1, 1), "members": "last.csv"})
    notes = membership(replace(scheme, job=job, previous=read_members(path))).notes
    assert any(note.warning and "[previous.reading]" in note.text for note in notes)


def test_a_project_keeps_the_marks_and_the_lump_sums(tmp_path):
    scheme = starter_scheme(extract("Pension at DOL,Separate lump sum", "4000,12000", "5000,"), "A", ON)
    save_project(scheme, tmp_path / "a.lifebasis")
    assert open_file(tmp_path / "a.lifebasis").scheme.members.frame.equals(scheme.members.frame)


def test_a_pensioner_under_a_heading_at_leaving_is_warned_of_and_not_revalued():
    members = extract("Pension at leaving", 4000, 5000, 9000)
    assert members.at_leaving.tolist() == [True, True, False] and "before any increases" in warned(members)


def test_a_spouses_pension_at_another_date_can_be_left_out():
    given = ("Current pension,Spouse's pension at leaving", "7000,2000", "7500,2500")
    with pytest.raises(InputError, match='spouse_pension = ""'):
        extract(*given)
    assert not extract(*given, columns={"spouse_pension": ""}).at_leaving.any()


def test_elements_at_leaving_and_two_digit_years():
    who = "1,M,14/03/70,Deferred,30/06/95"
    other = "2,F,25/08/74,Deferred,30/09/10"
    rows = (f"{who},GMP at leaving,500", f"{who},Excess at leaving,3500", f"{other},GMP,90", f"{other},Excess,5000")
    members = table(f"{HEAD},Element,Amount", *rows)
    assert column(members, "pension") == [4000, 5090] and members.at_leaving.tolist() == [True, False]
    assert column(members, "date_left_service") == ["1995-06-30", "2010-09-30"]


def test_the_choice_is_not_idle_in_silence():
    assert "none is revalued" in warned(table("Sex,DOB,Pension", "M,14/03/1950,800", reading=THEN))


def test_a_dash_in_a_line_of_units_is_no_part_of_a_heading():
    head, *rows = lines("Pension,Post 09", "4000,100", "5000,200")
    assert "Post 09" in table(head, ",,,,,-,-", *rows).frame


@pytest.mark.parametrize(("heading", "choice"), [("Pension", THEN), ("Pension at leaving", NOW)])
def test_an_earlier_extract_takes_the_main_files_choice_whatever_is_remembered(tmp_path, monkeypatch, heading, choice):
    (path := tmp_path / "last.csv").write_text("\n".join(lines(heading, 4000, 5000)))
    for remembered in (None, Choices({"id": "Ref"}), Choices({"id": "No such column"})):
        monkeypatch.setattr("models.files.member_import._remembered", lambda _, held=remembered: held)
        draft = MemberImport.of(path, ON, in_use=Choices(reading=choice), is_earlier=True)
        assert draft.choices.reading == choice
        assert list(draft.members.at_leaving) == [choice == THEN] * 2
