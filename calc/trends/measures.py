"""Life expectancy and standardised improvements from deaths and central exposures at ages 60 to 95."""

from dataclasses import dataclass
from math import nan

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.experience.exposure import Spells, count_cells
from calc.graduation.laws import Term, fit_law
from calc.graduation.likelihood import LEVEL, SLOPE, Points
from calc.mortality.apci.surface import Surface
from calc.mortality.rates import Mortality
from calc.mortality.survival import period_expectancy
from calc.mortality.tables import BaseTable

AGES = np.arange(60, 96)
STANDARDISED_FROM = 65
FEWEST_DEATHS = 20
_EXTENDED = np.arange(60, 126)
_LEAST_EXPOSURE = 5
_LEAST_SHARE_OF_STANDARD = 0.5
_Z = 1.959964
_NUDGE = 1e-5


@dataclass(frozen=True, eq=False)
class Counts:
    """By age and year. `doubt`, by year, is what reallocation adds to the variance of the number of deaths."""

    deaths: Floats
    exposure: Floats
    doubt: Floats

    def pooled(self, centre: int, window: int) -> "Counts":
        """By age alone, over the years around one place."""
        years = slice(centre - window // 2, centre + window // 2 + 1)
        return Counts(*(part[..., years].sum(axis=-1) for part in (self.deaths, self.exposure, self.doubt)))

    @property
    def dispersion(self) -> float:
        return float(1 + self.doubt.sum() / self.deaths.sum())


@dataclass(frozen=True)
class Estimate:
    """With a 95% interval. NaN where the data can't give one."""

    value: float = nan
    error: float = nan

    @property
    def low(self) -> float:
        return self.value - _Z * self.error

    @property
    def high(self) -> float:
        return self.value + _Z * self.error


def by_sex_age_and_year(spells: Spells, share: Floats, sex: Ints, years: Ints) -> Floats:
    """Deaths and then exposure, with each life counted at its `share`."""
    cells = count_cells(spells, share, sex)
    cells = cells.where((cells.age >= AGES[0]) & (cells.age <= AGES[-1]))
    sums = np.zeros((2, 2, len(AGES), len(years)))
    sums[:, cells.label, cells.age - AGES[0], cells.year - years[0]] = cells.deaths_amount, cells.years_amount
    return sums


def expectancy_at_65(counts: Counts) -> Estimate:
    """On a Gompertz line extended to 125, with a delta-method error."""
    seen = counts.exposure > 0
    if counts.deaths[seen].sum() < FEWEST_DEATHS:
        return Estimate()
    cells = Points(0 * AGES, AGES.astype(float) + 0.5, counts.exposure, counts.deaths).where(seen)
    fit = fit_law("gompertz", cells, np.zeros((1, 0), dtype=np.int64), [Term(LEVEL), Term(SLOPE)])
    if fit is None:
        return Estimate()
    ages = _EXTENDED.astype(float) + 0.5
    force = fit.expected(Points(0 * _EXTENDED, ages, np.ones_like(ages), np.zeros_like(ages)))
    if force[-1] <= force[0]:
        return Estimate()
    design = np.array([np.ones(len(_EXTENDED)), _EXTENDED - AGES.mean()])
    fitted = design[:, : len(AGES)]
    information = (fitted * force[: len(AGES)] * counts.exposure) @ fitted.T
    value = _expectancy(force)
    slopes = np.array([_expectancy(force * np.exp(_NUDGE * row)) - value for row in design]) / _NUDGE
    return Estimate(value, float(np.sqrt(slopes @ np.linalg.pinv(information) @ slopes * counts.dispersion)))


def shared_weights(standard: Floats, *counts: Counts) -> Floats | None:
    """The standard population's shares at the ages that all have data for. None if that leaves too little."""
    seen: Flags = np.all([each.exposure >= _LEAST_EXPOSURE for each in counts], axis=0)
    weights = np.pad(standard, (STANDARDISED_FROM - AGES[0], 0)) * seen
    too_few = any(each.deaths[weights > 0].sum() < FEWEST_DEATHS for each in counts)
    return None if too_few or weights.sum() < _LEAST_SHARE_OF_STANDARD * standard.sum() else weights / weights.sum()


def standardised_q(counts: Counts, weights: Floats) -> Estimate:
    used = weights > 0
    deaths, weights = counts.deaths[used], weights[used]
    initial = np.maximum(counts.exposure[used] + deaths / 2, deaths)
    q = deaths / initial
    return Estimate(float(weights @ q), float(np.sqrt(weights**2 @ (q * (1 - q) / initial) * counts.dispersion)))


def annual_improvement(before: Estimate, after: Estimate, years: int) -> Estimate:
    kept = (after.value / before.value) ** (1 / years)
    return Estimate(1 - kept, kept / years * float(np.hypot(before.error / before.value, after.error / after.value)))


def _expectancy(force: Floats) -> float:
    table = BaseTable(int(_EXTENDED[0]), np.append(-np.expm1(-force[:-1]), 1.0))
    return float(period_expectancy(Mortality(table, 2000), np.array([65.0]), 2000)[0])


def period_improvements(surface: Surface, years: Ints) -> Floats:
    """κ alone has had its slope taken out over the years fitted, so two fits compare only with β put back."""
    rates = -surface.beta[AGES - surface.first_age].mean() - np.diff(surface.kappa)
    return np.interp(years, surface.years[1:], rates, left=np.nan, right=np.nan)
