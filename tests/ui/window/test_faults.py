import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from models.files.opening import open_scheme
from tests.ui.window.waiting import spin
from ui.faults import FaultCatcher

SECRET = "AB123456C born 01/02/1950"


def fail(*_):
    raise KeyError(SECRET)


def boxes(driver):
    for _ in range(3):  # the fault, its report, and the dialog
        spin()
    return [box for box in driver.window.findChildren(QMessageBox) if box.isVisible()]


@pytest.fixture
def caught(opened):
    hooks = sys.excepthook, threading.excepthook
    yield lambda: FaultCatcher(opened.window, opened.window.report, opened.window.say)
    sys.excepthook, threading.excepthook = hooks


def test_a_fault_that_repeats_gives_one_dialog_without_member_data_and_the_work_can_be_saved(opened, caught, tmp_path):
    caught()
    opened.go_to("Financial").copy()
    for _ in range(20):
        QTimer.singleShot(0, fail)
    (box,) = boxes(opened)
    next(each for each in box.buttons() if each.text() == "Copy details").click()
    copied = QApplication.clipboard().text()
    assert "KeyError" in copied and "test_faults.py" in copied
    assert "AB123456C" not in copied + box.text() + box.informativeText()
    assert box.isVisible()

    box.button(QMessageBox.StandardButton.Ok).click()
    QTimer.singleShot(0, fail)
    assert not boxes(opened)
    assert "KeyError" in opened.window.statusBar().currentMessage()
    assert opened.window.controllers.saving.save_to(tmp_path / "kept.lifebasis")
    assert open_scheme(tmp_path / "kept.lifebasis").job.bases == opened.scheme.job.bases


def test_faults_on_other_threads_join_the_same_dialog(opened, caught):
    caught()
    for work in (fail, lambda: 1 / 0):
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    (box,) = boxes(opened)
    assert "KeyError" in box.detailedText() and "ZeroDivisionError" in box.detailedText()


def test_a_page_that_fails_offers_the_details(opened, monkeypatch):
    monkeypatch.setattr("ui.pages.page.page_results", fail)
    page = opened.go_to("Valuation")
    assert "fault of its own" in page.problem.text() and not boxes(opened)
    page.fault_button.click()
    assert "KeyError" in boxes(opened)[0].detailedText()


def test_a_headline_that_fails_shows_no_old_figure_and_the_page_still_follows_the_edit(opened, monkeypatch):
    page = opened.go_to("Financial")
    monkeypatch.setattr("ui.shell.headline_strip.headlines", fail)
    page.copy()
    opened.settle()
    assert opened.window.workspace.strip.tiles["liability"].value.text() == "–"
    assert page.is_current and len(boxes(opened)) == 1
