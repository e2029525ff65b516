"""Whittaker-Henderson graduation of ln μ. It uses the Poisson likelihood, so an age with no deaths still counts."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats

SMOOTHINGS = 10 ** np.arange(1, 8.1, 0.25)
MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Smoothed:
    """`errors` are those of ln μ, and `size` is the effective number of parameters."""

    force: Floats
    errors: Floats
    smoothing: float
    size: float
    aic: float

    def rates(self) -> tuple[Floats, Floats]:
        """q, and its standard error by the delta method."""
        survival = np.exp(-self.force)
        return 1 - survival, survival * self.force * self.errors


def whittaker(deaths: Floats, exposure: Floats, order: int, smoothing: float | None = None) -> Smoothed | None:
    """For consecutive ages. Without a `smoothing`, that with the lowest AIC. None if it doesn't converge."""
    if smoothing is None:
        fits = (whittaker(deaths, exposure, order, float(trial)) for trial in SMOOTHINGS)
        return min(filter(None, fits), key=lambda fit: fit.aic, default=None)
    if np.count_nonzero(deaths * exposure) <= order:
        return None
    differences = np.diff(np.eye(len(deaths)), order, axis=0)
    penalty = smoothing * differences.T @ differences
    log_force = np.full(len(deaths), np.log(deaths.sum() / exposure.sum()))
    for _ in range(MOST_STEPS):
        expected = exposure * np.exp(log_force)
        covariance = np.linalg.inv(np.diag(expected) + penalty)
        step = covariance @ (deaths - expected - smoothing * differences.T @ (differences @ log_force))
        if (longest := np.abs(step).max()) < 1e-7:
            size = float(np.diag(covariance) @ expected)
            aic = 2 * size - 2 * float(deaths @ log_force - expected.sum())
            return Smoothed(np.exp(log_force), np.sqrt(np.diag(covariance)), smoothing, size, aic)
        log_force = log_force + step / max(1, longest)
    return None
