"""The fits behind the `apci` model: those that come with the program, and refits to an imported population."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.caching import cached, constant
from calc.mortality.apci.fitting import Fit, NoFit, Smoothing, fit_apci
from calc.mortality.apci.surface import Surface
from models.errors import InputError
from models.scheme.library import Population
from resources import FOLDER

AGES = range(20, 101)
YEARS_FITTED = 41
SEXES = ("M", "F")
BUILT_IN_YEARS = range(2009, 2023)
BUILT_IN_SMOOTHING = (6.5, 7.0, 7.5, 8.0, 8.5)
BUILT_IN_FILE = FOLDER / "ew_fits.npz"
BUILT_IN_SOURCE = "England and Wales deaths and exposures from the Human Mortality Database (mortality.org, CC BY 4.0)"

# Residuals are kept to one decimal place, in a byte each.
_RESIDUAL_STEP = 0.1


@dataclass(frozen=True)
class FitChoice:
    """All that a fit depends on. `weights` go by year. With no population, it is one of the built-in fits."""

    sex: str
    year: int
    smoothing: float
    weights: tuple[float, ...]
    population: Population | None = None

    @property
    def years(self) -> range:
        return years_fitted(self.year)


def years_fitted(last_year: int) -> range:
    return range(last_year - YEARS_FITTED + 1, last_year + 1)


def standard_smoothing(last_year: int) -> float:
    return 7.5 if last_year <= 2017 else 7.0


def year_weights(last_year: int, own: Mapping[float, float] | None = None) -> tuple[float, ...]:
    """The standard weights, but for any years in `own`."""
    recent = {2022: {2022: 0.25}, 2023: {2022: 0.15, 2023: 0.15}}.get(last_year, {})
    weights: dict[Any, float] = {2020: 0.0, 2021: 0.0} | recent
    weights.update(own or {})
    return tuple(weights.get(year, 1.0) for year in years_fitted(last_year))


@cached(64)
def fit_for(choice: FitChoice) -> Fit:
    if choice.population is None:
        return _built_in(choice)
    deaths, exposures = data_for(choice, choice.population)
    try:
        return fit_apci(deaths, exposures, AGES[0], choice.year, Smoothing(choice.smoothing), np.array(choice.weights))
    except NoFit:
        raise InputError(
            f'The improvement model can\'t be fitted to "{choice.population.name}": its deaths are too few or too'
            " erratic. Check the data, or use a larger population or more smoothing."
        ) from None


def data_for(choice: FitChoice, population: Population) -> tuple[Floats, Floats]:
    """Deaths and exposures at the fitted ages and years, with NaN where the population has none."""
    ages, years = np.array(AGES) - population.first_age, np.array(choice.years) - population.first_year
    _, age_count, year_count = population.deaths.shape
    held = np.outer((ages >= 0) & (ages < age_count), (years >= 0) & (years < year_count))
    deaths, exposures = (
        np.where(held, values[SEXES.index(choice.sex)].take(ages, 0, mode="clip").take(years, 1, mode="clip"), np.nan)
        for values in (population.deaths, population.exposures)
    )
    return deaths, exposures


def built_in_arrays(population: Population) -> dict[str, Any]:
    """What the built-in file holds, fitted afresh. To keep it small, only the standard smoothing has residuals."""
    fits, residuals = [], []
    for sex, year, smoothing in product(SEXES, BUILT_IN_YEARS, BUILT_IN_SMOOTHING):
        fits.append(fit := fit_for(FitChoice(sex, year, smoothing, year_weights(year), population)))
        if smoothing == standard_smoothing(year) and fit.residuals is not None:
            residuals.append(np.clip(np.round(fit.residuals / _RESIDUAL_STEP), -127, 127))
    shape = (len(SEXES), len(BUILT_IN_YEARS), len(BUILT_IN_SMOOTHING))
    return {
        "credit": np.array(f"Fitted to {BUILT_IN_SOURCE}."),
        "parameters": np.array([fit.surface.parameters for fit in fits], dtype=np.float32).reshape(*shape, -1),
        "cells_adjusted": np.reshape([fit.cells_adjusted for fit in fits], shape),
        "deviance": np.reshape([fit.deviance for fit in fits], shape),
        "residuals": np.array(residuals, dtype=np.int8).reshape(*shape[:2], len(AGES), YEARS_FITTED),
    }


@constant
def _built_in_file() -> dict[str, Any]:
    with np.load(BUILT_IN_FILE) as arrays:
        return dict(arrays)


def _built_in(choice: FitChoice) -> Fit:
    held = _built_in_file()
    place = SEXES.index(choice.sex), BUILT_IN_YEARS.index(choice.year), BUILT_IN_SMOOTHING.index(choice.smoothing)
    surface = Surface.of(AGES[0], choice.year, len(AGES), held["parameters"][place].astype(np.float64))
    is_standard = choice.smoothing == standard_smoothing(choice.year)
    residuals = held["residuals"][place[:2]] * _RESIDUAL_STEP if is_standard else None
    return Fit(surface, int(held["cells_adjusted"][place]), float(held["deviance"][place]), residuals)
