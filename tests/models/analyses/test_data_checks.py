from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest
from openpyxl import load_workbook

from models.analyses.members.data_checks import data_checks
from models.analyses.study.experience import experience
from models.demo import demo_scheme
from models.engine.members.duplicates import duplicates_in
from models.exports.queries import export_queries
from models.exports.workbook import workbook_bytes
from models.files.members import read_members
from tests.models.analyses.small_scheme import basis, scheme_on

HEADINGS = "id,sex,date_of_birth,status,pension,start_date,date_of_death,postcode"
TWICE = (
    "A1,M,1950-03-04,pensioner,1000,2015-01-01,2024-01-01,LS1 4AP",
    "A2,M,1950-03-04,pensioner,500,2023-07-01,,ls14ap",
    "B1,F,1950-03-04,pensioner,300,2015-01-01,,LS1 4AP",
)


@pytest.fixture
def scheme_of(tmp_path):
    def build(*rows, headings=HEADINGS, merge=False):
        (path := tmp_path / "members.csv").write_text("\n".join((headings, *rows)), encoding="utf-8")
        study = {"start": date(2023, 1, 1), "end": date(2024, 12, 31), "merge_duplicates": merge}
        return replace(scheme_on(basis("A", "S1PMA"), study=study), members=read_members(path))

    return build


def found(scheme):
    counts = data_checks(scheme).table("data_checks").frame
    return dict(counts[counts["records"] > 0].to_numpy())


def said(result):
    return " ".join(note.text for note in result.notes)


def test_each_doubt_is_counted(scheme_of):
    scheme = scheme_of(
        "1,M,1915-03-04,pensioner,0,1980-03-04,,LS1 4AP",
        "2,M,1905-03-04,pensioner,900,1970-03-04,1990-05-05,",
        "3,F,1960-03-04,pensioner,900000,1990-03-04,,Spain",
        "4,F,1990-03-04,dependant,900,2000-03-04,,",
        "5,F,1940-03-04,deferred,900,,,",
        *(f"{year},F,{year}-01-01,deferred,900,,," for year in range(1970, 1974)),
    )
    assert found(scheme) == {
        "Aged 110 or more": 1,
        "Retired when under 45 or over 75": 1,
        "Over 75 and not retired": 1,
        "Too many born on 1 January": 4,
        "Nil pension": 1,
        "Pension over £200,000": 1,
        "Not a full UK postcode": 1,
    }


def test_sound_data_has_no_heaps_or_duplicates():
    assert not [check for check in found(demo_scheme()) if "born" in check or "records" in check or "post" in check]


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("1,,", "2,,", False),
        ("1,,", "1,,", True),
        ("1,M1 1AE,", "2,m11ae,", True),
        ("1,M1 1AE,Ann Oak", "2,M1 1AE,Bea Oak", False),
        ("1,M1 1AE,Oak", "2,M1 1AE,OAK", True),
        ("1,,Oak", "2,,Oak", False),
        ("1,,Mrs Ann Oak", "2,,OAK Ann", True),
        ("1,unknown,", "2,unknown,", False),
    ],
)
def test_who_is_one_person(scheme_of, first, second, same):
    rows = (f"F,1950-03-04,100,{row}" for row in (first, second))
    members = scheme_of(*rows, headings="sex,date_of_birth,pension,id,postcode,Name").members
    assert duplicates_in(members).several.tolist() == [same, same]


def test_merging_counts_a_life_and_a_death_once(scheme_of):
    apart, merged = (experience(scheme_of(*TWICE, merge=merge)) for merge in (False, True))
    men = [result.table("experience").frame.iloc[0] for result in (apart, merged)]
    assert [row["exposure"] * 365.25 for row in men] == pytest.approx([365 + 550, 365])
    assert [(row["deaths"], row["deaths_amount"]) for row in men] == [(1, 1000), (1, 1500)]
    assert "merging is off" in said(apart)
    assert "merged into 1 person" in said(merged)
    assert "disagree about a death" in said(merged)


def test_merging_changes_nothing_without_duplicates(scheme_of):
    apart, merged = (experience(scheme_of(*TWICE[::2], merge=merge)).table("experience") for merge in (False, True))
    assert merged.frame.equals(apart.frame)


def test_rejects_that_fall_on_the_dead(scheme_of):
    living = [f"L{n},M,1950-03-{n + 10},pensioner,100,2015-01-01,," for n in range(7)]
    dead = [f"D{n},?,1940-03-04,pensioner,100,2005-01-01,2024-01-01," for n in range(3)]
    result = data_checks(scheme_of(*living, *dead))
    assert result.table("rejects_by_state").frame["pension"].tolist() == [0, 300, 300]
    # One way in 10!/(3! 7!) = 120.
    assert all(words in said(result) for words in ("£300 a year, 30.00%", "p = 0.008", "too low"))
    assert "Chance could explain" in said(data_checks(scheme_of(*living[:2], dead[0])))


def test_queries_list_the_rows_and_trustees_get_none(scheme_of, tmp_path):
    scheme = scheme_of(*TWICE, "=1+1,?,1950-03-04,pensioner,7654,,,", "B1,M,1899-03-04,pensioner,9,,1980-01-01,Spain")
    export_queries(scheme, tmp_path / "queries.xlsx")
    rejects, doubts, duplicates = book = load_workbook(tmp_path / "queries.xlsx")
    assert all("Personal data" in sheet["A2"].value and sheet[4][-1].value == "Answer" for sheet in book)
    assert (rejects["A5"].value, rejects["B5"].value, rejects["B5"].data_type) == (5, "=1+1", "s")
    assert [cell.value for cell in doubts[5]][:4] == [6, "B1", "Postcode", "Spain"]
    assert [row[:2] for row in duplicates.iter_rows(min_row=5, values_only=True)] == [(1, 2), (1, 3), (2, 4), (2, 6)]
    trustees = load_workbook(BytesIO(workbook_bytes("", "", [data_checks(scheme)])))
    text = str([list(sheet.values) for sheet in trustees])
    assert not [secret for secret in ("B1", "Spain", "7654", "7,654") if secret in text]


def test_rows_that_repeat_across_sheets(scheme_of, tmp_path):
    scheme = scheme_of(*TWICE)
    frame = scheme.members.frame.assign(from_sheet=["Dead", "Live", "Live"]).set_axis([2, 2, 3])
    export_queries(replace(scheme, members=replace(scheme.members, frame=frame)), tmp_path / "queries.xlsx")
    rows = load_workbook(tmp_path / "queries.xlsx")["Duplicates"].iter_rows(min_row=5, values_only=True)
    assert [row[1:4] for row in rows] == [("Dead", 2, "A1"), ("Live", 2, "A2")]
