"""The P-spline fits behind trend risk: those that come with the program, and refits to an imported population."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.risk.pspline import Layout, NoFit, deviances, smooth
from calc.risk.pspline_projection import SplineForecast, expectancy_of
from models.errors import InputError
from models.scheme.library import Library, Population
from models.scheme.mortality.apci_fits import SEXES
from models.scheme.sections.trend_risk import PENALTIES, TrendRisk
from resources import FOLDER

AGES = range(40, 101)
EXPECTANCY_AGE = 65
PANDEMIC = (2020, 2021, 2022)
BACK_TEST_YEAR = 2005
YEARS_PROJECTED = 60
FEWEST_YEARS, MOST_YEARS = 20, 60
BUILT_IN_FILE = FOLDER / "ew_splines.npz"
PEOPLE = {"M": "men", "F": "women"}

# Residuals are kept to one decimal place.
_RESIDUAL_STEP = 0.1


@dataclass(frozen=True, eq=False)
class TrendFit:
    """`observed` is life expectancy on the crude rates of each year from the first fitted to the last in the data.

    `residuals` are deviance residuals over the root of the dispersion: NaN where a cell has no weight.
    """

    projection: SplineForecast
    observed: Floats
    residuals: Floats
    smoothing: tuple[float, float]
    dimension: float
    dispersion: float


def trend_fit(asked: TrendRisk, library: Library, sex: str, *, back_test: bool = False) -> TrendFit:
    population = asked.population_in(library)
    if population is not None:
        last_year = BACK_TEST_YEAR if back_test else asked.last_year
        return _refitted(population, sex, asked.penalty, last_year, asked.fit_pandemic and not back_test)
    if asked.fit_pandemic or asked.last_year not in (None, PANDEMIC[0] - 1):
        raise InputError(
            f"The built-in England and Wales projections are fitted up to {PANDEMIC[0] - 1}. To fit other years, import"
            " deaths and exposures in the Library and name them as the trend's population. Or clear the last data"
            " year, and leave out 2020 to 2022."
        )
    return _built_in(sex, asked.penalty, back_test)


def expectancy_by_year(rates: Floats) -> Floats:
    return expectancy_of(rates[AGES.index(EXPECTANCY_AGE) :])


def built_in_arrays(population: Population) -> dict[str, Any]:
    """What the built-in file holds, fitted afresh."""
    return {
        _key(sex, penalty, back_test, name): values
        for sex, penalty, back_test in product(SEXES, PENALTIES, (False, True))
        for name, values in _fitted(population, sex, penalty, BACK_TEST_YEAR if back_test else None, False).items()
    }


@cached(8)
def _built_in(sex: str, penalty: str, back_test: bool) -> TrendFit:
    start = _key(sex, penalty, back_test, "")
    with np.load(BUILT_IN_FILE) as held:
        return _unpacked({key.removeprefix(start): held[key] for key in held if key.startswith(start)}, penalty)


@cached(32)
def _refitted(population: Population, sex: str, penalty: str, last_year: int | None, pandemic: bool) -> TrendFit:
    return _unpacked(_fitted(population, sex, penalty, last_year, pandemic), penalty)


def _key(sex: str, penalty: str, back_test: bool, name: str) -> str:
    return f"{sex}_{penalty}_{'back' if back_test else 'latest'}_{name}"


def _fitted(population: Population, sex: str, penalty: str, until: int | None, pandemic: bool) -> dict[str, Any]:
    deaths, exposures = (_at_ages(population, sex, values) for values in (population.deaths, population.exposures))
    years = population.first_year + np.arange(deaths.shape[1])
    held = np.isfinite(deaths) & (exposures > 0)
    # A year of noughts is one that has yet to be filled in.
    has_data = (held.mean(axis=0) >= 0.75) & (held & (deaths > 0)).any(axis=0)
    weighted = has_data & (years <= (until or years[-1])) & (pandemic | ~np.isin(years, PANDEMIC))
    weighted &= years > years[weighted].max(initial=0) - MOST_YEARS
    if weighted.sum() < FEWEST_YEARS:
        raise InputError(
            f"A trend needs deaths and exposures at most ages from {AGES[0]} to {AGES[-1]} in {FEWEST_YEARS} years"
            f'{f" up to {until}" if until else ""}, but "{population.name}" has {weighted.sum()} for {PEOPLE[sex]}.'
            " Import more data, or choose another population or last data year."
        )
    first, last = np.flatnonzero(weighted)[[0, -1]]
    used = (held & weighted)[:, first : last + 1]
    seen, exposed = (np.where(used, values[:, first : last + 1], np.nan) for values in (deaths, exposures))
    future, by_cohort = ((0, 0), (0, YEARS_PROJECTED)), penalty == "age-cohort"
    try:
        fit = smooth(*(np.pad(each, future, constant_values=np.nan) for each in (seen, exposed)), by_cohort=by_cohort)
    except NoFit:
        raise InputError(
            f'A trend can\'t be fitted to the {PEOPLE[sex]} of "{population.name}": their deaths are too few or too'
            " erratic. Check the data, or use a larger population."
        ) from None
    log_rates = Layout(*fit.errors.shape, by_cohort=by_cohort).surface(fit.coefficients)
    expected = exposed * np.exp(log_rates[:, :-YEARS_PROJECTED])
    residuals = np.sign(seen - expected) * np.sqrt(deviances(seen, expected) / fit.dispersion)
    crude = np.divide(deaths, exposures, out=np.full(deaths.shape, np.nan), where=held & has_data)
    return {
        "years": years[[first, last]],
        "coefficients": fit.coefficients,
        "errors": fit.errors[:, last - first :].astype(np.float32),
        "observed": expectancy_by_year(crude)[first : np.flatnonzero(has_data)[-1] + 1],
        "residuals": np.round(residuals / _RESIDUAL_STEP).astype(np.float16),
        "statistics": np.array([*fit.smoothing, fit.dimension, fit.dispersion]),
    }


def _at_ages(population: Population, sex: str, values: Floats) -> Floats:
    rows = np.array(AGES) - population.first_age
    held = (rows >= 0) & (rows < values.shape[1])
    return np.where(held[:, None], values[SEXES.index(sex)].take(rows, 0, mode="clip"), np.nan)


def _unpacked(held: dict[str, Any], penalty: str) -> TrendFit:
    first, last = map(int, held["years"])
    layout = Layout(len(AGES), last - first + 1 + YEARS_PROJECTED, by_cohort=penalty == "age-cohort")
    projection = SplineForecast(
        AGES[0], first, last, layout.surface(held["coefficients"]), held["errors"].astype(float)
    )
    by_age, by_time, dimension, dispersion = map(float, held["statistics"])
    residuals = held["residuals"].astype(float) * _RESIDUAL_STEP
    return TrendFit(projection, held["observed"], residuals, (by_age, by_time), dimension, dispersion)
