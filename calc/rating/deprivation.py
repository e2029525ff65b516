"""Fits mortality by age and deprivation decile to a population's deaths."""

import numpy as np

from calc.arrays import Floats
from calc.mortality.extension import CLOSING_AGE

FIRST_AGE, LAST_FITTED_AGE = 20, 89
AGES = np.arange(FIRST_AGE, CLOSING_AGE + 1)
# Differences between lives have gone by this age.
FADED_BY = 105
_BASE_KNOTS = (20, 30, 40, 50, 57, 63, 67, 71, 75, 79, 84, 89)
_EFFECT_KNOTS = (20, 40, 55, 67, 78, 89)
_TAIL_AGES = 10


def fit(deaths: Floats, exposures: Floats) -> tuple[Floats, Floats]:
    """From counts by decile and age (20 to 89): q at AGES, and each decile's effect on ln μ at AGES."""
    force = np.exp(_log_ratio(deaths.sum(axis=0), exposures.sum(axis=0), _BASE_KNOTS))
    effects = np.array(
        [_log_ratio(died, lived * force, _EFFECT_KNOTS) for died, lived in zip(deaths, exposures, strict=True)]
    )
    # Where deaths are few, neighbouring deciles can cross by chance.
    effects = -np.sort(-effects, axis=0)
    carried = np.pad(effects, ((0, 0), (0, CLOSING_AGE - LAST_FITTED_AGE)), mode="edge")
    return np.append(-np.expm1(-_with_tail(force)), 1.0), carried * fading(LAST_FITTED_AGE)


def fading(from_age: int) -> Floats:
    """At AGES: 1 up to that age, then in a straight line to nothing."""
    return np.interp(AGES, (from_age, FADED_BY), (1.0, 0.0))


def _log_ratio(deaths: Floats, expected: Floats, knots: tuple[int, ...]) -> Floats:
    """The natural cubic spline in age for ln(deaths / expected) that has the greatest Poisson likelihood."""
    from scipy.interpolate import CubicSpline

    design = CubicSpline(knots, np.eye(len(knots)), bc_type="natural")(AGES[: len(deaths)])
    curve = np.log((deaths + 0.5) / expected)
    for _ in range(25):
        fitted = expected * np.exp(curve)
        weighted = design.T * fitted
        curve = design @ np.linalg.solve(weighted @ design, weighted @ (curve + deaths / fitted - 1))
    return curve


def _with_tail(force: Floats) -> Floats:
    """Kannisto's curve, in which logit μ is linear in age, carries on from the last fitted rate."""
    logits = np.log(force / (1 - force))[-_TAIL_AGES:]
    slope = np.polyfit(np.arange(_TAIL_AGES), logits, 1)[0]
    further = logits[-1] + slope * np.arange(1, CLOSING_AGE - LAST_FITTED_AGE)
    return np.concatenate([force, 1 / (1 + np.exp(-further))])
