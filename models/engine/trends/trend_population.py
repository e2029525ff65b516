"""England and Wales, to set beside the scheme's own trend."""

import numpy as np

from calc.arrays import Floats
from calc.caching import constant
from calc.trends.measures import AGES
from models.scheme.library import NO_IMPORTS
from models.scheme.members import SEXES
from models.scheme.mortality.apci import BUILT_IN_YEARS, ApciModel, apci_improvement
from models.scheme.mortality.improvement_models import ApciImprovement
from resources import FOLDER

LONG_TERM_RATE = 0.015


@constant
def standard_population(sex: int) -> Floats:
    """Each age's share at 65 to 95 in 2010."""
    return np.loadtxt(FOLDER / "standard_population.csv", delimiter=",")[:, 1 + sex]


def population_settings(sex: int) -> ApciImprovement:
    return ApciImprovement(sex=SEXES[sex], year=BUILT_IN_YEARS[-1], long_term_rate=LONG_TERM_RATE)


def population_model(sex: int) -> ApciModel:
    return apci_improvement(population_settings(sex), NO_IMPORTS)


def population_q(sex: int, year: int, window: int, weights: Floats) -> float:
    """Standardised over the years around `year`. NaN if any is before the fit starts."""
    path = population_model(sex).projection
    pooled = np.abs(path.first_year + np.arange(path.log_rates.shape[1]) - year) <= window // 2
    if pooled.sum() < window:
        return np.nan
    return float(weights @ path.q[AGES - path.first_age][:, pooled].mean(axis=1))
