from models.demo import demo_scheme
from tests.ui.window.walker import Walker
from ui.pages.page import Page


def test_a_short_random_walk_finds_no_fault(driver, monkeypatch):
    driver.window.show_scheme(demo_scheme(200))
    driver.go_to("Mortality")  # the Overview has little to edit
    walker = Walker(driver.window, 3, monkeypatch)
    assert not walker.walk(60, edits=4)
    assert walker.done["edits made"] > 3 and walker.done["cancel"] and walker.done["pages checked"]


def test_the_walk_notices_figures_left_from_before_an_edit(opened, monkeypatch):
    walker, page = Walker(opened.window, 1, monkeypatch), opened.go_to("Bases", "Improvements")
    monkeypatch.setattr(Page, "mark_stale", lambda _: None)
    opened.type(page.mortality.assumption.form.editors["multiplier"], "150")
    walker.check_figures()
    assert list(walker.faults) == ["Bases Improvements differs from a fresh calculation"]
