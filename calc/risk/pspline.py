"""Two-dimensional P-splines for ln m, fitted to deaths by age and year, and projected by their penalty.

Most runs fit nothing, so the parts of scipy that are slow to load wait until they are wanted.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.special import xlogy

from calc.arrays import Floats
from calc.progress import checkpoint

KNOT_SPACING = 5
_DEGREE = 3
# Of each smoothing parameter's logarithm to base 10.
_LIMITS = (-2.0, 8.0)
_FIRST_TRIES = (0.5, 2.5, 4.5)
_MOST_TRIES = 80
_MOST_STEPS = 40


class NoFit(ArithmeticError):
    """The deaths are too few, or too erratic, to settle a surface."""


@dataclass(frozen=True, eq=False)
class Smoothed:
    """`errors` are the standard errors of ln m by age and year. `smoothing` is by age, then by year or cohort."""

    coefficients: Floats
    errors: Floats
    smoothing: tuple[float, float]
    dimension: float
    dispersion: float


class Layout:
    """Cells by age and year, laid out by age and year or by age and year of birth, with a basis along each side."""

    def __init__(self, ages: int, years: int, *, by_cohort: bool) -> None:
        rows = np.arange(ages)[:, None]
        self.cells = rows, np.arange(years) + (ages - 1 - rows) * by_cohort
        self.shape = ages, years + (ages - 1) * by_cohort
        self.down, self.along = _basis(self.shape[0]), _basis(self.shape[1])
        self.sizes = self.along.shape[1], self.down.shape[1]
        self._squares = [np.einsum("ij,ik->ijk", b, b).reshape(len(b), -1) for b in (self.along, self.down)]

    def surface(self, coefficients: Floats) -> Floats:
        return (self.down @ coefficients.reshape(self.sizes).T @ self.along.T)[self.cells]

    def totals(self, values: Floats) -> Floats:
        """B'v, without forming B."""
        return (self.along.T @ self._spread(values).T @ self.down).ravel()

    def information(self, weights: Floats) -> Floats:
        """B'WB."""
        (along, down), (m, n) = self._squares, self.sizes
        return (along.T @ self._spread(weights).T @ down).reshape(m, m, n, n).swapaxes(1, 2).reshape(m * n, -1)

    def variances(self, covariance: Floats) -> Floats:
        """The diagonal of BVB'."""
        (along, down), (m, n) = self._squares, self.sizes
        return (along @ covariance.reshape(m, n, m, n).swapaxes(1, 2).reshape(m * m, -1) @ down.T).T[self.cells]

    def _spread(self, values: Floats) -> Floats:
        laid_out = np.zeros(self.shape)
        laid_out[self.cells] = values
        return laid_out


def smooth(deaths: Floats, exposures: Floats, *, by_cohort: bool) -> Smoothed:
    """Cells with NaN or no exposure have no weight, so the penalty alone fills them. That is the projection."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _Fitter(deaths, exposures, Layout(*deaths.shape, by_cohort=by_cohort)).best()
    except (np.linalg.LinAlgError, FloatingPointError):
        raise NoFit from None


def deviances(deaths: Floats, expected: Floats) -> Floats:
    return np.maximum(2 * (xlogy(deaths, deaths / expected) - deaths + expected), 0)


class _Fitter:
    def __init__(self, deaths: Floats, exposures: Floats, layout: Layout) -> None:
        self.layout, self.used = layout, np.isfinite(deaths + exposures) & (exposures > 0)
        self.deaths, self.exposures = np.where(self.used, deaths, 0), np.where(self.used, exposures, 0)
        self.count = int(self.used.sum())
        m, n = layout.sizes
        self.penalties = np.kron(np.eye(m), _roughness(n)), np.kron(_roughness(m), np.eye(n))
        self.band = _DEGREE * (n + 1)
        # The latest fit, from which the next one starts.
        self.log_rates = np.log((self.deaths + 0.5) / (self.exposures + 1))

    def best(self) -> Smoothed:
        from scipy.optimize import minimize

        start = np.array(min(product(_FIRST_TRIES, repeat=2), key=lambda powers: self._bic(np.array(powers))))
        simplex = start + np.array([[0, 0], [1, 0], [0, 1]])
        options = {"initial_simplex": simplex, "xatol": 0.02, "fatol": 0.02, "maxfev": _MOST_TRIES}
        powers = minimize(self._bic, start, method="Nelder-Mead", bounds=[_LIMITS] * 2, options=options).x  # type: ignore[call-overload]
        coefficients, inverse, deviance, dimension = self._fit(powers)
        dispersion = max(1.0, deviance / (self.count - dimension))
        errors = np.sqrt(dispersion * self.layout.variances(inverse))
        return Smoothed(coefficients, errors, (10 ** powers[0], 10 ** powers[1]), dimension, dispersion)

    def _bic(self, powers: Floats) -> float:
        """Of the quasi-likelihood, at the dispersion that suits this fit best. It is never below Poisson's."""
        checkpoint()
        _, _, deviance, dimension = self._fit(powers)
        dispersion = max(1.0, deviance / self.count)
        return float(deviance / dispersion + self.count * np.log(dispersion) + np.log(self.count) * dimension)

    def _fit(self, powers: Floats) -> tuple[Floats, Floats, float, float]:
        from scipy.linalg import cho_solve_banded

        penalty = 10 ** powers[0] * self.penalties[0] + 10 ** powers[1] * self.penalties[1]
        for _ in range(_MOST_STEPS):
            before = self.log_rates
            expected = self.exposures * np.exp(before)
            information = self.layout.information(expected)
            factor = self._factor(information + penalty), True
            coefficients = cho_solve_banded(factor, self.layout.totals(expected * before + self.deaths - expected))
            self.log_rates = self.layout.surface(coefficients) * self.used
            if np.abs(self.log_rates - before)[self.used].max() < 1e-4:
                break
        else:
            raise NoFit
        inverse = cho_solve_banded(factor, np.eye(len(penalty)), check_finite=False)
        deviance = deviances(self.deaths[self.used], (self.exposures * np.exp(self.log_rates))[self.used]).sum()
        return coefficients, inverse, float(deviance), float((inverse * information).sum())

    def _factor(self, matrix: Floats) -> Floats:
        from scipy.linalg import cholesky_banded

        bands = np.zeros((self.band + 1, len(matrix)))
        for step in range(self.band + 1):
            bands[step, : len(matrix) - step] = matrix.diagonal(step)
        return np.asarray(cholesky_banded(bands, lower=True))


def _basis(points: int) -> Floats:
    """Evenly spaced knots, with one on the last point."""
    from scipy.interpolate import BSpline

    spans = -(-(points - 1) // KNOT_SPACING)
    knots = points - 1.0 + KNOT_SPACING * np.arange(-spans - _DEGREE, _DEGREE + 1)
    return np.asarray(BSpline.design_matrix(np.arange(float(points)), knots, _DEGREE).toarray())


def _roughness(size: int) -> Floats:
    differences = np.diff(np.eye(size), 2, axis=0)
    return differences.T @ differences
