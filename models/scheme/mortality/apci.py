"""From the settings of the `apci` model to its improvements."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.mortality.apci.fitting import Fit
from calc.mortality.apci.projection import Outlook, ProjectedRates, project
from models.errors import suggest
from models.formats import counted, plain_number
from models.scheme.library import Library, Missing, Population
from models.scheme.mortality.apci_fits import (
    AGES,
    BUILT_IN_SMOOTHING,
    BUILT_IN_YEARS,
    FitChoice,
    data_for,
    fit_for,
    standard_smoothing,
    year_weights,
)
from models.scheme.mortality.improvement_models import ApciImprovement
from models.scheme.settings import SettingError

__all__ = ["BUILT_IN_YEARS", "ApciModel", "apci_improvement", "check_population", "find_population"]

_FEWEST_YEARS = 10
_HOW_TO_IMPORT = "in the Library, or under [[populations]] in the job file"


@dataclass(frozen=True)
class ApciModel:
    """An Improvement that fits and projects only when a rate is wanted. Outlooks on one choice share its fit."""

    choice: FitChoice
    outlook: Outlook
    bends = (0.0,)

    @property
    def fit(self) -> Fit:
        return fit_for(self.choice)

    @property
    def projection(self) -> ProjectedRates:
        return _projected(self)

    def factor(self, ages: Ints, times: Floats) -> Floats:
        return self.projection.grid.factor(ages, times)

    def onwards(self, ages: Ints, times: Floats, years: int) -> Floats:
        return self.projection.grid.onwards(ages, times, years)


def apci_improvement(model: ApciImprovement, library: Library) -> ApciModel:
    """Instant: it checks that the fit can be had, and leaves the work for later."""
    smoothing = standard_smoothing(model.year) if model.smoothing is None else model.smoothing
    weights = year_weights(model.year, dict(model.weights.points))
    choice = FitChoice(model.sex, model.year, smoothing, weights, find_population(model.population, library))
    if choice.population is None:
        _check_built_in(choice)
    else:
        check_population(choice, choice.population)
    outlook = Outlook(
        model.long_term_rate,
        model.period_convergence.points,
        model.cohort_convergence.points,
        (model.taper_from, model.taper_to),
        model.initial_addition,
        model.addition_in_past,
        model.midpoint_share,
    )
    return ApciModel(choice, outlook)


def check_population(choice: FitChoice, population: Population) -> None:
    """Every fitted age needs data in every year that has weight."""
    weighted = np.array(choice.weights) > 0
    if weighted.sum() < _FEWEST_YEARS:
        raise SettingError(f"Too few years have any weight. Give weight to {_FEWEST_YEARS} at least.", "improvement")
    deaths, exposures = data_for(choice, population)
    # A year of noughts is one that has yet to be filled in.
    absent = np.isnan(deaths + exposures) | ~(deaths > 0).any(axis=0)
    lacking = absent & weighted
    if not lacking.any():
        return
    people = "men" if choice.sex == "M" else "women"
    ages, years = np.array(AGES), np.array(choice.years)
    if lacking.all(axis=0).any() and not absent.all():
        gap = f" in {_span(years[lacking.all(axis=0)], 'year')}"
    elif absent.all(axis=1).any() and not absent.all():
        gap = f" aged {_span(ages[absent.all(axis=1)], 'age')}"
    else:
        age, year = np.argwhere(lacking)[0]
        gap = " at those ages and years" if absent.all() else f" aged {ages[age]} in {years[year]}"
    raise SettingError(
        f"A last data year of {choice.year} needs deaths and exposures at ages {ages[0]} to {ages[-1]} in {years[0]} to"
        f' {years[-1]}, but "{population.name}" has none for {people}{gap}. Change the year, or import more data.',
        "improvement",
    )


@cached(64)
def _projected(model: ApciModel) -> ProjectedRates:
    return project(model.fit.surface, model.outlook)


def find_population(name: str | None, library: Library) -> Population | None:
    if not name:
        return None
    if found := library.find(Population, name):
        return found
    known = [population.name for population in library.of_kind(Population)]
    problem = f'There is no population named "{name}". Import its deaths and exposures {_HOW_TO_IMPORT}.'
    raise Missing(Population, (name,), f"{problem} {suggest(name, known)}" if known else problem, "improvement")


def _check_built_in(choice: FitChoice) -> None:
    if choice.year not in BUILT_IN_YEARS:
        held = f"last data years from {BUILT_IN_YEARS[0]} to {BUILT_IN_YEARS[-1]}, not {choice.year}"
    elif choice.smoothing not in BUILT_IN_SMOOTHING:
        held = f"smoothing of {', '.join(map(plain_number, BUILT_IN_SMOOTHING))}, not {plain_number(choice.smoothing)}"
    elif choice.weights != year_weights(choice.year):
        held = "only the standard weights on years"
    else:
        return
    raise SettingError(
        f"The built-in England and Wales fits have {held}. To refit, import deaths and exposures (such as the Human"
        f" Mortality Database's) {_HOW_TO_IMPORT}, and first name them as this model's population.",
        "improvement",
    )


def _span(values: Ints, unit: str) -> str:
    if len(values) == 1:
        return str(values[0])
    if len(values) == values[-1] - values[0] + 1:
        return f"{values[0]} to {values[-1]}"
    return f"{values[0]} and {counted(len(values) - 1, f'other {unit}')}"
