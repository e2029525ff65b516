import openpyxl
import pytest
from PySide6.QtCore import Qt

from models.exports.pack import export_workbook
from models.exports.sections import pack_results
from models.files.opening import open_scheme
from ui.importing.member_dialog import ImportDialog
from ui.shell import file_work

MONTHLY = "Ref,Gender,Born,Class,Amount\n1,M,13/01/1950,ZQ,100\n2,F,14/02/1951,ZQ,200\n"


def dialog_of(driver):
    return next(dialog for dialog in driver.window.findChildren(ImportDialog) if dialog.isVisible())


def read_as(driver, dialog, heading, field):
    row = [column.heading for column in dialog.columns.subjects].index(heading)
    driver.choose(dialog.columns.editor(row), field)


@pytest.mark.parametrize("name", ["admin-extract.xlsx", "sheet-per-status.xlsx", "exit-reason.csv"])
def test_an_administrators_file_needs_one_click_and_gives_the_same_liability(opened, example, name):
    liability = opened.headline()
    opened.window.controllers.importing.replace_members(example.parent / "messy" / name)
    opened.settle()
    assert dialog_of(opened).summary.text().startswith("600 records read: 600 used, 0 rejected.")
    opened.qtbot.mouseClick(dialog_of(opened).ok, Qt.MouseButton.LeftButton)
    opened.settle()
    assert opened.scheme.members.source.path.name == name
    assert opened.headline() == pytest.approx(liability, rel=1e-9)


def test_choices_are_used_remembered_and_saved(driver, tmp_path):
    (tmp_path / "odd.csv").write_text(MONTHLY)
    driver.open(tmp_path / "odd.csv")
    dialog = dialog_of(driver)
    read_as(driver, dialog, "Class", "status")
    read_as(driver, dialog, "Amount", "pension")
    assert not dialog.ok.isEnabled()
    driver.choose(dialog.words.editor([word.word for word in dialog.words.subjects].index("ZQ")), "dependant")
    driver.choose(dialog.form.editors["pension_period"], "month")
    dialog.ok.click()
    driver.settle()
    assert driver.scheme.members.frame["pension"].tolist() == [1200, 2400]

    driver.pick_file(tmp_path / "job.toml")
    driver.window.controllers.exporting.save_job()
    driver.settle()
    assert open_scheme(tmp_path / "job.toml").members.frame["status"].tolist() == ["dependant"] * 2

    (tmp_path / "next.csv").write_text(MONTHLY.replace("100", "150"))
    driver.open(tmp_path / "next.csv")
    assert dialog_of(driver).draft.members.frame["pension"].tolist() == [1800, 2400]


def test_cancelling_leaves_the_scheme(opened, example):
    before = opened.scheme
    opened.open(example.parent / "messy" / "bad-rows.csv")
    assert dialog_of(opened).summary.text().startswith("609 records read: 600 used, 9 rejected.")
    dialog_of(opened).reject()
    assert opened.scheme is before


def test_a_password_is_asked_for_until_it_is_right(driver, example, monkeypatch):
    answers, reasons = iter(["wrong", "trustees"]), []
    monkeypatch.setattr(file_work, "ask_password", lambda _, reason: reasons.append(reason) or next(answers))
    driver.open(example.parent / "messy" / "password.xlsx")
    assert "password.xlsx" in reasons[0]
    assert "is wrong" in reasons[1]
    assert len(driver.scheme.members if driver.window.workspace else dialog_of(driver).draft.members) == 600


def test_a_list_of_deaths_needs_only_ids(opened, tmp_path):
    members = opened.scheme.members
    living = members.frame[members.in_scheme(opened.scheme.job.scheme.valuation_date) & (members.status == 2)]
    first = living[living["date_of_death"].isna() & (living["start_date"] < "2020")]["id"].iloc[0]
    (tmp_path / "exits.csv").write_text(
        f"Member No,Date of exit,Reason\n{first},13/01/2024,Death\nX9,14/01/2024,Death\n"
    )
    opened.pick_file(tmp_path / "exits.csv")
    opened.go_to("Members", "Sources").add()
    opened.settle()
    dialog_of(opened).ok.click()
    opened.pick_file(tmp_path / "job.toml")
    opened.window.controllers.exporting.save_job()
    opened.settle()
    for joined in (opened.scheme.members, open_scheme(tmp_path / "job.toml").members):
        assert str(joined.frame.set_index("id").loc[first, "date_of_death"].date()) == "2024-01-13"
        assert joined.rejects[["id", "value"]].to_numpy().tolist() == [["X9", "(this id is in no earlier file)"]]


def test_a_guess_between_two_columns_must_be_confirmed(driver, tmp_path):
    (tmp_path / "two.csv").write_text("Sex,Born,Amount,Other amount\nM,13/01/1950,100,3\nF,14/02/1951,200,4\n")
    driver.open(tmp_path / "two.csv")
    dialog = dialog_of(driver)
    assert not dialog.ok.isEnabled()
    assert "job file" not in dialog.problem.text()
    dialog.columns.editor(0).setCurrentText("Pension")
    driver.settle()
    assert dialog.draft.members.frame["pension"].tolist() == [100, 200]


PARTS = "id,sex,date_of_birth,GMP,Excess pension\n1,M,1950-01-13,100,£2000\n2,F,1952-01-13,,500.5\n3,F,1953-01-13,x,9\n"


def test_a_pension_in_parts_is_added_up(driver, tmp_path):
    (tmp_path / "parts.csv").write_text(PARTS, encoding="utf-8")
    driver.open(tmp_path / "parts.csv")
    for heading in ("GMP", "Excess pension"):
        read_as(driver, dialog_of(driver), heading, "part")
    members = dialog_of(driver).draft.members
    assert members.frame["pension"].tolist() == [2100, 500.5]
    assert members.rejects[["id", "value"]].to_numpy().tolist() == [["3", "x"]]


def test_a_job_whose_tranches_have_columns_needs_no_total(tmp_path):
    (tmp_path / "parts.csv").write_text(PARTS, encoding="utf-8")
    (tmp_path / "job.toml").write_text(
        'scheme = { name = "T", valuation_date = 2025-12-31, members = "parts.csv" }\n'
        'groups = [{ name = "All" }]\n'
        'bases = [{ name = "B", date = 2025-12-31, discount = 0.04, mortality = { All = "S1PMA" } }]\n'
        'benefits.tranches = [{ name = "GMP", column = "GMP" }, { name = "Rest", column = "Excess pension" }]\n'
    )
    assert open_scheme(tmp_path / "job.toml").members.frame["pension"].tolist() == [2100, 500.5]


def test_a_question_is_answered_with_one_click_and_the_workbook_follows(driver, example, tmp_path):
    driver.open(example.parent / "misreads" / "payroll-run" / "extract.csv")
    dialog = dialog_of(driver)
    answers = [each for each in dialog.question.answers if each.isVisible()]
    assert not dialog.ok.isEnabled() and "job file" not in dialog.problem.text()
    assert [each.text() for each in answers] == ["A month", "A year"]
    assert {each.heading: each.reading for each in dialog.columns.subjects}["Tax Code"] == "Not used"
    assert dialog.columns.item(0, 3).text() == "See the question above."
    driver.qtbot.mouseClick(answers[0], Qt.MouseButton.LeftButton)
    driver.settle()
    assert dialog.summary.text().endswith("3 columns are not used.")
    dialog.ok.click()
    driver.settle()
    assert driver.scheme.members.frame["pension"].iloc[0] == pytest.approx(12 * 1288.3)
    export_workbook(driver.scheme, pack_results(driver.scheme), tmp_path / "pack.xlsx")
    assert "Members" in openpyxl.load_workbook(tmp_path / "pack.xlsx").sheetnames


@pytest.mark.parametrize(
    ("name", "origin", "unused"),
    [
        ("messy/admin-extract.xlsx", "31 December 2025, the member file's date", 'Columns not used: "Section".'),
        ("misreads/rows-sent-twice/extract.csv", "our guess", "Every column is used."),
    ],
)
def test_the_members_page_says_where_the_date_came_from_and_what_is_unused(driver, example, name, origin, unused):
    driver.open(example.parent / name)
    dialog_of(driver).ok.click()
    driver.settle()
    page = driver.go_to("Members")
    assert origin in page.first_steps.text()
    assert page.unused.text() == unused


def test_amounts_at_leaving_are_chosen_in_the_dialog_and_revalued(driver, tmp_path):
    (tmp_path / "a.csv").write_text(
        "Data as at 31/12/2025\nRef,Sex,DOB,Status,Date left service,Pension\n"
        "1,M,14/03/1970,Deferred,30/06/2001,4000\n2,F,25/08/1974,Deferred,30/09/2010,5000\n"
    )
    driver.open(tmp_path / "a.csv")
    dialog = dialog_of(driver)
    driver.choose(dialog.form.editors["deferred_amounts"], "at-leaving")
    assert "2 have amounts at leaving" in dialog.summary.text()
    dialog.ok.click()
    driver.settle()
    assert driver.scheme.members.at_leaving.all() and driver.headline() > 0
    assert driver.scheme.job.benefits.tranches[0].revaluation.index == "statutory"
