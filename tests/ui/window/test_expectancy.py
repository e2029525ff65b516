"""The Life expectancy tabs and the calculator, worked as a user does."""

import pytest

from models.scheme.job import assumption_of


def enter_notation(driver, form, text):
    driver.type(form.notation.editors["notation"], text)


def test_the_progressions_and_the_bridge_follow_their_forms(opened):
    page = opened.go_to("Life expectancy", "By year")
    at_65 = opened.table("charted_by_year")["cohort_0"]
    opened.type(page.form.editors["age"], "80")
    assert (opened.table("charted_by_year")["cohort_0"] < at_65).all()
    opened.go_to("Life expectancy", "Population")
    assert (opened.table("latest_against_population")["age"] == 80).all()

    page = opened.go_to("Life expectancy", "Bridge")
    assert opened.table("bridge_pounds")["amount"].iloc[-1] == pytest.approx(opened.headline())
    opened.choose(page.form.editors["old"], opened.scheme.job.headline.name)
    assert "two different bases" in page.view.results[0].notes[0].text


def test_the_solvers_answer_is_applied_in_one_step(opened):
    page = opened.go_to("Life expectancy", "Solver")
    opened.choose(page.form.editors["group"], "Men")
    enter_notation(opened, page.start, "PMA92")
    before, target = opened.scheme, page.view.results[0].figures[2].value
    opened.qtbot.waitUntil(page.apply_button.isEnabled)
    page.apply_button.click()
    opened.settle()
    assert assumption_of(opened.scheme.job.headline, "Men").table == "PMA92"
    opened.go_to("Life expectancy", "Solver")
    assert page.view.results[0].figures[2].value == pytest.approx(target, abs=1e-3)
    opened.undo()
    assert opened.scheme == before

    opened.choose(page.aim.editors["aim"], "target")
    opened.type(page.target.editors["target"], "99")
    assert "No multiplier gives 99.000" in page.view.results[0].notes[0].text
    assert not page.apply_button.isEnabled()


def test_the_calculator_gives_a_published_joint_annuity(opened):
    page, bases = opened.go_to("Calculator"), opened.scheme.job.bases
    enter_notation(opened, page.first, "PMA92C20")
    opened.type(page.form.editors["ages"], "65")
    opened.type(page.form.editors["discount"], "4")
    opened.choose(page.terms.editors["timing"], "annual-advance")
    opened.choose(page.switch.editors["second"], True)
    enter_notation(opened, page.second, "PFA92C20")
    opened.type(page.gap.editors["younger_by"], "3")
    assert opened.table("two_lives")["joint"][0] == pytest.approx(12.427, abs=5e-4)
    assert opened.scheme.job.bases == bases

    enter_notation(opened, page.first, "PMA92{0; 1; 92}, U, 2021")
    assert page.form.editors["date"].text() == "01/01/2021"
    page.reset.click()
    assert opened.scheme.job.calculator is None
