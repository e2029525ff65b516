"""The P-spline fits behind trend risk: those that come with the program, and refits to an imported population."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.risk.back_testing import BackTest, widening_needed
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
BACK_TEST_STARTS = range(1980, 2011, 5)
# Sooner than this, one hard or mild winter outweighs the trend.
FIRST_YEAR_JUDGED = 5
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


@dataclass(frozen=True)
class Coverage:
    """One back-test of England and Wales: the years judged, and how many fell outside the 1st to 99th percentiles.

    `unwidened` is for the model's own range, and `held_out` for one widened to suit the other starting years alone.
    The first years and the pandemic's are counted apart.
    """

    sex: str
    start: int
    years: int
    unwidened: int
    shorter: int
    longer: int
    held_out: int
    early_years: int
    early_outside: int
    pandemic_years: int
    pandemic_outside: int


@cached(2)
def widening_of(penalty: str) -> float:
    """The standard deviation of the lasting error in yearly improvement that the back-tests called for."""
    with np.load(BUILT_IN_FILE) as held:
        return float(held[f"{penalty}_widening"])


@cached(2)
def coverage_of(penalty: str) -> tuple[Coverage, ...]:
    with np.load(BUILT_IN_FILE) as held:
        return tuple(Coverage(SEXES[sex], *counts) for sex, *counts in held[f"{penalty}_coverage"].tolist())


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
    return dict(_back_tested(population)) | {
        _key(sex, penalty, back_test, name): values
        for sex, penalty, back_test in product(SEXES, PENALTIES, (False, True))
        for name, values in _fitted(population, sex, penalty, BACK_TEST_YEAR if back_test else None, False).items()
    }


def _back_tested(population: Population) -> Iterator[tuple[str, Any]]:
    for penalty in PENALTIES:
        tests = {}
        for (place, sex), start in product(enumerate(SEXES), BACK_TEST_STARTS):
            fit = _unpacked(_fitted(population, sex, penalty, start, False), penalty, 0)
            judged = np.arange(start + FIRST_YEAR_JUDGED, PANDEMIC[0])
            tests[place, start] = BackTest(fit.projection, EXPECTANCY_AGE, fit.observed, judged)
        widening, rows = widening_needed(list(tests.values())), []
        for (place, start), test in tests.items():
            held_out = widening_needed([other for (_, year), other in tests.items() if year != start])
            row = [len(test.years), test.misses(0).sum(), *test.misses(widening), test.misses(held_out).sum()]
            for years in (start + np.arange(1, FIRST_YEAR_JUDGED), np.array(PANDEMIC)):
                row += [len(years), replace(test, years=years).misses(widening).sum()]
            rows.append([place, start, *row])
        yield f"{penalty}_widening", np.array(widening)
        yield f"{penalty}_coverage", np.array(rows)


@cached(8)
def _built_in(sex: str, penalty: str, back_test: bool) -> TrendFit:
    start = _key(sex, penalty, back_test, "")
    with np.load(BUILT_IN_FILE) as held:
        arrays = {key.removeprefix(start): held[key] for key in held if key.startswith(start)}
    return _unpacked(arrays, penalty, widening_of(penalty))


@cached(32)
def _refitted(population: Population, sex: str, penalty: str, last_year: int | None, pandemic: bool) -> TrendFit:
    return _unpacked(_fitted(population, sex, penalty, last_year, pandemic), penalty, widening_of(penalty))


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


def _unpacked(held: dict[str, Any], penalty: str, widening: float) -> TrendFit:
    first, last = map(int, held["years"])
    layout = Layout(len(AGES), last - first + 1 + YEARS_PROJECTED, by_cohort=penalty == "age-cohort")
    projection = SplineForecast(
        AGES[0], first, last, layout.surface(held["coefficients"]), held["errors"].astype(float)
    ).widened(widening)
    by_age, by_time, dimension, dispersion = map(float, held["statistics"])
    residuals = held["residuals"].astype(float) * _RESIDUAL_STEP
    return TrendFit(projection, held["observed"], residuals, (by_age, by_time), dimension, dispersion)
