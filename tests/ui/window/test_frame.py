"""The sidebar, the tabs and their sections, and what reaches the screen."""

import pytest

from ui.pages import page_kinds, places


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
