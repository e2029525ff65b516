"""The figures are those of a separate implementation, and of the Universities Superannuation Scheme's accounts."""

from datetime import date

import numpy as np
import pytest

from calc.mortality.improvements import yearly_rates
from installer.data.make_ew_fits import remake
from models.engine.expectancy.life_expectancy import now_and_later
from models.engine.expectancy.population import population_expectancy
from models.files.populations import read_population
from models.scheme.library import NO_IMPORTS, Library, Missing, Population
from models.scheme.mortality import apci_fits
from models.scheme.mortality.apci import apci_improvement
from models.scheme.mortality.assumption import Assumption
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.mortality.rates import mortality_for
from models.scheme.settings import SettingError


def model(sex="M", **settings):
    return ApciImprovement.read({"sex": sex, "year": 2022, "long_term_rate": 0.015, **settings})


@pytest.fixture(scope="module")
def imported(shared):
    return Library((read_population("EW", file=shared / "data/population/ew_population.csv"),))


@pytest.fixture(params=["built in", "refitted"])
def source(request):
    """The library, and the population to name."""
    return (NO_IMPORTS, None) if request.param == "built in" else (request.getfixturevalue("imported"), "EW")


@pytest.fixture
def invented():
    """Men aged 0 to 104 from 1980 to 2024, whose rates fall by exactly 2% of ln m a year."""
    exposures = np.full((2, 105, 45), 1e5)
    deaths = exposures * np.exp(-10 + 0.09 * np.arange(105)[:, None] - 0.02 * np.arange(45))
    deaths[1] = np.nan
    return Population("Mine", "invented", 0, 1980, deaths, exposures)


@pytest.mark.parametrize(
    ("sex", "adjusted", "deviance", "parameters"),
    [
        ("M", 108, 6470.62, [-3.985364, -0.025495, 0.073902, -0.005189]),
        ("F", 111, 7743.55, [-4.497475, -0.017570, 0.059098, -0.074405]),
    ],
)
def test_the_fit(source, sex, adjusted, deviance, parameters):
    fit = apci_improvement(model(sex, population=source[1]), source[0]).fit
    s = fit.surface
    assert (fit.cells_adjusted, fit.deviance) == (adjusted, pytest.approx(deviance, abs=0.005))
    assert [s.alpha[45], s.beta[45], s.kappa[-1], *s.gamma[s.cohorts == 1957]] == pytest.approx(parameters, abs=5e-7)


@pytest.mark.parametrize(
    ("sex", "age", "percentages"),
    [
        ("M", 65, [2.8090, 0.3373, -0.1837, 1.4819]),
        ("M", 85, [2.0750, 0.1736, 0.7972, 1.1163]),
        ("F", 75, [2.7625, 0.3518, 0.5339, 1.3951]),
    ],
)
def test_the_improvements(source, sex, age, percentages):
    improvement = apci_improvement(model(sex, population=source[1]), source[0])
    rates = yearly_rates(improvement, np.array([age]), np.array([2010, 2022, 2030, 2050]))
    assert 100 * rates[0] == pytest.approx(percentages, abs=5e-5)


@pytest.mark.parametrize(
    ("table", "sex", "years"), [("S1PMA", "M", (21.337, 23.012)), ("S1PFA", "F", (23.842, 25.623))]
)
def test_life_expectancies(source, table, sex, years):
    mortality = mortality_for(Assumption(table=table, improvement=model(sex, population=source[1])), source[0])
    assert now_and_later(mortality, date(2025, 1, 1)) == pytest.approx(years, abs=5e-4)


@pytest.mark.parametrize(
    ("table", "multiplier", "sex", "rate", "ours", "reported"),
    [
        ("S1NMA_L", 0.965, "M", 0.018, (24.67, 26.61), (24.6, 26.6)),
        ("RFV00", 1.013, "F", 0.016, (26.12, 27.89), (26.1, 27.9)),
    ],
)
def test_the_uss_basis(source, table, multiplier, sex, rate, ours, reported):
    improvement = model(sex, year=2016, smoothing=8.5, long_term_rate=rate, population=source[1])
    mortality = mortality_for(Assumption(table=table, multiplier=multiplier, improvement=improvement), source[0])
    found = now_and_later(mortality, date(2018, 3, 31))
    assert found == pytest.approx(ours, abs=0.005)
    assert found == pytest.approx(reported, abs=0.1)


def test_the_script_remakes_the_built_in_fits(shared, tmp_path):
    remake([shared / "data/population/ew_population.csv"], tmp_path / "fits.npz")
    with np.load(tmp_path / "fits.npz") as fresh, np.load(apci_fits.BUILT_IN_FILE) as held:
        for name, tolerance in (("parameters", 2e-6), ("deviance", 1e-4), ("cells_adjusted", 0), ("residuals", 1)):
            np.testing.assert_allclose(fresh[name], held[name], rtol=0, atol=tolerance)


def test_standard_weights_give_way_year_by_year():
    assert apci_fits.year_weights(2022)[-4:] == (1, 0, 0, 0.25)
    assert apci_fits.year_weights(2023)[-4:] == (0, 0, 0.15, 0.15)
    assert apci_fits.year_weights(2024, {2020.0: 0.1})[-5:] == (0.1, 0, 1, 1, 1)
    assert apci_improvement(model(weights={2022: 0.25}), NO_IMPORTS) == apci_improvement(model(), NO_IMPORTS)


def test_fitting_waits_and_is_shared_between_long_term_rates(invented, monkeypatch):
    fits, real = [], apci_fits.fit_apci
    monkeypatch.setattr(apci_fits, "fit_apci", lambda *data: fits.append(1) or real(*data))
    library = Library((invented,))
    models = [apci_improvement(model(year=2024, population="mine", long_term_rate=r), library) for r in (0.01, 0.02)]
    assert not fits
    rates = [yearly_rates(each, np.array([30]), np.array([2024, 2100]))[0] for each in models]
    assert np.array(rates) == pytest.approx(1 - np.exp([[-0.02, -0.01], [-0.02, -0.02]]), abs=1e-5)
    assert len(fits) == 1


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"year": 2023}, "2009 to 2022, not 2023. To refit, import"),
        ({"smoothing": 7.2}, "not 7.2. To refit, import"),
        ({"weights": {2022: 1}}, "only the standard weights"),
        ({"population": "Mine", "year": 2026}, "none for men in 2025 to 2026"),
        ({"population": "Mine", "year": 2010}, "none for men in 1970 to 1979"),
        ({"population": "Mine", "sex": "F"}, "none for women"),
        ({"population": "Mine", "weights": dict.fromkeys(range(1980, 2020), 0)}, "Too few years"),
    ],
)
def test_what_cannot_be_had_is_refused(invented, settings, words):
    with pytest.raises(SettingError, match=words) as caught:
        apci_improvement(model(**settings), Library((invented,)))
    assert caught.value.path == ("improvement",)


@pytest.mark.parametrize(
    ("cells", "value", "words"),
    [
        (np.s_[0, 90:], np.nan, "aged 90 to 100"),
        (np.s_[0, 70, 20], np.nan, "aged 70 in 2000"),
        (np.s_[0, :, 42], 0, "in 2022"),
    ],
)
def test_gaps_in_a_population_are_named(invented, cells, value, words):
    invented.deaths[cells] = value
    with pytest.raises(SettingError, match=f"none for men {words}"):
        apci_improvement(model(population="Mine"), Library((invented,)))


def test_an_unknown_population_is_missing():
    with pytest.raises(Missing) as caught:
        apci_improvement(model(population="Scotland"), NO_IMPORTS)
    assert (caught.value.kind, caught.value.names) == (Population, ("Scotland",))


@pytest.mark.parametrize("sex", [0, 1])
def test_population_expectancy_follows_the_crude_rates(imported, sex):
    population = imported.items[0]
    years, values = population_expectancy("MF"[sex], 65)
    rates = (population.deaths / population.exposures)[sex, 65:][:, years - population.first_year]
    crude = 0.5 + np.exp(-rates.cumsum(axis=0)).sum(axis=0)
    assert (years[0], years[-1]) == (1982, 2022)
    assert np.abs(values - crude)[years < 2020].mean() < 0.12
