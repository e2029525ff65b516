"""From a fitted P-spline surface to improvements, life expectancies and mortality at a percentile."""

from dataclasses import dataclass, field, fields, replace

import numpy as np
from scipy.special import ndtri

from calc.arrays import Floats, Ints
from calc.mortality.improvements import Flat, Grid, Improvement, bends_of
from calc.mortality.rates import Mortality


@dataclass(frozen=True, eq=False)
class SplineForecast:
    """ln m by age and year, fitted up to `last_year`, and its standard `errors` from that year on."""

    first_age: int
    first_year: int
    last_year: int
    log_rates: Floats
    errors: Floats

    @property
    def years(self) -> Ints:
        return self.first_year + np.arange(self.log_rates.shape[1])

    def at(self, percentile: float) -> Floats:
        """ln m. A higher percentile (of 100) has longer lives. Past improvements are the same at all of them."""
        errors = np.pad(self.errors, ((0, 0), (self.last_year - self.first_year, 0)), mode="edge")
        return self.log_rates - float(ndtri(percentile / 100)) * errors

    def widened(self, yearly: float) -> "SplineForecast":
        """With an independent and lasting error in the rate of improvement, whose standard deviation is `yearly`."""
        return replace(self, errors=np.hypot(self.errors, yearly * np.arange(self.errors.shape[1])))

    def grid(self, percentile: float) -> Grid:
        q = -np.expm1(-np.exp(self.at(percentile)))
        return Grid(self.first_age, self.first_year + 1, 1 - q[:, 1:] / q[:, :-1])


@dataclass(frozen=True)
class Redirected(Mortality):
    """Its own rates up to the time `turns_at`. From then on they follow `trend` alone."""

    turns_at: float = 0.0
    trend: Improvement = field(default_factory=Flat)

    @classmethod
    def of(cls, mortality: Mortality, time: float, trend: Improvement) -> "Redirected":
        own = {each.name: getattr(mortality, each.name) for each in fields(Mortality)}
        return cls(**own, turns_at=time, trend=trend)

    @property
    def bends(self) -> tuple[float, ...] | None:
        both = bends_of(self.improvement, self.trend)
        return None if both is None else (*both, self.turns_at)

    @property
    def follows_improvement(self) -> bool:
        return False

    def q(self, ages: Ints, times: Floats | float) -> Floats:
        ages, when = np.broadcast_arrays(ages, times)
        until = np.minimum(when, self.turns_at)
        rates = super().q(ages, until)
        since = self.trend.factor(ages, when) / self.trend.factor(ages, until)
        return np.where(rates >= 1, 1.0, np.minimum(rates * since, 1.0))


def expectancy_of(rates: Floats) -> Floats:
    """Period life expectancy at the first age of central `rates` by age and year. The last age's rate carries on."""
    alive = np.exp(rates - rates.cumsum(axis=0))
    lived = np.divide(-np.expm1(-rates), rates, out=np.ones_like(rates), where=rates > 0)
    beyond = np.divide(np.exp(-rates.sum(axis=0)), rates[-1], out=np.full(len(rates[0]), np.nan), where=rates[-1] > 0)
    return np.asarray((alive * lived).sum(axis=0) + beyond)
