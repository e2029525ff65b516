"""Files as administrators write them: each is read rightly, or stops with the key that would settle it."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.errors import InputError
from models.files.members import members_from_sheets, members_from_text, members_to_csv, survey
from models.files.members.vocabulary import field_meant
from models.files.members.words import reason_meant, sex_meant, status_meant
from models.files.sheets import Sheet, read_sheets, sheets_from_bytes
from models.scheme.sections.reading import READER_FIELDS, Reading

ON = date(2025, 12, 31)
HEADINGS = {
    "id": "Member No|Membership Number|MEMBER_ID|Mem Ref|Ref|Pensioner No.|NINO|MEMNO|Unique ID|Policy number",
    "sex": "Gender|M/F|Sex (M/F)|SEX_CD|Member's sex|Gendre",
    "date_of_birth": "DOB|D.O.B.|Birth Date|BIRTH_DT|Born|DoB (dd/mm/yyyy)|Date of Brith|BIRTHDATE|MemberDOB|Birthday",
    "status": "Member Status|Current status|Status Code|Membership category|MEMSTATUS|Liability type",
    "pension": "Annual Pension (£)|Pension p.a.|Total pension|PEN_AMT|Pension in payment|Deferred pension|Annuity|"
    "Current Pension £pa|Accrued pension|Monthly pension|Pension at 31/12/2025|Pension at valuation date|ANNPENSION",
    "start_date": "Date Pension Commenced|Retirement Date|DOR|Date retired|Pension start|In payment from|Commenced|"
    "Date of retirement|RET_DATE|Pension commencement date|Date into payment|Retired on",
    "date_of_death": "DOD|Died|Death Date|Date deceased|DTH_DT|Date of Death (if applicable)|DEATHDATE|Died on",
    "exit_date": "Date of Exit|Date left scheme|Transfer out date|Date commuted|EXITDT",
    "ceased_date": "Date Ceased|Cessation date|Pension end date|Date of death/exit|Date pension stopped",
    "ceased_reason": "Reason|Exit reason|Reason for leaving|Mode of exit|Cessation code|Exit type",
    "lump_sum": "Lump sum|Separate lump sum|Lump sum at leaving|Retirement grant|Deferred lump sum (£)|3/80ths cash",
    "date_left_service": "DOL|Date of leaving|Date left service|Pensionable service end date|Leaving date|Date left",
    "date_joined": "DJS|Date joined scheme|Service start date|Join date|Pensionable service start",
    "retirement_age": "NRA|Normal retirement age|NPA",
    "spouse_date_of_birth": "Spouse DOB|Partner's date of birth|SP_DOB",
    "spouse_fraction": "Spouse %|Spouse's pension %|Dependant's fraction",
    "salary": "Pensionable salary|Pensionable pay|FTE Salary|Final pensionable salary",
    "postcode": "Post Code|PCODE|Home postcode",
    "spouse_pension": "Spouse's pension|Contingent widow's pension|Reversionary pension pa|Partner amount|SP_PEN",
    "retirement_date": "Normal retirement date|NRD|N.R.D.|Target retirement date|Pension due date|Pension payable from",
    None: "State pension date|Spouse date of death|Date death notified|Marital status|Section|"
    "Cause of death|Transfer value|PCLS|Spouse sex|Pension increase date|Age at retirement|Place of birth|Surname|"
    "State pension age|Transfer in date|Employer|Pension type|Retirement type|Guarantee end date",
}
MEANINGS = {
    (status_meant, "active"): "Active|ACT|Contributing member|In service|Employee|1 - Active",
    (status_meant, "deferred"): "Deferred pensioner|Preserved|DEF|Frozen|Paid-up|Leaver with deferred benefits",
    (status_meant, "pensioner"): "Retired|In payment|PEN|Ill-health pensioner|Annuitant|Early retirement",
    (status_meant, "dependant"): "Widow(er)|Spouse pensioner|Child|Civil partner|Widow's pension|Dependant in payment",
    (status_meant, "deceased"): "Deceased|Dead|Died|Death in service|Deceased pensioner|Dec'd",
    (status_meant, "exited"): "Transferred out|Trivial commutation|Refund|No liability|TV Out",
    (status_meant, None): "D|Leaver|Inactive|Non-pensioner|Suspended|Not retired|Actives and deferreds|Ex-spouse|3",
    (reason_meant, "death"): "Death|Died|DECEASED|Death in retirement|DTH|Death of member",
    (reason_meant, "exit"): "Transfer out|Commuted|Trivial commutation|CETV|Remarriage|Child ceased education|Buy-out",
    (reason_meant, "stays"): "Retirement|Left service|Resigned|Redundancy|Ill health retirement|Opted out",
    (reason_meant, None): "Other|Transfer in|Partial transfer|7",
    (sex_meant, "F"): "f|FEMALE|Woman|F - Female|Mrs",
    (sex_meant, None): "1|M/F",
}


def sheet(name, *lines):
    rows = [line.split(",") for line in lines]
    width = max(map(len, rows))
    return Sheet(name, np.array([row + [""] * (width - len(row)) for row in rows], dtype=object))


def book(*sheets, **options):
    return members_from_sheets(sheets, valuation_date=ON, **options)


def table(*lines, **options):
    return book(sheet("Data", *lines), **options)


def column(members, name):
    values = members.dates(name).astype(str) if members.frame[name].dtype.kind == "M" else members.frame[name]
    return ["" if value == "NaT" else value for value in values.tolist()]


def said(members):
    return " ".join(note.text for note in members.notes)


@pytest.mark.parametrize("field", HEADINGS)
def test_headings(field):
    headings = HEADINGS[field].split("|")
    assert {heading: field_meant(heading)[0] for heading in headings} == dict.fromkeys(headings, field)


@pytest.mark.parametrize(("meant", "meaning"), MEANINGS)
def test_words(meant, meaning):
    words = MEANINGS[meant, meaning].split("|")
    assert {word: meant(word) for word in words} == dict.fromkeys(words, meaning)


def test_headings_on_two_lines_with_merged_cells():
    members = table(
        "Our scheme",
        ",Member,,Spouse,,Monthly,Date of",
        "Ref,Sex,DOB,Sex,DOB,pension,death",
        "1,M,31/01/1950,F,30/06/1953,100.10,",
    )
    assert column(members, "spouse_date_of_birth") == ["1953-06-30"] and column(members, "sex") == ["M"]
    assert column(members, "pension") == [1201.2] and column(members, "date_of_death") == [""]


def test_units_under_the_headings():
    members = table("Sex,DOB,Pension", ",,(£ per week)", "M,31/01/1950,10")
    assert column(members, "pension") == [520] and members.rejects.empty


def test_blocks_totals_and_footnotes():
    members = table(
        *("Ref,Sex,DOB,Pension", "Deferred members", "1,M,31/01/1970,10", "2,F,31/01/1971,20", "Sub-total,,,30"),
        *("Pensioners", "Ref,Sex,DOB,Pension", "3,F,31/01/1951,5", "B4", "Grand total,,,99", "End of report"),
    )
    assert column(members, "status") == ["deferred", "deferred", "pensioner"]
    assert members.rejects["id"].tolist() == ["B4"]
    assert "agrees with the total on row 5" in said(members) and "row 10 is 99.00" in said(members)


def test_sheets_may_differ_in_layout_and_period():
    members = book(
        sheet("Summary", "Status,Sex,Count,Pension", "Pensioner,M,1,120"),
        sheet("Preserved", "Ref,Sex,DOB,Date of exit,Deferred pension", "1,M,31/01/1970,30/06/1998,50"),
        sheet("In payment", "Title", "DOB,Gender,Ref,Monthly pension", "31/01/1950,M,2,10", "31/01/1950,?,3,10"),
        sheet("Widows", "Ref,Sex,Member DOB,Spouse DOB,Spouse's pension", "4,F,31/01/1930,31/01/1935,7"),
    )
    assert column(members, "status") == ["deferred", "pensioner", "dependant"]
    assert column(members, "pension") == [50, 120, 7] and column(members, "date_of_birth")[2] == "1935-01-31"
    assert members.in_scheme(ON).all() and members.frame.index.tolist() == [2, 3, 2]
    assert members.rejects[["sheet", "row"]].to_numpy().tolist() == [["In payment", 4]]


def test_sheets_that_repeat_members_or_hold_only_deaths_stop():
    lines = ("Ref,Sex,DOB", "1,M,31/01/1950")
    for other in (sheet("2022", *lines), sheet("Deaths", "Ref,Date of death", "1,31/01/2020")):
        with pytest.raises(InputError, match=r"sheets = \["):
            book(sheet("2025", *lines), other)
        assert len(book(sheet("2025", *lines), other, reading=Reading(sheets="2025"))) == 1


@pytest.mark.parametrize("heading", ["Date of leaving", "DOL", "Date of Exit", "Date left scheme", "Date ceased"])
def test_leaving_service_is_not_an_exit(heading):
    members = table(
        f"Sex,DOB,Status,Date retired,{heading},DOD",
        "M,31/01/1970,Deferred,,30/06/1998,",
        "F,31/01/1950,Retired,31/01/2010,30/06/1998,",
        "F,31/01/1980,Active,,,",
    )
    assert members.in_scheme(ON).tolist() == [True] * 3


def test_one_ceasing_date_with_a_reason():
    members = table(
        "Sex,DOB,Date ceased,Reason",
        *(f"M,31/01/1950,30/06/2020,{why}" for why in ("Died", "Transfer out", "Retirement", "", "Other")),
        "M,31/01/1950,,Death",
    )
    assert column(members, "date_of_death") == ["2020-06-30", "", ""]
    assert column(members, "exit_date") == ["", "2020-06-30", ""]
    assert members.rejects["row"].tolist() == [5, 6, 7]
    assert len(members_from_text(members.rejected_cells, ON).rejects) == 3


@pytest.mark.parametrize(
    ("heading", "dead", "alive"), [("Status", "Deceased", "Pensioner"), ("Deceased?", "Y", "N"), ("Alive", "No", "Yes")]
)
def test_deceased_needs_a_date(heading, dead, alive):
    rows = (f"M,31/01/1950,{dead},30/06/2020", f"M,31/01/1950,{dead},", f"M,31/01/1950,{alive},")
    members = table(f"Sex,DOB,{heading},Date of death", *rows)
    assert column(members, "status") == ["pensioner"] * 2
    assert members.rejects[["row", "field"]].to_numpy().tolist() == [[3, "date_of_death"]]


def test_a_status_that_only_says_who_is_alive_yields_to_the_type_of_member():
    rows = ("M,31/01/1950,Active,Pensioner", "F,31/01/1950,Active,Widow", "F,31/01/1950,Deceased,Widow")
    members = table("Sex,DOB,Status,Type", *rows)
    assert column(members, "status") == ["pensioner", "dependant"] and len(members.rejects) == 1


def test_letters_are_settled_by_their_rows():
    rows = ("M,31/01/1980,A,", "M,31/01/1975,D,", "F,31/01/1950,P,31/01/2010", "F,31/01/1940,W,31/01/2010")
    members = table("Sex,DOB,Status,Pension start", *rows)
    assert column(members, "status") == ["active", "deferred", "pensioner", "dependant"]
    assert 'we guessed "A" as active' in said(members)


def test_pensions_in_columns_by_status_are_brought_together():
    members = table("Sex,DOB,Deferred pension,Pension in payment,GMP", "M,31/01/1970,5,0,1", "M,31/01/1950,,7,1")
    assert column(members, "pension") == [5, 7]


@pytest.mark.parametrize(
    ("headings", "cells", "key", "answer"),
    [
        ("Sex,DOB", "1,31/01/1950", "reading.sexes", {"reading": Reading(sexes={"1": "m"})}),
        ("Sex,DOB,Status", "M,31/01/1950,4", "reading.statuses", {"reading": Reading(statuses={"4": "deferred"})}),
        ("Sex,DOB,Status", "M,31/01/1940,Active", "statuses", {"reading": Reading(statuses={"active": "pensioner"})}),
        (
            "Sex,DOB,Pension,Frequency",
            "M,31/01/1950,5,Monthly",
            "pension_period",
            {"reading": Reading(pension_period="month")},
        ),
        ("Sex,DOB,Pension A,Pension B", "M,31/01/1950,5,6", "pension =", {"columns": {"pension": "D"}}),
        ("Sex,DOB,Pension at leaving", "M,31/01/1950,5", "pension =", {"columns": {"pension": "C"}}),
        ("Sex,DOB,Date ceased", "M,31/01/1950,31/01/2020", "date_of_death =", {"columns": {"date_of_death": "C"}}),
    ],
)
def test_an_unsafe_guess_stops_and_names_the_key(headings, cells, key, answer):
    sheets = [sheet("Data", headings, *[cells] * 5)]
    with pytest.raises(InputError, match=key):
        book(*sheets)
    found = survey(sheets, valuation_date=ON)
    assert found.members is None and key in found.problem and any(each.unsafe for each in found.columns)
    assert survey(sheets, columns=found.settled_columns, reading=found.settled_reading).members is None
    assert len(book(*sheets, **answer)) == 5


@pytest.mark.parametrize(
    "none",
    ["31/12/9999", "01/01/1900", "00/00/0000", "0", "30/12/1899", "0001-01-01", "2099-12-31", "99999999", "Alive",
     "n.a.", "(blank)", "/  /", "00/01/1900", "1753-01-01 00:00:00", "2958465", "Not applicable", "."],
)  # fmt: skip
def test_ways_of_saying_no_date(none):
    members = table("Sex,DOB,DOD", f"M,31/01/1950,{none}", f"M,{none},")
    assert column(members, "date_of_death") == [""] and len(members.rejects) == 1
    assert f'"{none}"' in said(members)


def test_two_digit_years_make_each_record_possible():
    members = table(
        "Sex,DOB,Status,Retirement date",
        *(
            "F,31/12/20,Widow,01/08/94",
            "M,31/12/03,Active,31/12/68",
            "M,31/12/24,Retired,",
            "F,31/12/15,Child,01/08/22",
        ),
    )
    assert column(members, "date_of_birth") == ["1920-12-31", "2003-12-31", "1924-12-31", "2015-12-31"]
    assert column(members, "start_date") == ["1994-08-01", "2068-12-31", "", "2022-08-01"]


def test_a_rejected_row_can_be_corrected_and_read_again():
    cells = table("Gender,DOB,Monthly pension", "M,31/01/1950,1", "Female,30/02/1950,£10").rejected_cells
    assert cells.to_numpy().tolist() == [["3", "F", "30/02/1950", "pensioner", "120.0"]]
    assert len(members_from_text(cells, ON)) == 0
    again = members_from_text(cells.assign(date_of_birth="28/02/1950"), ON)
    assert again.frame.loc[3].tolist() == ["3", "F", pd.Timestamp("1950-02-28"), "pensioner", 120]


@pytest.mark.parametrize("name", ["admin-extract.xlsx", "sheet-per-status.xlsx", "exit-reason.csv"])
def test_a_survey_and_a_written_copy_reproduce_the_guess(example, name):
    sheets = read_sheets(example.parent / "messy" / name)
    found = survey(sheets, valuation_date=ON)
    assert found.settled_columns["date_of_birth"] == "D.O.B." and not any(each.doubt for each in found.columns)
    again = book(*sheets, columns=found.settled_columns, reading=found.settled_reading)
    pd.testing.assert_frame_equal(again.frame, found.members.frame)
    written = book(*sheets_from_bytes(members_to_csv(again)))
    pd.testing.assert_frame_equal(written.frame.reset_index(drop=True), again.frame.reset_index(drop=True))


@given(st.dates(date(1916, 1, 1), date(1965, 1, 1)), st.integers(50, 60), st.sampled_from(["%d/%m/%y", "%d-%b-%y"]))
def test_a_pensioners_two_digit_years_read_back(born, age, spelling):
    retired = date(born.year + age, 6, 30)
    members = table("Sex,DOB,Date retired", f"M,{born:{spelling}},{retired:{spelling}}")
    assert column(members, "date_of_birth") + column(members, "start_date") == [str(born), str(retired)]


@given(st.sampled_from([(field, each) for field in READER_FIELDS for each in HEADINGS.get(field, field).split("|")]),
       st.sampled_from([str.upper, str.lower, str.title]), st.sampled_from([" ", "_", "\n", "\xa0 "]))  # fmt: skip
def test_case_and_spacing_dont_change_a_heading(pair, case, gap):
    field, heading = pair
    assert field_meant(f" {case(heading).replace(' ', gap)}*")[0] == field


_ANY_HEADING = st.sampled_from("|".join(HEADINGS.values()).split("|")) | st.text(max_size=8)
_ANY_CELL = st.sampled_from(["", "M", "31/01/50", "2020-01-31", "12.5", "Death", "Deferred", "Total", "D", "0", "Y"])


@given(st.lists(st.tuples(_ANY_HEADING, st.lists(_ANY_CELL, min_size=3, max_size=3)), max_size=6), st.booleans())
def test_any_table_gives_members_or_a_problem(columns, twice):
    columns = [("Sex", ["M", "F", ""]), ("DOB", ["31/01/1950", "01/02/60", ""]), *columns]
    cells = np.array([[heading, *values] for heading, values in columns], dtype=object).T
    found = survey([Sheet("Pensioners", cells), *[Sheet("Leavers", cells[::2])] * twice], valuation_date=ON)
    assert (found.members is None) == bool(found.problem)


def test_a_reason_for_leaving_service_does_not_undo_a_later_exit():
    members = table(
        "Sex,DOB,Status,Date of leaving,Reason for leaving,Date commuted,DOD",
        "M,31/01/1950,Retired,31/01/2010,Retired,30/06/2020,",
        "M,31/01/1970,Deferred,31/01/2010,Resigned,,",
        "M,31/01/1970,Deferred,31/01/2010,Own accord,,",
    )
    assert column(members, "exit_date") == ["2020-06-30", "", ""]


def test_the_date_of_a_status_ends_membership_only_if_the_status_does():
    members = table("Sex,DOB,Status,Status date", "M,31/01/1950,Retired,31/01/2010", "M,31/01/1950,Dead,31/01/2020")
    assert column(members, "date_of_death") == ["", "2020-01-31"] and column(members, "exit_date") == ["", ""]


def test_status_letters_are_found_under_any_heading():
    members = table("Sex,DOB,Grp", "M,31/01/1980,A", "M,31/01/1940,P")
    assert column(members, "status") == ["active", "pensioner"]


@pytest.mark.parametrize(("value", "key"), [("31/01/2022", "date_of_death"), ("1234.56", "pension")])
def test_deaths_or_pensions_under_a_strange_heading_are_asked_about(value, key):
    with pytest.raises(InputError, match=f'{key} = "X9"'):
        table("Sex,DOB,X9", *[f"M,31/01/1940,{value}"] * 3, *["F,31/01/1940,"] * 2)
