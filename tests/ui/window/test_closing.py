"""A scheme that is closed or replaced gives its memory back."""

import gc
import weakref

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QDialog, QMessageBox

from models.demo import demo_scheme
from ui.pages import page_kinds


def members_of(scheme):
    return [weakref.ref(each) for each in (scheme.members, *scheme.supplied, scheme.previous) if each is not None]


def still_held(driver, members):
    driver.settle()
    for _ in range(2):  # a widget that goes may let go of another
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
    return sum(each() is not None for each in members)


def test_the_members_are_freed_on_closing_after_every_page_has_been_built(driver):
    driver.window.show_scheme(demo_scheme(200))
    members = members_of(driver.scheme)
    for kind in page_kinds():
        driver.window.workspace.go_to(kind.title, kind.tab)
    for title in ("Members", "Valuation"):
        driver.go_to(title, next(kind.tab for kind in page_kinds() if kind.title == title))
    assert still_held(driver, members) == len(members)
    driver.window.close_scheme()
    assert not still_held(driver, members)


def test_the_members_are_freed_when_an_edited_scheme_is_replaced(opened, example, tmp_path):
    members, controllers = members_of(opened.scheme), opened.window.controllers
    assert controllers.saving.save_to(tmp_path / "kept.lifebasis")
    opened.window.document.apply("Rename", opened.scheme.changed(scheme=opened.scheme.job.scheme.changed(name="New")))
    controllers.autosaver.save()
    opened.settle()
    opened.answer(QMessageBox.StandardButton.Discard)
    opened.open(example / "valuation.toml")
    assert opened.scheme.job.scheme.name != "New"
    assert not still_held(opened, members)


@pytest.mark.parametrize(
    "command",
    [
        "exporting.export",
        "valuation.sign",
        "valuation.start_next",
        "valuation.compare_projects",
        "importing.choose_members",
    ],
)
def test_a_dialog_that_has_gone_keeps_no_members(opened, example, command):
    members, (controller, action) = members_of(opened.scheme), command.split(".")
    opened.pick_file(example / ("members.csv" if controller == "importing" else "valuation.toml"))
    getattr(getattr(opened.window.controllers, controller), action)()
    opened.settle()
    next(each for each in opened.window.findChildren(QDialog) if each.isVisible()).reject()
    opened.answer(QMessageBox.StandardButton.Discard)
    opened.window.close_scheme()
    assert not still_held(opened, members)


def test_a_page_that_was_being_opened_goes_with_its_scheme(opened):
    members = [weakref.ref(opened.scheme.members)]
    opened.window.workspace.visit("Mortality")
    opened.window.close_scheme()
    assert not still_held(opened, members)
