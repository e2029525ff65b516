"""Pictures of a P-spline fit and its projections."""

from dataclasses import replace

import numpy as np

from calc.arrays import Floats
from models import formats
from models.analyses.bases.improvement_charts import heat_map
from models.engine.risk.trend_risk import PERCENTILES
from models.result import Block, Chart, Column, Mark, Series, Shown, Table
from models.scheme.trend_fits import AGES, EXPECTANCY_AGE, PANDEMIC, PEOPLE, TrendFit, expectancy_by_year

_YEARS_AHEAD = 40
_YEARS_BEFORE_TEST = 15


def percentile_name(percentile: int) -> str:
    return {1: "1st percentile", 50: "Median"}.get(percentile, f"{percentile}th percentile")


def fan(sex: str, fit: TrendFit) -> Chart:
    title = f"Period life expectancy at {EXPECTANCY_AGE} in the population: {PEOPLE[sex]}"
    return _fan(f"trend_fan_{PEOPLE[sex]}", title, fit, 0, fit.projection.last_year + _YEARS_AHEAD)


def back_test(sex: str, fit: TrendFit) -> Chart:
    last, latest = fit.projection.last_year, fit.projection.first_year + len(fit.observed) - 1
    title = f"Back-test for {PEOPLE[sex]}: life expectancy at {EXPECTANCY_AGE} projected from {last}"
    return _fan(f"trend_back_test_{PEOPLE[sex]}", title, fit, last - _YEARS_BEFORE_TEST, latest)


def outcomes(fit: TrendFit) -> dict[int, tuple[float, ...]]:
    """For each ordinary year after the fit: life expectancy seen, and at the 1st, 50th and 99th percentiles."""
    columns = zip(fit.projection.years, fit.observed, *(_expectancy(fit, each) for each in (1, 50, 99)), strict=False)
    return {
        int(year): tuple(values)
        for year, *values in columns
        if year > fit.projection.last_year and year not in PANDEMIC and np.isfinite(values[0])
    }


def fit_detail(fits: dict[str, TrendFit]) -> list[Block]:
    columns = (
        Column("sex", "Sex"),
        Column("age_smoothing", "Smoothing by age", formats.ONE_PLACE),
        Column("time_smoothing", "By year or cohort", formats.ONE_PLACE),
        Column("dimension", "Effective parameters", formats.ONE_PLACE),
        Column("dispersion", "Overdispersion", formats.TWO_PLACES),
    )
    rows = [(PEOPLE[sex].capitalize(), *fit.smoothing, fit.dimension, fit.dispersion) for sex, fit in fits.items()]
    data = dict(zip((column.key for column in columns), zip(*rows, strict=True), strict=True))
    note = "Smoothing is chosen by BIC. Deaths vary by more than chance alone, and both BIC and the fan allow for that."
    table = Table.of("trend_fit", "The fit", columns, data, note=note, shown=Shown.TO_ACTUARY)
    return [table, *(chart for sex, fit in fits.items() for chart in _maps(PEOPLE[sex], fit))]


def _maps(people: str, fit: TrendFit) -> list[Chart]:
    projection, ages, fitted = fit.projection, np.array(AGES), fit.residuals.shape[1]
    grid, end = projection.grid(50), fitted - 1 + _YEARS_AHEAD
    rate, residual = Column("rate", "Improvement", formats.RATE), Column("residual", "Residual", formats.ONE_PLACE)
    title, note = f"Median improvements: {people}", f"Fitted up to {projection.last_year}, and projected after."
    rates = heat_map(f"trend_rates_{people}", title, rate, ages, grid.years[:end], grid.rates[:, :end], note)
    title, note = f"Scaled deviance residuals: {people}", "Blue cells had more deaths than the fit, and red fewer."
    misses = heat_map(f"trend_misses_{people}", title, residual, ages, projection.years[:fitted], fit.residuals, note)
    return [replace(rates, divider=projection.last_year + 0.5, shown=Shown.SCREEN), replace(misses, shown=Shown.SCREEN)]


def _expectancy(fit: TrendFit, percentile: float) -> Floats:
    return expectancy_by_year(np.exp(fit.projection.at(percentile)))


def _fan(name: str, title: str, fit: TrendFit, start: int, end: int) -> Chart:
    years, last = fit.projection.years, fit.projection.last_year
    ahead = np.where(years >= last, 1, np.nan)
    lines = {f"p{each}": _expectancy(fit, each) * (1 if each == 50 else ahead) for each in PERCENTILES}
    lines["none"] = lines["p50"][years == last] * ahead
    lines["observed"] = np.append(fit.observed, np.full(len(years), np.nan))[: len(years)]
    labels = {f"p{each}": percentile_name(each) for each in PERCENTILES}
    labels |= {"none": "No improvement", "observed": "Observed"}
    columns = [Column("year", "Year", formats.WHOLE), *(Column(k, v, formats.TWO_PLACES) for k, v in labels.items())]
    data = {key: values[(years >= start) & (years <= end)] for key, values in {"year": years, **lines}.items()}
    series = (
        Series("p99", Mark.BAND, 0, ("p1", "p99")),
        Series("p90", Mark.BAND, 0, ("p10", "p90")),
        Series("p50", colour=0),
        Series("none", Mark.DASHED, 6),
        Series("observed", Mark.POINTS, 1),
    )
    return Chart(Table.of(name, title, columns, data), "Years", series)
