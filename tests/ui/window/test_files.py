from datetime import date

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QMessageBox

from models.analyses import export_results
from models.files.opening import open_scheme

Button = QMessageBox.StandardButton


def edit(driver):
    driver.enter_discount("6")


def test_a_dropped_member_file_gets_a_starter_basis_that_says_so(driver, example):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(example / "members.csv")])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    driver.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *keys))
    driver.qtbot.waitUntil(lambda: driver.window.workspace is not None, timeout=60_000)
    driver.settle()
    assert driver.headline() > 0
    assert "starter basis" in driver.window.workspace.warnings.text.text()


def test_unsaved_work_is_not_lost_without_asking(opened, tmp_path):
    edit(opened)
    edited = opened.scheme
    opened.answer(Button.Cancel)
    assert not opened.window.close()
    opened.window.controllers.opening.open_demo()
    opened.settle()
    assert opened.scheme is edited
    assert len(opened.asked) == 2

    opened.answer(Button.Save)
    opened.pick_file(tmp_path / "kept")
    opened.window.close_scheme()
    assert opened.window.workspace is None
    assert open_scheme(tmp_path / "kept.lifebasis").job == edited.job
    assert opened.window.start_page.recent.item(0).text().startswith("kept.lifebasis")


def test_a_failed_save_keeps_the_scheme_open(opened, tmp_path):
    edit(opened)
    opened.answer(Button.Save)
    opened.pick_file(tmp_path / "nowhere" / "kept.lifebasis")
    opened.window.close_scheme()
    assert opened.window.document.has_unsaved_work
    assert "folder doesn't exist" in opened.messages()[0]


def test_a_failed_open_leaves_the_scheme(opened, tmp_path):
    before = opened.scheme
    (tmp_path / "bad.toml").write_text("[schem]\n")
    opened.open(tmp_path / "bad.toml")
    assert opened.scheme is before
    assert "bad.toml" in opened.messages()[0]


def test_a_job_written_by_the_window_gives_the_same_liability(opened, tmp_path):
    edit(opened)
    liability = opened.headline()
    opened.pick_file(tmp_path / "job.toml")
    opened.window.controllers.exporting.save_job()
    opened.answer(Button.Discard)
    opened.open(tmp_path / "job.toml")
    assert opened.headline() == liability


def test_real_cohorts_show_what_the_command_line_gives_and_export(driver, shared, tmp_path):
    jobs = sorted((shared / "cohorts").glob("*.toml"))
    assert len(jobs) == 2
    for job in jobs:
        driver.open(job)
        driver.go_to("Experience")
        right = next(r for r in export_results(open_scheme(job)) if r.title == "Experience").table("experience").frame
        assert driver.table("experience_by_lives")["expected"][:-1].tolist() == pytest.approx(list(right["expected"]))
        driver.export(tmp_path / f"{job.stem}.xlsx", "xlsx")
        assert (tmp_path / f"{job.stem}.xlsx").read_bytes().startswith(b"PK")


def test_a_starter_and_its_study_follow_the_valuation_date(driver, example):
    driver.open(example / "members.csv")
    driver.choose(driver.go_to("Members").details.editors["valuation_date"], date(2025, 12, 31))
    job = driver.scheme.job
    assert (job.study.start, job.study.end, job.headline.date) == (date(2023, 1, 1), *[date(2025, 12, 31)] * 2)


def test_a_project_opens_at_the_page_last_used(opened, tmp_path):
    opened.window.controllers.saving.save_to(tmp_path / "kept.lifebasis")
    opened.go_to("Valuation", "Maturity")
    opened.window.close()
    opened.open(tmp_path / "kept.lifebasis")
    assert opened.window.workspace.page.tab == "Maturity"
