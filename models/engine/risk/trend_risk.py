"""The scheme valued on P-spline projections. Percentiles are of 100, and a higher one has longer lives."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from calc.caching import cached
from calc.mortality.improvements import Flat, Grid
from calc.mortality.rates import Mortality
from calc.progress import checkpoint
from calc.risk.pspline_projection import Redirected, SplineForecast
from calc.valuation.lives import Terms
from models.engine.valuation.liabilities import Valuation, value
from models.engine.valuation.parts import Part
from models.scheme.members import SEXES
from models.scheme.scheme import Scheme
from models.scheme.sections.trend_risk import TrendRisk
from models.scheme.trend_fits import TrendFit, trend_fit

PERCENTILES = (1, 10, 50, 90, 99)


def settings_of(scheme: Scheme) -> TrendRisk:
    return scheme.job.trend_risk or TrendRisk()


def fit_of(scheme: Scheme, sex: str, *, back_test: bool = False) -> TrendFit:
    """Raises an InputError if the population can't be fitted as asked."""
    return trend_fit(settings_of(scheme), scheme.library, sex, back_test=back_test)


def trend_improvement(scheme: Scheme, sex: str, percentile: float) -> Grid:
    """`sex` is "M" or "F"."""
    return _grid(fit_of(scheme, sex).projection, percentile)


def on_trend(scheme: Scheme, valuation: Valuation, percentile: float | None) -> Valuation:
    """Each group keeps its rates up to the valuation date, and then follows the projection or, with None, stays put."""

    def turned(part: Part, terms: Terms) -> Terms:
        def follow(mortality: Mortality, sex: int) -> Mortality:
            trend = Flat() if percentile is None else trend_improvement(scheme, SEXES[sex], percentile)
            return Redirected.of(mortality, terms.time, trend)

        sex, service = int(scheme.members.sex[part.positions].mean() > 0.5), terms.service
        if service and service.ill_health_mortality:
            service = replace(service, ill_health_mortality=follow(service.ill_health_mortality, sex))
        return replace(
            terms,
            mortality=follow(terms.mortality, sex),
            spouse_mortality=terms.spouse_mortality and follow(terms.spouse_mortality, 1 - sex),
            before_retirement=terms.before_retirement and follow(terms.before_retirement, sex),
            service=service,
        )

    return replace(valuation, parts=tuple((part, turned(part, terms)) for part, terms in valuation.parts))


def liability_in_payment_by_trend(scheme: Scheme, percentiles: Iterable[float]) -> Floats:
    """Of pensions in payment on the headline basis, without expenses."""
    valuation, found = value(scheme, scheme.job.headline).in_payment(), []
    for percentile in percentiles:
        checkpoint()
        found.append(on_trend(scheme, valuation, float(percentile)).benefits)
    return np.array(found)


@cached(256)
def _grid(projection: SplineForecast, percentile: float) -> Grid:
    if not 0 < percentile < 100:
        raise ValueError("A percentile lies between 0 and 100.")
    return projection.grid(percentile)
