"""One likelihood for every model: Σ deaths × ln μ − Σ exposure × μ, with μ = (m + e^η) / (1 + k e^η)."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.progress import checkpoint

# η is a straight line in age, measured from this age.
PIVOT_AGE = 75
MOST_STEPS, MOST_HALVINGS, SETTLED = 200, 30, 1e-6
# What a class's hazard depends on: the level and slope of η, Makeham's m and Beard's k.
LEVEL, SLOPE, CONSTANT, PLATEAU = range(4)


@dataclass(frozen=True, eq=False)
class Points:
    """Exposure and deaths at exact ages, each in a class numbered from 0."""

    label: Ints
    age: Floats
    exposure: Floats
    deaths: Floats

    def where(self, chosen: Flags) -> "Points":
        return Points(self.label[chosen], self.age[chosen], self.exposure[chosen], self.deaths[chosen])


@dataclass(frozen=True, eq=False)
class Maximum:
    """A parameter that is `on_boundary` has no variance."""

    estimates: Floats
    covariance: Floats
    log_likelihood: float
    on_boundary: Flags


def hazard(shapes: Floats, label: Ints, age: Floats) -> Floats:
    """`shapes` has the four figures above down, and classes across."""
    level, slope, constant, plateau = shapes[:, label]
    rising = np.exp(level + slope * (age - PIVOT_AGE))
    return (constant + rising) / (1 + plateau * rising)


def maximise(points: Points, design: Floats, fixed: Floats, start: Floats, bounded: Flags) -> Maximum | None:
    """Fisher scoring, where the shapes are `fixed + design @ parameters`. None if it doesn't converge."""
    dead = points.where(points.deaths > 0)

    def log_likelihood(parameters: Floats) -> float:
        shapes = fixed + design @ parameters
        expected = points.exposure @ hazard(shapes, points.label, points.age)
        return float(dead.deaths @ np.log(hazard(shapes, dead.label, dead.age)) - expected)

    with np.errstate(all="ignore"):
        now, best = start, log_likelihood(start)
        for _ in range(MOST_STEPS):
            checkpoint()
            score, information = _score_and_information(points, design, fixed + design @ now)
            free = ~(bounded & (now <= 0) & (score <= 0))
            covariance = _inverse(information, free)
            # Another parameter's step can push one on its boundary outwards, whatever its own score.
            if covariance is not None and (blocked := bounded & (now <= 0) & (covariance @ score < 0)).any():
                free &= ~blocked
                covariance = _inverse(information, free)
            if covariance is None:
                return None
            step = covariance @ score
            if np.abs(step).max() < SETTLED:
                return Maximum(now, covariance, best, ~free)
            for _ in range(MOST_HALVINGS):
                trial = np.where(bounded, np.maximum(now + step, 0), now + step)
                if (found := log_likelihood(trial)) >= best - 1e-13 * abs(best):
                    break
                step = step / 2
            else:
                return None
            now, best = trial, found
    return None


def _score_and_information(points: Points, design: Floats, shapes: Floats) -> tuple[Floats, Floats]:
    level, slope, constant, plateau = shapes[:, points.label]
    years = points.age - PIVOT_AGE
    rising = np.exp(level + slope * years)
    damping = 1 / (1 + plateau * rising)
    force = (constant + rising) * damping
    by_level = rising * (1 - plateau * constant) * damping**2
    slopes = (by_level, by_level * years, damping, -force * rising * damping)
    surprise, weight = points.deaths / force - points.exposure, points.exposure / force

    def by_class(values: Floats) -> Floats:
        return np.bincount(points.label, values, design.shape[1]).astype(float)

    used = np.flatnonzero(design.any(axis=(1, 2)))
    score = np.sum([by_class(surprise * slopes[part]) @ design[part] for part in used], axis=0)
    information = np.zeros((len(score), len(score)))
    for one, other in combinations_with_replacement(used, 2):
        block = design[one].T * by_class(weight * slopes[one] * slopes[other]) @ design[other]
        information += block if one == other else block + block.T
    return score, information


def _inverse(information: Floats, free: Flags) -> Floats | None:
    part = information[np.ix_(free, free)]
    scale = np.sqrt(np.outer(np.diag(part), np.diag(part)))
    scaled = part / scale
    if not np.isfinite(scaled).all() or np.linalg.eigvalsh(scaled)[0] < 1e-11:
        return None
    inverse = np.zeros_like(information)
    inverse[np.ix_(free, free)] = np.linalg.inv(scaled) / scale
    return inverse
