import pytest
from PySide6.QtCore import QPointF

from models.analyses.bases.improvements import improvements
from models.scheme import edits
from models.scheme.mortality.notation import read_notation


def assume(driver, notation):
    page = driver.go_to("Bases", "Improvements")
    scheme = edits.set_assumption(driver.scheme, driver.scheme.job.headline.name, "Men", read_notation(notation))
    driver.window.document.apply("Assume", scheme)
    driver.qtbot.waitUntil(lambda: page.is_current, timeout=60_000)
    driver.settle()
    return page


def test_a_fitted_model_shows_its_map_components_and_residuals(opened):
    cards = assume(opened, "S1PMA, EW_2022_M [1.5%]").view.cards
    assert {"chart apci_kappa", "chart apci_residuals", "chart population_expectancy"} <= set(cards)
    plot = cards["chart improvement_map"].plot
    point = plot.getViewBox().mapViewToScene(QPointF(2010.2, 64.8))
    assert plot.read_out(point) == "Year: 2010\nAge: 65\nImprovement: 2.81%"


def test_other_smoothing_says_how_to_see_residuals(opened):
    view = assume(opened, "S1PMA, EW_2022_M [1.5%; S=8]").view
    assert "chart apci_residuals" not in view.cards
    assert any("import the population" in note.text for note in view.results[0].notes)


def test_a_flat_rate_averages_to_itself_on_the_page_and_in_exports(opened):
    assume(opened, "S1PMA, flat 1.25%")
    assert opened.table("improvement_averages").iloc[:, 1:].to_numpy() == pytest.approx(0.0125)
    exported = improvements(opened.scheme).table("improvements").frame
    assert exported[exported["model"] == "flat 1.25%"]["rate"].tolist() == pytest.approx([0.0125] * 48)


def test_no_improvement_says_so(opened):
    assert "has no improvements" in assume(opened, "S1PMA").view.cards["warning 0"].text()
