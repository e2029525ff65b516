import pytest


def test_the_gain_is_shown_and_figures_can_be_typed(driver):
    driver.open_demo()
    driver.go_to("Surplus", "Mortality gain")
    assert driver.table("mortality_gain").released.sum() > 0

    page = driver.go_to("Surplus", "Typed figures")
    page.add_button.click()
    driver.settle()
    driver.type(page.forms[1].editors["actual_pension"], "1,000")
    driver.type(page.forms[1].editors["actual_annuity"], "8.5")
    assert driver.table("typed_mortality_gain").gain.iloc[-1] == pytest.approx(8500)
    page.remove_button.click()
    driver.settle()
    assert driver.scheme.job.mortality_gain is None
    driver.undo()
    assert driver.scheme.job.mortality_gain.lines[0].actual_annuity == 8.5
