"""The population's life expectancy, year by year."""

import numpy as np

from calc.arrays import Floats, Ints
from calc.caching import cached
from calc.mortality.apci.projection import ProjectedRates
from calc.mortality.rates import Mortality
from calc.mortality.survival import period_expectancy
from calc.mortality.tables import BaseTable
from models.scheme.library import NO_IMPORTS, Library
from models.scheme.mortality.apci import BUILT_IN_YEARS, apci_improvement
from models.scheme.mortality.improvement_models import ApciImprovement


def population_expectancy(
    sex: str, age: float, library: Library = NO_IMPORTS, model: ApciImprovement | None = None
) -> tuple[Ints, Floats]:
    """The years of a fit, and period life expectancy on each one's smoothed rates. NaN below the fitted ages.

    The fit is the latest built-in one for England and Wales, or else that of `model` for this `sex` ("M" or "F").
    """
    plain = ApciImprovement(sex=sex, year=BUILT_IN_YEARS[-1], long_term_rate=0)
    if model is not None:
        plain = plain.changed(**{key: getattr(model, key) for key in ("year", "smoothing", "weights", "population")})
    fitted = apci_improvement(plain, library)
    years = fitted.fit.surface.years
    return years, np.array(_by_year(fitted.projection, float(age), len(years)))


@cached(2)
def latest_population(sex: str) -> tuple[int, Mortality]:
    """The last year of the latest built-in fit, and that year's smoothed rates."""
    fitted = apci_improvement(ApciImprovement(sex=sex, year=BUILT_IN_YEARS[-1], long_term_rate=0), NO_IMPORTS)
    years, projection = fitted.fit.surface.years, fitted.projection
    return int(years[-1]), Mortality(BaseTable(projection.first_age, projection.q[:, len(years) - 1]), 2000)


@cached(64)
def _by_year(projection: ProjectedRates, age: float, count: int) -> tuple[float, ...]:
    if age < projection.first_age:
        return (np.nan,) * count
    tables = (Mortality(BaseTable(projection.first_age, q), 2000) for q in projection.q.T[:count])
    return tuple(float(period_expectancy(table, np.array([age]), 2000)[0]) for table in tables)
