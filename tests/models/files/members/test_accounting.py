"""Everything in a file is used, asked about or listed. The right amounts here are worked by hand."""

from datetime import date

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from models.analyses.members.columns import column_notes, unused_columns
from models.analyses.members.record_queries import record_queries
from models.errors import InputError
from models.exports.record import record
from models.files.job_file import open_job, save_job
from models.files.member_import import MemberImport
from models.files.members import read_members
from models.files.members.period_words import periods_in
from models.files.project import open_project, save_project
from models.scheme.benefits import Tranche
from models.scheme.entitlements import supplied_amounts
from models.scheme.groups import find_column
from models.scheme.sections.reading import Reading
from tests.models.files.members.test_guessing import ON, book, column, said, sheet, table

PEOPLE = ("1,M,31/01/1950", "2,F,14/02/1948", "3,M,20/03/1945", "4,F,25/04/1952")
YOUNG = ("1,M,31/01/1970,Deferred", "2,F,14/02/1975,Deferred", "3,M,20/03/1980,Deferred")
MONTHLY = (300, 450, 700, 1000)


def rows(*columns, people=PEOPLE):
    return [",".join(map(str, row)) for row in zip(people, *columns, strict=True)]


def times(factor, amounts=MONTHLY):
    return [round(factor * each, 2) for each in amounts]


def warned(members):
    cautions = (each.caution for each in members.account)
    return " ".join([*(note.text for note in members.notes if note.warning), *cautions]).strip()


def tranches(members, *headings):
    parts = tuple(Tranche(name=str(each), column=each) for each in headings)
    return supplied_amounts(members, parts, ON)[:, 0].round(2).tolist()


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


@pytest.mark.parametrize(
    ("lines", "key"),
    [
        (["Pensions are paid monthly", "Ref,Sex,DOB,Pension", *rows(MONTHLY)], "pension_period"),
        (["Amounts are monthly", "Ref,Sex,DOB,Pension", *rows(times(20))], "pension_period"),
        (["Amounts are monthly", "Ref,Sex,DOB,Annual pension", *rows(MONTHLY)], "pension_period"),
        (["Multiply by 12 for the annual rate", "Ref,Sex,DOB,Pension", *rows(MONTHLY)], "pension_period"),
        (["Ref,Sex,DOB,Level pension,Fixed 3%", *rows(times(12), times(9.001))], r"Level pension \+ Fixed 3%"),
        (["Amounts have not been annualised", "Ref,Sex,DOB,Pension", *rows(MONTHLY)], "pension_period"),
        (["Ref,Sex,DOB,Pension,Tax code", *rows(MONTHLY, ["BR"] * 4)], "pension_period"),
        (["Ref,Sex,DOB,Pension,X", *rows(MONTHLY, times(12))], "pension_period"),
        (["Figures in thousands", "Ref,Sex,DOB,Pension", *rows(times(12))], "units"),
        (["Ref,Sex,DOB,Pension,Bridging", *rows(times(12), MONTHLY[::-1])], r"Pension \+ Bridging"),
        (["Ref,Sex,DOB,Pension,GMP", *rows(MONTHLY, MONTHLY[::-1])], r"Pension \+ GMP"),
        (["GMP is paid in addition", "Ref,Sex,DOB,Pension,GMP", *rows(times(12), MONTHLY[::-1])], r"Pension \+ GMP"),
        (["Ref,Sex,DOB,Pension,X", *rows(times(12), times(7.5))], "spouse_pension"),
        (["Ref,Sex,DOB,Pension,X", *rows([5000, 0, 0, 6000], ["", 4000.25, 3000.75, ""])], r"Pension \| X"),
        (
            ["Ref,Sex,DOB,Pension,X,Y", *rows(times(12), [101.25, 900, 555.1, 70.2], [3701.25, 6300, 8955.1, 12070.2])],
            '"Y"',
        ),
        (["Ref,Sex,DOB,Status,Pension,X", *rows([9] * 3, ["31/01/30", "28/02/35", "01/04/42"], people=YOUNG)], "_date"),
        (["Ref,Sex,DOB,Status,Pension,X", *rows([9] * 3, [60, 65, 60], people=YOUNG)], "retirement_age"),
    ],
)
def test_what_suggests_a_wrong_figure_is_asked_about_and_every_answer_settles_it(lines, key, tmp_path):
    with pytest.raises(InputError, match=key):
        table(*lines)
    (tmp_path / "file.csv").write_text("\n".join(lines))
    draft = MemberImport.of(tmp_path / "file.csv", ON)
    question = draft.found.questions[0]
    for answer in question.answers:
        later = draft.choosing(draft.choices.with_answer(answer)).found
        assert later.members is not None or (later.questions and question not in later.questions), later.problem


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


def test_parts_that_add_up_need_no_word_and_other_money_gets_one():
    lines = ("Ref,Sex,DOB,A,B,Total pension", *rows([100.5, 700, 800, 90], [3499.5, 4700, 7600, 11910], times(12)))
    assert warned(table(*lines)) == ""
    members = table("Ref,Sex,DOB,Pension,CETV,Section,Phone", *rows(times(12), times(250), "AABB", range(7001, 7005)))
    assert warned(members).startswith('"CETV" holds amounts') and "Section" not in warned(members)
    assert [each.heading for each in members.account if not each.use] == ["CETV", "Section", "Phone"]


@pytest.mark.parametrize(
    ("title", "heading", "word"),
    [
        ("", "Pension at date of leaving", "leaving"),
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


@pytest.fixture
def with_spare_columns(example, tmp_path):
    lines = ["Ref,Sex,DOB,Monthly pension,GMP (weekly),X,Site", *rows(MONTHLY, [10, 20, 9, 8], times(0.6), "AABB")]
    (tmp_path / "extract.csv").write_text("\n".join(lines))
    job = (example.parent / "misreads" / "weekly-gmp" / "job.toml").read_text()
    (tmp_path / "job.toml").write_text(f'{job}\n[scheme.columns]\nspouse_pension = ""\n')
    return open_job(tmp_path / "job.toml")


def test_unused_columns_are_listed_until_the_job_uses_them(with_spare_columns):
    scheme = with_spare_columns
    assert unused_columns(scheme) == ["X", "Site"]
    assert ["Columns not used", "X; Site."] in record(scheme).table("record_data").frame.to_numpy().tolist()
    assert "Monthly pension (pension, multiplied by 12)" in " ".join(
        record(scheme).table("record_data").frame["detail"]
    )
    assert unused_columns(scheme.changed(benefits=None)) == ["GMP (weekly)", "X", "Site"]


def test_the_account_and_the_periods_survive_a_project_and_a_written_copy(with_spare_columns, tmp_path):
    scheme = with_spare_columns
    save_project(scheme, tmp_path / "kept.lifebasis")
    assert open_project(tmp_path / "kept.lifebasis").members.account == scheme.members.account
    (tmp_path / "extract.csv").unlink()
    assert save_job(scheme, tmp_path / "copy.toml")
    for again in (open_project(tmp_path / "kept.lifebasis"), open_job(tmp_path / "copy.toml")):
        assert tranches(again.members, "GMP (weekly)", None) == [520, 3080]
        assert np.isnan(again.members.numbers("spouse_pension")).all()


@pytest.mark.parametrize(
    ("heading", "cells", "topic"),
    [
        ("In force?", "YYNY", "still to be valued"),
        ("X", ["", "Moved house", "Died in June", ""], "row 4"),
        ("X", ["GBP", "EUR", "GBP", "GBP"], "currency"),
        ("Survivor option", ["Half", "None", "Half", "Full"], "spouses' pensions"),
        ("X", [50, 50, 66.67, 100], "spouses' fractions"),
    ],
)
def test_an_unused_column_of_words_may_matter(heading, cells, topic):
    assert topic in warned(table(f"Ref,Sex,DOB,Pension,{heading}", *rows(times(12), cells)))


@pytest.mark.parametrize("line", ["Rows in red have left", "This list excludes the annuitants", "Paid after PAYE"])
def test_a_note_that_qualifies_the_rows_is_quoted(line):
    assert line in warned(table("Ref,Sex,DOB,Pension", *rows(times(12)), line))


def test_a_note_beside_the_table_gives_the_period():
    members = table("Ref,Sex,DOB,Pension,", *rows(MONTHLY, ["", "NB amounts are monthly", "", ""]))
    assert column(members, "pension") == times(12)


@pytest.mark.parametrize("other", [("Ref,Top-up", "2,1400.50"), ("Ref,Event,When", "3,Death,01/02/2025")])
def test_another_sheet_that_adds_to_the_members_is_asked_about(other):
    members = sheet("Data", "Ref,Sex,DOB,Pension", *rows(times(12)))
    with pytest.raises(InputError, match=r'sheets = \["Data"\]'):
        book(members, sheet("More", *other))
    assert len(book(members, sheet("Totals", "Class,Number,Annual pension", "Pensioners,4,29400"))) == 4


def test_arrears_are_asked_about_and_a_debit_is_taken_off():
    arrears = [0, 120.5, 0, 0]
    with pytest.raises(InputError, match='pension = "Regular"'):
        table("Ref,Sex,DOB,Total pension,Regular,Arrears", *rows([3600, 5520.5, 8400, 12000], times(12), arrears))
    members = table(
        "Ref,Sex,DOB,Gross,Less debit", *rows(times(12), arrears), columns={"pension": "Gross + Less debit"}
    )
    assert column(members, "pension") == [3600, 5279.5, 8400, 12000]


def test_an_age_may_be_written_in_years_and_months():
    members = table("Ref,Sex,DOB,Status,NRA", *rows(["60y 6m", "65 years", 62], people=YOUNG))
    assert column(members, "retirement_age") == [60.5, 65, 62]


@pytest.mark.parametrize(
    ("line", "is_wrong"),
    [
        ("Records selected,4", False),
        ("Number of members: 5", True),
        ("Showing 4 of 120 records", True),
        ("Total annual pension,29400.00", False),
        ("Total annual pension,31400.00", True),
        ("Members at 31 December 2025", False),
    ],
)
def test_a_control_total_above_the_table_is_checked(line, is_wrong):
    assert ("missing" in warned(table(line, "", "Ref,Sex,DOB,Pension", *rows(times(12))))) == is_wrong


def test_ditto_marks_and_a_bridging_pension():
    members = table("Ref,Sex,DOB,Slice,Pension", "1,M,31/01/1950,Pre 97,100", '",",",Post 97,50')
    assert column(members, "pension") == [150]
    assert "temporary" in warned(table("Ref,Sex,DOB,Total pension,of which bridge", *rows(times(12), [0, 900.5, 0, 0])))


def test_a_flag_is_doubted_unless_it_is_known_to_be_harmless():
    members = table("Ref,Sex,DOB,Pension,NFL,Smoker", *rows(times(12), "YNNN", "NYNN"))
    assert [each.heading for each in members.account if each.caution] == ["NFL"]


def test_a_status_dated_after_the_valuation_is_a_retirement_since():
    lines = ("1,M,31/01/1961,Retired,31/01/2026,900", "2,M,31/01/1950,Retired,31/01/2015,900")
    assert table("Ref,Sex,DOB,Status,Status date,Pension", *lines).retired_since(ON).tolist() == [True, False]


def test_one_pension_under_two_ids_and_a_stand_in_are_doubted():
    others = [f"{n},F,{n:02}/03/1941,{n}00.5" for n in range(13, 29)]
    copies = ["OLD1,M,31/01/1950,3600", "OLD2,F,14/02/1948,5400", "9,M,13/01/1940,99999.99"]
    members = table("Ref,Sex,DOB,Pension", *rows(times(12)), *copies, *others)
    found = {each.check[:11]: members.frame["id"][each.records].tolist() for each in record_queries(members, ON)}
    assert (found["Same birth,"], found["Pension all"]) == (["1", "2", "OLD1", "OLD2"], ["9"])


def test_an_amount_for_the_living_and_the_dead_alike_is_asked_about():
    lines = ("Ref,Sex,DOB,Pension,DOD,Spouse DOB,Spouse's pension", "1,M,31/01/1940,6000,01/03/2020,13/06/1943,3000")
    lines += ("2,M,31/01/1941,8000,,13/06/1944,4400",)
    with pytest.raises(InputError, match="spouse_pension_in_payment"):
        table(*lines)
    members = table(*lines, columns={"spouse_pension_in_payment": "Spouse's pension"})
    assert column(members, "pension") == [6000, 3000, 8000] and column(members, "spouse_pension")[2] == 4400
    assert len(table(*lines, columns={"spouse_pension_in_payment": ""})) == 2


@pytest.mark.parametrize("heading", ["Salary frequency", "Pay frequency"])
@pytest.mark.parametrize(("paid", "yearly"), [(2000, 26_000), (26_000, 26_000)])
def test_a_salary_may_have_a_frequency_too(heading, paid, yearly):
    members = table(f"Sex,DOB,Status,Annual pension,Salary,{heading}", f"M,31/01/1975,Active,900,{paid},Four-weekly")
    assert column(members, "salary") + column(members, "pension") == [yearly, 900]
