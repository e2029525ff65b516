"""From the settings of the `apci` model to its improvements."""

from calc.mortality.improvements import Improvement
from models.scheme.improvement_models import ApciImprovement
from models.scheme.library import Library

BUILT_IN_YEARS = range(2009, 2023)


def apci_improvement(model: ApciImprovement, library: Library) -> Improvement:
    raise NotImplementedError
