"""The sidebar, the tabs and their sections, and what reaches the screen."""

from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QPushButton

from models.demo import demo_scheme
from models.exports.signature import signed
from models.scheme.edits import change_details
from ui.pages import page_kinds, places
from ui.report.dialog import ExportDialog
from ui.shell.window import MainWindow


def test_every_section_has_one_place_in_at_most_thirty_tabs():
    assert len([tab for tab in places.tabs() if tab.page not in places.TOOLS]) <= 30
    placed = [kind for tab in places.tabs() for kind in tab.sections]
    assert len(placed) == len(page_kinds()) and set(placed) == set(page_kinds())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (("Bases", ""), ("Mortality", "Assumption")),
        (("Bases", "Benefits"), ("Benefits", "Benefits")),
        (("Life expectancy", "By year"), ("Mortality", "Life expectancy")),
        (("Trends", ""), ("Experience", "Own trend")),
        (("Trends", "Stories"), ("Risk", "Scenarios")),
        (("Experience", "Models"), ("Experience", "Models")),
    ],
)
def test_old_names_lead_to_the_new_places(old, new):
    tab, _ = places.find(*old)
    assert (tab.page, tab.name) == new


def test_a_section_is_calculated_when_it_comes_into_view(opened):
    first, view = opened.go_to("Members", "Records"), opened.window.workspace.view
    assert "Changes" not in [page.tab for page in view.built]
    view.verticalScrollBar().setValue(view.verticalScrollBar().maximum())
    opened.settle()
    assert view.page.tab == "Changes" and view.page.is_current
    assert first.visibleRegion().isEmpty()
    opened.go_to("Members", "Records")
    assert not first.visibleRegion().isEmpty()


def test_a_tool_opens_over_the_page_and_both_follow_an_edit(opened):
    page, workspace = opened.go_to("Valuation"), opened.window.workspace
    workspace.sidebar.tools["Calculator"].click()
    opened.settle()
    tool = workspace.page
    opened.type(tool.form.editors["discount"], "2")
    assert tool.title == "Calculator" and tool.is_current
    assert page.isVisible() and page.is_current


def test_a_stale_page_looks_stale_and_leaves_nothing_painted_behind(opened):
    window = opened.window

    def on_screen():
        opened.qtbot.wait(30)
        return window.screen().grabWindow(window.winId()).toImage().convertToFormat(fresh().format())

    def fresh():
        return window.grab().toImage()

    page = opened.go_to("Valuation")
    current = on_screen()
    page.mark_stale()
    opened.qtbot.waitUntil(lambda: page.fader.faded)
    assert on_screen() != current
    opened.go_to("Life expectancy")
    opened.go_to("Valuation")
    opened.qtbot.wait(30)
    assert not page.fader.faded
    assert on_screen() == fresh()


def test_an_export_is_confirmed_above_the_page_and_can_be_opened(opened, tmp_path, monkeypatch):
    asked, notice = [], opened.window.workspace.written
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda address: asked.append(Path(address.toLocalFile())))
    opened.pick_file(tmp_path / "job.toml")
    opened.window.controllers.exporting.save_job()
    opened.settle()
    assert notice.isVisible() and notice.text.text() == "Wrote job.toml."
    notice.open.click()
    notice.folder.click()
    assert asked == [tmp_path / "job.toml", tmp_path]


def test_a_locked_project_can_be_read_but_its_editing_buttons_are_off(opened):
    document, unsigned = opened.window.document, opened.scheme

    def live(*place):
        buttons = opened.go_to(*place).findChildren(QPushButton)
        return {each.text() for each in buttons if each.isVisible() and each.isEnabled()}

    document.set_signature(signed(unsigned, "An actuary", date(2026, 4, 1)))
    assert live("Proposal") == live("Experience") == set()
    assert live("Members", "Records") == {"Show value"}
    grid = opened.window.workspace.page.card.grid
    assert grid.isEnabled() and not grid.editTriggers()
    document.set_signature(unsigned)
    assert "Adopt" in live("Proposal")
    assert "Exclude selected rows" in live("Members", "Records") and grid.editTriggers()


def test_the_first_window_and_the_dialogs_fit_the_screen(opened):
    opened.window.show_manual()
    opened.go_to("Library")
    room, first = opened.window.screen().availableSize(), MainWindow()
    opened.qtbot.addWidget(first)
    for window in (first, opened.window.manual, opened.window.workspace.page.window(), opened.export_dialog()):
        assert window.width() < room.width() and window.height() < room.height()


def test_the_last_page_clicked_is_the_one_that_opens(opened):
    """A page is built in steps, between which another may be clicked, or the scheme edited."""
    workspace = opened.window.workspace
    for title in ("Benefits", "Mortality"):
        workspace.sidebar.page_chosen.emit(title)
    assert workspace.page.title == "Overview"
    opened.window.document.apply("Rename", change_details(opened.scheme, name="Renamed"))
    opened.settle()
    assert workspace.page.title == workspace.sidebar.pages.currentItem().text() == "Mortality"
    assert workspace.page.is_current and workspace.page.groups.grid.scheme == opened.scheme
    workspace.sidebar.page_chosen.emit("Benefits")
    opened.settle()
    assert workspace.page.title == "Benefits" and workspace.page.isVisible() and workspace.page.is_current


def test_a_double_click_on_export_opens_one_dialog(opened):
    export = opened.window.controllers.exporting.export
    QTimer.singleShot(0, export)
    export()
    opened.settle()
    (dialog,) = opened.window.findChildren(ExportDialog)
    dialog.reject()


@pytest.mark.parametrize("size", [(1280, 672), (1920, 1080)])
def test_the_overviews_charts_are_seen_whole(driver, size):
    driver.window.resize(*size)
    driver.window.show_scheme(demo_scheme(200))
    driver.settle()
    workspace = driver.window.workspace
    assert [card.visibleRegion().boundingRect() == card.rect() for card in workspace.page.charts] == [True, True]
