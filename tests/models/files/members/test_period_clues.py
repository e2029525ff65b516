"""A pension's period is taken from a title, a note, a heading or a column, and its tranches follow."""

import pytest

from models.errors import InputError
from models.files.members.period_words import periods_in
from models.scheme.sections.reading import Reading
from tests.models.files.members.extracts import MONTHLY, rows, times, tranches, warned
from tests.models.files.members.test_guessing import book, column, sheet, table


@pytest.mark.parametrize(
    ("line", "factor"),
    [
        ("Amounts are per calendar month", 12),
        ("All figures £ pcm", 12),
        ("Pension values are expressed as 4-weekly rates", 13),
        ("Salaries are annual; pensions are monthly", 12),
        ("Quarterly instalments", 4),
        ("Pension: gross amount in GBP/month", 12),
    ],
)
@pytest.mark.parametrize("place", ["title", "footnote", "notes"])
def test_a_line_outside_the_table_gives_the_period(line, factor, place):
    lines = [*[line] * (place == "title"), "Ref,Sex,DOB,Pension", *rows(MONTHLY), *[line] * (place == "footnote")]
    members = book(sheet("Data", *lines), *[sheet("Read me", line)] * (place == "notes"))
    assert column(members, "pension") == times(factor) and line in warned(members)


@pytest.mark.parametrize(
    "line",
    ["Pensions are paid monthly", "Monthly extract", "Increases are applied annually", "GMP is weekly", "Quarter 4"],
)
def test_a_mention_of_a_period_leaves_yearly_amounts_alone(line):
    assert column(table(line, "Ref,Sex,DOB,Pension", *rows(times(12))), "pension") == times(12)


def test_the_period_may_differ_by_status():
    lines = ["Ref,Sex,DOB,Status,Pension", "1,M,31/01/1950,Retired,500", "2,M,31/01/1975,Deferred,4000"]
    assert column(table("Pensions in payment are monthly and deferred pensions annual", *lines), "pension") == [
        6000,
        4000,
    ]
    assert column(table(*lines, reading=Reading(periods={"pensioner": "quarter"})), "pension") == [2000, 4000]
    with pytest.raises(InputError, match=r'"pensoiner", which is not in the file\. Did you mean "pensioner"'):
        table(*lines, reading=Reading(periods={"pensoiner": "quarter"}))


def test_the_period_may_differ_by_row():
    paid = ["M", "4W", "Q", "A"]
    yearly = [3600, 5850, 2800, 1000]
    assert column(table("Ref,Sex,DOB,Instalment,Freq", *rows(MONTHLY, paid)), "pension") == yearly
    assert column(table("Ref,Sex,DOB,Annual pension,Freq", *rows(yearly, paid)), "pension") == yearly
    assert (
        column(table("Ref,Sex,DOB,Pension", *rows(["£300 pm", "450 per 4 weeks", "700 pq", 1000])), "pension") == yearly
    )
    coded = ["Ref,Sex,DOB,Instalment,Freq", *rows(MONTHLY, [1, 1, 1, 2])]
    with pytest.raises(InputError, match="periods = "):
        table(*coded)
    assert column(table("Freq: 1 = monthly; 2 = quarterly", *coded), "pension") == [3600, 5400, 8400, 4000]


def test_a_number_in_a_name_is_not_a_period():
    names = ("Tranche 3 monthly", "Amount 2 (weekly)", "Pension 4 weekly", "Pension last year")
    assert list(map(periods_in, names)) == [["month"], ["week"], ["four-weeks"], []]


@pytest.mark.parametrize(
    "lines",
    [
        ["Ref,Sex,DOB,GMP pw,Pension pa", *rows([10, 11, 12, 13], times(12))],
        ["Ref,Sex,DOB,GMP pw,Monthly pension", *rows(["£10.00", 11, 12, 13], MONTHLY)],
        [
            "All amounts are annual except GMP which is weekly",
            "Ref,Sex,DOB,GMP,Pension",
            *rows([10, 9, 8, 7], times(12)),
        ],
        ["Ref,Sex,DOB,GMP,Excess,Pension", *rows([10, 10, 20, 20], [3080, 4880, 7360, 10960], times(12))],
        ["Ref,Sex,DOB,GMP,Monthly pension", *rows([520, 900, 2000, 3000], MONTHLY)],
        ["Ref,Sex,DOB,GMP,Quarterly pension", *rows([130, 200, 90, 70], times(3))],
    ],
)
def test_a_tranche_is_made_yearly_too(lines):
    members = table(*lines, columns={"pension": lines[-5].split(",")[-1]})
    assert tranches(members, lines[-5].split(",")[3], None) == [520, 3080]


def test_a_caption_gives_its_period_to_the_parts_under_it():
    lines = (",,,Monthly amounts,", "Ref,Sex,DOB,Pre-97,Post-97", *rows(MONTHLY, times(2)))
    members = table(*lines, columns={"pension": "Pre-97 + Post-97"})
    assert column(members, "pension") == times(36) and tranches(members, "Pre-97", "Post-97") == [3600, 7200]


def test_a_note_beside_the_table_gives_the_period():
    members = table("Ref,Sex,DOB,Pension,", *rows(MONTHLY, ["", "NB amounts are monthly", "", ""]))
    assert column(members, "pension") == times(12)


@pytest.mark.parametrize("heading", ["Salary frequency", "Pay frequency"])
@pytest.mark.parametrize(("paid", "yearly"), [(2000, 26_000), (26_000, 26_000)])
def test_a_salary_may_have_a_frequency_too(heading, paid, yearly):
    members = table(f"Sex,DOB,Status,Annual pension,Salary,{heading}", f"M,31/01/1975,Active,900,{paid},Four-weekly")
    assert column(members, "salary") + column(members, "pension") == [yearly, 900]
