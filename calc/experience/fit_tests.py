"""Whether expected deaths fit actual ones, age by age: residuals, and chi-squared, signs and runs tests."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import bdtr, chdtrc, xlogy

from calc.arrays import Floats, Ints

FEWEST_EXPECTED = 5.0


@dataclass(frozen=True)
class FitTests:
    """Each `_p` is the chance of a result this extreme if the rates were right, or None with too little to test."""

    cells: int
    deviance: float
    chi_squared: float
    degrees_of_freedom: int
    chi_squared_p: float | None
    positive: int
    negative: int
    signs_p: float | None
    runs: int
    runs_p: float | None


def deviance_residuals(deaths: Floats, expected: Floats) -> Floats:
    """Poisson. Infinite where someone died but nobody was expected to."""
    with np.errstate(divide="ignore"):
        deviance = 2 * (xlogy(deaths, deaths) - xlogy(deaths, expected) - deaths + expected)
    return np.sign(deaths - expected) * np.sqrt(np.maximum(deviance, 0))


def pools(expected: Floats, fewest: float = FEWEST_EXPECTED) -> Ints:
    """Numbers the cells from 0, so that neighbours share a number until they expect `fewest` deaths between them."""
    found, pool, held = np.zeros(len(expected), dtype=np.int64), 0, 0.0
    for place, more in enumerate(expected):
        found[place], held = pool, held + more
        if held >= fewest:
            pool, held = pool + 1, 0.0
    return np.minimum(found, max(0, pool - 1))


def fit_tests(deaths: Floats, expected: Floats, parameters: float = 0, fewest: float = FEWEST_EXPECTED) -> FitTests:
    """For cells in order of age, pooled where thin. `parameters` counts those fitted to these same deaths."""
    pool = pools(expected, fewest)
    actual, wanted = (np.bincount(pool, each).astype(float) for each in (deaths, expected))
    actual, wanted = actual[wanted > 0], wanted[wanted > 0]
    chi_squared, freedom = float(((actual - wanted) ** 2 / wanted).sum()), round(len(wanted) - parameters)
    above = (actual > wanted)[~np.isclose(actual, wanted, rtol=1e-9, atol=0)]
    positive, negative = int(above.sum()), int((~above).sum())
    runs = int((above[1:] != above[:-1]).sum()) + bool(len(above))
    return FitTests(
        len(wanted),
        float((deviance_residuals(actual, wanted) ** 2).sum()),
        chi_squared,
        max(0, freedom),
        float(chdtrc(freedom, chi_squared)) if freedom > 0 and wanted.sum() >= fewest else None,
        positive,
        negative,
        signs_test(positive, negative),
        runs,
        runs_test(positive, negative, runs),
    )


def signs_test(positive: int, negative: int) -> float | None:
    """Exact binomial, two-sided."""
    count = positive + negative
    return min(1.0, 2 * float(bdtr(min(positive, negative), count, 0.5))) if count > 1 else None


def runs_test(positive: int, negative: int, runs: int) -> float | None:
    """The exact chance of this few runs of like signs, or fewer. Too few mean that the shape is wrong."""
    if not positive or not negative:
        return None

    def ways(first: int, second: int) -> int:
        return comb(positive - 1, first - 1) * comb(negative - 1, second - 1)

    orders = sum(ways(n // 2, n - n // 2) + ways(n - n // 2, n // 2) for n in range(2, runs + 1))
    return orders / comb(positive + negative, positive)
