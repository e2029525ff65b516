"""A refit of the improvement model, and a projection alone, with nothing cached."""

from dataclasses import replace

import numpy as np

from models.scheme.library import NO_IMPORTS, Library, Population
from models.scheme.mortality.apci import apci_improvement
from models.scheme.mortality.improvement_models import ApciImprovement
from tests.benchmarks.timing import report, seconds

MODEL = ApciImprovement(sex="M", year=2022, long_term_rate=0.015)


def simulated_population():
    """As large as England and Wales, with deaths drawn from the built-in fit."""
    rates = np.exp(apci_improvement(MODEL, NO_IMPORTS).fit.surface.log_rates)
    exposures = np.array([350_000 * np.exp(-rates.cumsum(axis=0))] * 2)
    return Population("Simulated", "", 20, 1982, np.random.default_rng(1).poisson(exposures * rates) * 1.0, exposures)


def grid(library, **changes):
    return apci_improvement(MODEL.changed(**changes), library).projection.grid


if __name__ == "__main__":
    population = simulated_population()
    # Populations are cached by identity, so a copy is fitted afresh.
    refits = [seconds(lambda: grid(Library((replace(population),)), population="Simulated")) for _ in range(7)]
    report("Refit and projection", refits, 1)
    report("New long-term rate", [seconds(lambda n=n: grid(NO_IMPORTS, long_term_rate=n / 1000)) for n in range(7)])
