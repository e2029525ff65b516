"""Files that aren't one row for each member: elements, histories, blocks and merged cells."""

from datetime import date

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from models.errors import InputError
from models.files.members import read_members
from tests.models.files.members.extracts import rows, times, tranches, warned
from tests.models.files.members.test_guessing import column, said, table

ELEMENTS = (
    "Ref,Sex,DOB,Benefit type,Amount pa",
    *(
        "1,M,31/01/1950,GMP (weekly),10",
        ",,,Excess,3000",
        ",,,Spouse's pension,1760",
        ",,,Lump sum,9000",
        ",,,Total,3520",
    ),
    *("2,F,14/02/1948,Excess,800", "2,F,14/02/1948,Post 97,200", "2,F,14/02/1948,Total,1000"),
    *("3,F,14/03/1948,Excess,see file", ",,,Post 97,200", ",,,Total,"),
)


def test_a_row_for_each_element_makes_one_record():
    members = table(*ELEMENTS)
    assert column(members, "pension") == [3520, 1000] and members.numbers("spouse_pension")[0] == 1760
    assert tranches(members, "GMP (weekly)", "Excess", "Post 97") == [520, 3000, 0]
    assert members.rejects[["id", "value"]].to_numpy().tolist()[0] == ["3", "see file"]
    assert '"Lump sum" is not used' in warned(members)


def test_elements_stay_apart_if_the_job_groups_by_them(tmp_path):
    (tmp_path / "file.csv").write_text("\n".join([ELEMENTS[0], *ELEMENTS[6:8]]))
    assert column(read_members(tmp_path / "file.csv", named=["Benefit type"]), "pension") == [800, 200]


def test_a_history_gives_each_members_latest_row():
    history = ("1,M,31/01/1950,01/04/2024,100", "1,M,31/01/1950,01/04/2025,103", "1,M,31/01/1950,01/04/2026,106")
    with pytest.raises(InputError, match='amount_date = "From"'):
        table("Ref,Sex,DOB,From,Pension", *history)
    members = table("Ref,Sex,DOB,From,Pension", *history, columns={"amount_date": "From"})
    assert column(members, "pension") == [103] and "2 rows for other dates" in said(members)


def test_blocks_have_their_own_headings_and_periods():
    members = table(
        *("Pensioners", "Ref,Sex,DOB,Monthly pension", "1,M,31/01/1950,100", "Total,,,100", ""),
        *("Deferred members", "DOB,Gender,NRA,Pension pa,Ref", "31/01/1975,F,60,900,2"),
    )
    assert members.frame[["id", "status", "pension"]].to_numpy().tolist() == [
        ["1", "pensioner", 1200],
        ["2", "deferred", 900],
    ]
    assert members.frame.index.tolist() == [3, 8] and members.rejects.empty


def test_a_title_may_give_the_status_but_the_schemes_name_may_not():
    lines = ("Ref,Sex,DOB", "1,M,31/01/1975")
    assert column(table("Deferred members", *lines), "status") == ["deferred"]
    assert column(table("The Employees' Pension Fund", *lines), "status") == ["pensioner"]


def test_a_workbooks_merged_cells_comments_and_struck_rows(tmp_path):
    book = openpyxl.Workbook()
    page = book.active
    for row in (
        ["Ref", "Sex", "DOB", "Status", "Pension"],
        [1, "M", date(1950, 1, 31), "Widow", 400],
        [2, "F", date(1949, 1, 31), None, 500],
    ):
        page.append(row)
    page.merge_cells("D2:D3")
    page["E1"].comment, page["A3"].font = Comment("Amounts are monthly", ""), Font(strike=True)
    book.save(tmp_path / "file.xlsx")
    members = read_members(tmp_path / "file.xlsx")
    assert column(members, "status") == ["dependant"] * 2 and column(members, "pension") == [4800, 6000]
    assert "struck-through text on row 3" in warned(members)


def test_ditto_marks_and_a_bridging_pension():
    members = table("Ref,Sex,DOB,Slice,Pension", "1,M,31/01/1950,Pre 97,100", '",",",Post 97,50')
    assert column(members, "pension") == [150]
    assert "temporary" in warned(table("Ref,Sex,DOB,Total pension,of which bridge", *rows(times(12), [0, 900.5, 0, 0])))
