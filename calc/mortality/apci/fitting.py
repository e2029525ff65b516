"""Fits the model to deaths and central exposures, by penalised Poisson deviance."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Flags, Floats
from calc.mortality.apci.surface import Surface, cohort_places
from calc.progress import checkpoint

_OUTLYING_RESIDUAL = 2.576
_NEIGHBOURS = 2
_MOST_STEPS = 60
_SETTLED = 1e-8


class NoFit(ArithmeticError):
    """The data are too thin to settle the parameters."""


@dataclass(frozen=True)
class Smoothing:
    """The powers of ten that weight each component's roughness."""

    kappa: float
    alpha: float = 7
    beta: float = 9
    gamma: float = 7


@dataclass(frozen=True, eq=False)
class Fit:
    """`residuals` are deviance residuals by age and year, before weighting: NaN where a cell has no data."""

    surface: Surface
    cells_adjusted: int
    deviance: float
    residuals: Floats | None = None


def fit_apci(
    deaths: Floats,
    exposures: Floats,
    first_age: int,
    last_year: int,
    smoothing: Smoothing,
    weights: Floats | float = 1.0,
    *,
    held_ages: tuple[int, int] = (30, 110),
    adjust: bool = True,
) -> Fit:
    """The data go by age and year, and `weights` by year. A cell with no exposure counts for nothing.

    γ is nil for cohorts whose age in the last year is at or outside `held_ages`: three at least, to fix the rest.
    """
    known = np.isfinite(deaths) & (exposures > 0)
    deaths, given = np.where(known, deaths, 0.0), np.where(known, exposures, 1.0)
    exposures = adjusted_exposures(deaths, given) if adjust else given
    cohort_ages = first_age + np.arange(sum(deaths.shape) - 1)[::-1]
    held = (cohort_ages <= held_ages[0]) | (cohort_ages >= held_ages[1])
    counted = np.where(known, weights, 0.0)
    objective = _Objective(deaths, exposures, counted, smoothing, held)
    surface = Surface.of(first_age, last_year, len(deaths), _minimised(objective))

    expected = exposures * np.exp(surface.log_rates)
    deviances = poisson_deviance(deaths, expected)
    residuals = np.where(known, np.sign(deaths - expected) * np.sqrt(deviances), np.nan)
    return Fit(surface, int((exposures != given).sum()), float((counted * deviances).sum()), residuals)


def poisson_deviance(deaths: Floats, expected: Floats) -> Floats:
    return np.maximum(2 * (deaths * np.log(np.where(deaths > 0, deaths, expected) / expected) - deaths + expected), 0)


def adjusted_exposures(deaths: Floats, exposures: Floats) -> Floats:
    """Where a rate is far from those of the ages around it, the exposure is taken to be at fault.

    A cell within reach of one with no deaths has no local rate to go by, and is left alone.
    """
    logs = np.log(np.where(deaths > 0, deaths / exposures, np.nan))
    reaches = (min(_NEIGHBOURS, age, len(logs) - 1 - age) for age in range(len(logs)))
    local = np.exp([logs[age - reach : age + reach + 1].mean(axis=0) for age, reach in enumerate(reaches)])
    return np.where(poisson_deviance(deaths, exposures * local) > _OUTLYING_RESIDUAL**2, deaths / local, exposures)


class _Objective:
    """Half the penalised deviance. Each cell's ln m is a sum of four `loads` times the parameters at four `places`."""

    def __init__(self, deaths: Floats, exposures: Floats, weights: Floats, smoothing: Smoothing, held: Flags) -> None:
        self.deaths, self.exposures, self.weights = deaths.ravel(), exposures.ravel(), weights.ravel()
        ages, years = deaths.shape
        starts = np.cumsum([0, ages, ages, years, len(held)])
        self.size, self.age_count = int(starts[-1]), ages
        age, year = np.indices(deaths.shape).reshape(2, -1)
        times = np.arange(years) - (years - 1) / 2
        self.places = np.array([age, age, year, cohort_places(ages, years).ravel()]) + starts[:4, None]
        self.loads = np.ones(self.places.shape)
        self.loads[1] = times[year]

        parts = np.split(np.eye(self.size), starts[1:4])
        penalties = ((3, smoothing.alpha), (3, smoothing.beta), (2, smoothing.kappa), (3, smoothing.gamma))
        self.roughness = np.vstack(
            [10 ** (power / 2) * np.diff(part, n, axis=0) for part, (n, power) in zip(parts, penalties, strict=True)]
        )
        self.penalty = self.roughness.T @ self.roughness
        self.free = np.flatnonzero(np.concatenate([np.ones(starts[3], dtype=bool), ~held]))
        self.constraints = np.array([parts[2].sum(axis=0), times @ parts[2]])[:, self.free]

    def start(self) -> Floats:
        """Each age's crude rate over all years."""
        died, lived = (np.bincount(self.places[0], self.weights * each) for each in (self.deaths, self.exposures))
        if not died.any():
            raise NoFit
        crude = np.log(died[died > 0] / lived[died > 0])
        alpha = np.interp(np.arange(self.age_count), np.flatnonzero(died), crude)
        return np.pad(alpha, (0, self.size - self.age_count))

    def value(self, parameters: Floats) -> float:
        deviance = self.weights @ poisson_deviance(self.deaths, self._expected(parameters))
        return float(deviance + np.square(self.roughness @ parameters).sum()) / 2

    def newton_step(self, parameters: Floats) -> Floats:
        expected = self._expected(parameters)
        scores = self.loads * self.weights * (expected - self.deaths)
        gradient = np.bincount(self.places.ravel(), scores.ravel()) + (self.roughness @ parameters) @ self.roughness
        pairs = self.places[:, None] * self.size + self.places
        curvatures = self.loads[:, None] * self.loads * self.weights * expected
        hessian = np.bincount(pairs.ravel(), curvatures.ravel()).reshape(self.size, self.size) + self.penalty
        system = np.block(
            [[hessian[np.ix_(self.free, self.free)], self.constraints.T], [self.constraints, np.zeros((2, 2))]]
        )
        step = np.zeros(self.size)
        step[self.free] = np.linalg.solve(system, np.append(-gradient[self.free], [0, 0]))[:-2]
        return step

    def _expected(self, parameters: Floats) -> Floats:
        # Clipped, so that a step that overshoots is rejected rather than overflowing.
        return self.exposures * np.exp(np.clip((self.loads * parameters[self.places]).sum(axis=0), -200, 200))


def _minimised(objective: _Objective) -> Floats:
    parameters = objective.start()
    for _ in range(_MOST_STEPS):
        checkpoint()
        try:
            step = objective.newton_step(parameters)
        except np.linalg.LinAlgError:
            break
        if not np.isfinite(step).all():
            break
        if np.abs(step).max() < _SETTLED:
            return parameters + step
        # Near the minimum the fall is lost in rounding, so a hair's rise is let through.
        ceiling = objective.value(parameters) * (1 + 1e-9) + 1e-6
        while objective.value(parameters + step) > ceiling:
            step /= 2
        parameters = parameters + step
    raise NoFit
