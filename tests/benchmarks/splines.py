"""A P-spline fit of 60 years, projected for 60 more, with its search for the smoothing."""

import numpy as np

from calc.risk.pspline import smooth
from models.scheme.library import NO_IMPORTS
from models.scheme.sections.trend_risk import PENALTIES, TrendRisk
from models.scheme.trend_fits import trend_fit
from tests.benchmarks.timing import report, seconds

if __name__ == "__main__":
    rates = np.exp(trend_fit(TrendRisk(), NO_IMPORTS, "M").projection.log_rates)
    exposures = 350_000 * np.exp(-rates.cumsum(axis=0)) * (np.arange(rates.shape[1]) < 60)
    deaths = np.random.default_rng(1).poisson(exposures * rates) * 1.0
    for name in PENALTIES:
        times = [seconds(lambda n=name: smooth(deaths, exposures, by_cohort=n == "age-cohort")) for _ in range(3)]
        report(f"P-spline fit, {name}", times, 5)
