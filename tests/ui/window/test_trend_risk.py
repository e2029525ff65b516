from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QInputDialog

from models.analyses.risk.trend_risk import trend_risk
from models.demo import demo_scheme
from models.engine.risk.trend_risk import PERCENTILES, fit_of, liability_in_payment_by_trend, trend_improvement
from models.files import user_library
from models.files.populations import read_population
from models.scheme.library import ImportedGrid, Missing, Population
from models.scheme.sections.trend_risk import TrendRisk
from models.scheme.trend_fits import coverage_of, expectancy_by_year


@pytest.fixture(scope="module")
def demo():
    return demo_scheme()


def on_population(scheme, population, **asked):
    scheme = replace(scheme, library=scheme.library.plus([population]))
    return scheme.changed(trend_risk=TrendRisk(population=population.name, **asked))


def test_the_page_values_each_percentile_and_saves_one(driver, monkeypatch):
    driver.open_demo()
    page = driver.go_to("Risk", "Trend")
    table = driver.table("trend_liabilities")
    assert (np.diff(table.liability[1:6]) > 0).all()
    assert table.liability.iloc[-1] == pytest.approx(driver.headline())
    assert list(table.in_payment[1:6]) == pytest.approx(liability_in_payment_by_trend(driver.scheme, PERCENTILES))
    assert list(table.over_basis) == pytest.approx(list(table.liability / driver.headline() - 1))

    driver.type(page.to_save.editors["percentile"], "90")
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Fast", True))
    page.save_button.click()
    driver.settle()
    saved = user_library.load().find(ImportedGrid, "Fast F")
    assert saved.grid.rates == pytest.approx(trend_improvement(driver.scheme, "F", 90).rates)


def test_a_population_that_will_not_do_is_explained(demo):
    with pytest.raises(Missing, match="no population named"):
        demo.changed(trend_risk=TrendRisk(population="Nowhere"))
    short = Population("Short", "", 40, 2010, np.full((2, 61, 5), 10.0), np.full((2, 61, 5), 1000.0))
    scheme = on_population(demo, short)
    assert short in scheme.imports_used().items
    assert '"Short" has 5 for men' in trend_risk(scheme).notes[0].text
    assert "fitted up to 2019" in trend_risk(demo.changed(trend_risk=TrendRisk(last_year=2010))).notes[0].text


def test_a_refit_gives_the_built_in_projection(demo, shared):
    population = read_population("Ours", file=shared / "data/population/ew_population.csv")
    refit = fit_of(on_population(demo, population), "F").projection
    assert refit.at(99) == pytest.approx(fit_of(demo, "F").projection.at(99), abs=0.01)


def test_the_stored_coverage_is_what_a_refit_finds(demo, shared):
    population = read_population("Ours", file=shared / "data/population/ew_population.csv")
    fit = fit_of(on_population(demo, population, last_year=2010), "F")
    judged = slice(2015 - 1961, 2020 - 1961)
    low = expectancy_by_year(np.exp(fit.projection.at(1)))
    (stored,) = (each for each in coverage_of("age-cohort") if (each.sex, each.start) == ("F", 2010))
    assert (fit.observed[judged] < low[judged]).sum() == stored.shorter == 1
