from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from models.exports.signature import signature_warning
from models.files.opening import open_scheme
from models.scheme.edits import change_details
from ui.forms.form import Form
from ui.forms.question_dialog import QuestionDialog
from ui.importing.member_dialog import ImportDialog
from ui.shell.compare_dialog import CompareDialog


def sign(driver):
    driver.trigger(driver.window.menus.valuation.sign)
    dialog = driver.window.findChild(QuestionDialog)
    dialog.accept()
    assert "blank" in dialog.problem.text()
    dialog.form.editors["by"].set_value("The actuary")
    dialog.accept()
    driver.settle()


def test_a_signed_valuation_refuses_edits_until_it_is_unlocked(opened, tmp_path):
    window, forms = opened.window, opened.go_to("Members").findChildren(Form)
    window.document.apply("Edit", change_details(opened.scheme, assets=1e6))
    sign(opened)
    locked = opened.scheme
    assert locked.job.signed.liability == pytest.approx(opened.headline())
    assert window.document.has_unsaved_work
    assert {form.isEnabled() for form in forms} == {False}
    window.document.apply("Edit", change_details(locked, assets=1))
    opened.undo()
    assert opened.scheme is locked
    assert "signed" in opened.messages()[0]

    window.controllers.saving.save_to(tmp_path / "signed.lifebasis")
    again = open_scheme(tmp_path / "signed.lifebasis")
    assert (again.job.signed, signature_warning(again)) == (locked.job.signed, "")

    opened.answer(QMessageBox.StandardButton.Yes)
    window.workspace.lock.unlock.click()
    opened.settle()
    assert opened.scheme.job.signed is None
    assert {form.isEnabled() for form in forms} == {True}


def test_the_next_valuation_leaves_the_last_alone(opened, example, tmp_path):
    window, path = opened.window, tmp_path / "last.lifebasis"
    window.document.apply("Edit", change_details(opened.scheme, assets=1e6))
    sign(opened)
    window.controllers.saving.save_to(path)
    last, saved = opened.scheme, path.read_bytes()
    opened.pick_file(last.members.source.path)
    opened.trigger(window.menus.valuation.start_next)
    dialog = window.findChildren(QuestionDialog)[-1]
    dialog.form.editors["date"].set_value(last.job.scheme.valuation_date)
    dialog.accept()
    assert "must come after" in dialog.problem.text()
    dialog.form.editors["date"].set_value(date(2028, 12, 31))
    dialog.accept()
    opened.settle()
    window.findChild(ImportDialog).accept()
    opened.settle()

    job = opened.scheme.job
    assert opened.scheme.previous is last.members
    assert (job.signed, job.scheme.assets, job.surplus.opening_assets) == (None, None, 1e6)
    assert job.basis(job.surplus.basis) == job.comparison == last.job.headline.changed(role="last-time")
    assert (job.study.start, job.study.end) == (date(2026, 1, 1), date(2028, 12, 31))
    assert (window.document.path, window.document.has_unsaved_work, path.read_bytes()) == (None, True, saved)


def test_a_project_differs_from_its_file_only_by_the_edit(opened, example):
    opened.window.document.apply("Edit", change_details(opened.scheme, name="Renamed"))
    opened.pick_file(example / "valuation.toml")
    opened.trigger(opened.window.menus.valuation.compare_projects)
    cards = opened.window.findChild(CompareDialog).view.cards
    assert list(cards["table settings_that_differ"].model.table.frame.setting) == ["Scheme > Scheme name"]
    assert cards["table compared_amounts"].model.table.frame.change[0] == 0


def test_enter_signs_and_imports_rather_than_cancelling(driver, example, qtbot):
    driver.open(example.parent / "messy" / "admin-extract.xlsx")
    qtbot.keyClick(driver.window.findChild(ImportDialog), Qt.Key.Key_Return)
    driver.settle()
    assert len(driver.scheme.members) == 600
    driver.trigger(driver.window.menus.valuation.sign)
    name = driver.window.findChild(QuestionDialog).form.editors["by"]
    qtbot.keyClicks(name, "The actuary")
    qtbot.keyClick(name, Qt.Key.Key_Return)
    driver.settle()
    assert driver.scheme.job.signed.by == "The actuary"
