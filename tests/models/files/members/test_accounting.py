"""Everything in a file is used, asked about or listed."""

import numpy as np
import pytest

from models.analyses.members.columns import unused_columns
from models.analyses.members.record_queries import record_queries
from models.errors import InputError
from models.exports.record import record
from models.files.job_file import open_job, save_job
from models.files.member_import import MemberImport
from models.files.project import open_project, save_project
from tests.models.files.members.extracts import MONTHLY, YOUNG, rows, times, tranches, warned
from tests.models.files.members.test_guessing import ON, book, column, sheet, table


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


def test_parts_that_add_up_need_no_word_and_other_money_gets_one():
    lines = ("Ref,Sex,DOB,A,B,Total pension", *rows([100.5, 700, 800, 90], [3499.5, 4700, 7600, 11910], times(12)))
    assert warned(table(*lines)) == ""
    members = table("Ref,Sex,DOB,Pension,CETV,Section,Phone", *rows(times(12), times(250), "AABB", range(7001, 7005)))
    assert warned(members).startswith('"CETV" holds amounts') and "Section" not in warned(members)
    assert [each.heading for each in members.account if not each.use] == ["CETV", "Section", "Phone"]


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


def test_a_flag_is_doubted_unless_it_is_known_to_be_harmless():
    members = table("Ref,Sex,DOB,Pension,NFL,Smoker", *rows(times(12), "YNNN", "NYNN"))
    assert [each.heading for each in members.account if each.caution] == ["NFL"]


def test_one_pension_under_two_ids_and_a_stand_in_are_doubted():
    others = [f"{n},F,{n:02}/03/1941,{n}00.5" for n in range(13, 29)]
    copies = ["OLD1,M,31/01/1950,3600", "OLD2,F,14/02/1948,5400", "9,M,13/01/1940,99999.99"]
    members = table("Ref,Sex,DOB,Pension", *rows(times(12)), *copies, *others)
    found = {each.check[:11]: members.frame["id"][each.records].tolist() for each in record_queries(members, ON)}
    assert (found["Same birth,"], found["Pension all"]) == (["1", "2", "OLD1", "OLD2"], ["9"])


@pytest.mark.parametrize("whole", ["Total GMP", "GMP"])
def test_a_gmp_that_is_only_partly_split_is_counted_once(whole):
    gmp, part = [2500.5, 3100.25, 5000, 9000.75], [1900.25, 3000, 4100.5, 3333]
    members = table(f"Ref,Sex,DOB,Pension,{whole},Pre 88 GMP", *rows(times(12), gmp, part))
    assert column(members, "pension") == times(12)
    with pytest.raises(InputError, match=rf'"Excess \+ {whole}"'):
        table(f"Ref,Sex,DOB,Excess,{whole},Pre 88 GMP", *rows(times(12), gmp, part))
