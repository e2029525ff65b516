"""Spouses' pensions and widows that are given on the member's row."""

import pytest

from models.errors import InputError
from tests.models.files.members.extracts import MONTHLY, rows, times
from tests.models.files.members.test_guessing import ON, column, table


@pytest.mark.parametrize(
    ("cells", "field", "value"), [("50%", "spouse_fraction", 0.5), ("150", "spouse_pension", 1800), ("Y", None, None)]
)
def test_a_spouses_pension_is_judged_by_its_contents(cells, field, value):
    members = table("Ref,Sex,DOB,Monthly pension,Spouse's pension", *rows(MONTHLY, [cells] * 4))
    held = {each: column(members, each)[0] for each in ("spouse_fraction", "spouse_pension") if members.has(each)}
    assert held == ({field: value} if field else {})


def test_a_widow_on_the_members_row_gets_her_own_record():
    members = table(
        "Ref,Sex,DOB,Pension,DOD,Spouse DOB,Spouse's pension,Spouse date of death",
        *rows(
            times(12),
            ["", "01/03/2020", "01/05/2021", ""],
            ["", "01/06/1947", "01/07/1949", ""],
            ["", 2700, 4200, ""],
            ["", "", "02/02/2024", ""],
        ),
    )
    widows = members.frame[members.frame["status"] == "dependant"]
    assert widows[["id", "sex", "pension"]].to_numpy().tolist() == [
        ["2 (spouse)", "M", 2700],
        ["3 (spouse)", "F", 4200],
    ]
    assert members.frame["id"][members.in_scheme(ON)].tolist() == ["1", "2 (spouse)", "4"]


def test_a_widow_with_a_row_of_her_own_is_not_counted_twice():
    members = table(
        "Ref,Sex,DOB,Status,Pension,DOD,Spouse DOB,Spouse's pension in payment",
        "1,M,31/01/1940,Retired,6000,01/03/2020,13/06/1943,3000",
        "2,F,13/06/1943,Widow,3000,,,",
    )
    assert column(members, "pension") == [6000, 3000]


def test_a_row_with_the_widows_status_and_the_members_dates_is_both():
    members = table(
        "Ref,Sex,DOB,Status,Pension,DOD,Spouse DOB",
        "1,M,31/01/1940,Widow,3000,01/03/2020,13/06/1943",
        "2,M,31/01/1941,Retired,10,,",
    )
    assert column(members, "status") == ["pensioner", "dependant", "pensioner"]
    assert members.in_scheme(ON).tolist() == [False, True, True] and column(members, "pension")[1] == 3000


def test_an_amount_for_the_living_and_the_dead_alike_is_asked_about():
    lines = ("Ref,Sex,DOB,Pension,DOD,Spouse DOB,Spouse's pension", "1,M,31/01/1940,6000,01/03/2020,13/06/1943,3000")
    lines += ("2,M,31/01/1941,8000,,13/06/1944,4400",)
    with pytest.raises(InputError, match="spouse_pension_in_payment"):
        table(*lines)
    members = table(*lines, columns={"spouse_pension_in_payment": "Spouse's pension"})
    assert column(members, "pension") == [6000, 3000, 8000] and column(members, "spouse_pension")[2] == 4400
    assert len(table(*lines, columns={"spouse_pension_in_payment": ""})) == 2
