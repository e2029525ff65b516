"""The improvement model, calibrated to one segment of the scheme."""

from dataclasses import dataclass, replace

import numpy as np

from calc.caching import cached
from calc.mortality.apci.fitting import NoFit, Smoothing, fit_apci
from calc.mortality.apci.projection import project
from calc.mortality.apci.surface import Surface
from calc.mortality.improvements import Grid, yearly_rates
from calc.trends.measures import AGES
from models.engine.trends.trend_counts import NoTrend, Segment
from models.engine.trends.trend_population import population_model
from models.scheme.mortality.apci_fits import year_weights

FEWEST_YEARS, FEWEST_DEATHS = 8, 1000
_HELD_FROM, _TAPER = 110, (90, 120)


@dataclass(frozen=True, eq=False)
class SegmentFit:
    """`deaths` are those that the fit gave weight to. `grid` has the improvements, past and projected."""

    surface: Surface
    deaths: float
    grid: Grid


@cached(8)
def fit_segment(segment: Segment, smoothing: float, long_term_rate: float) -> SegmentFit:
    last = int(segment.years[-1])
    weights = np.array(year_weights(last)[-len(segment.years) :])
    deaths, exposure = (part[:, -len(weights) :] for part in (segment.counts.deaths, segment.counts.exposure))
    years, counted = int(((weights > 0) & deaths.any(axis=0)).sum()), float(deaths.sum(axis=0) @ weights)
    remedy = "Choose a wider segment, or use the population's model."
    if years < FEWEST_YEARS or counted < FEWEST_DEATHS:
        raise NoTrend(
            f"The model needs {FEWEST_YEARS} years with deaths and {FEWEST_DEATHS:,} deaths at ages 60 to 95, leaving"
            f' out 2020 and 2021. "{segment.name}" has {years} and {counted:,.0f}. {remedy}'
        )
    # Three cohorts must be held to fix the rest, so a short history holds its two oldest.
    held = int(AGES[0]), min(_HELD_FROM, int(AGES[-1]) + len(weights) - 2)
    try:
        fit = fit_apci(deaths, exposure, held[0], last, Smoothing(smoothing), weights, held_ages=held, adjust=False)
    except NoFit:
        raise NoTrend(f'The deaths of "{segment.name}" are too thinly spread to settle the model. {remedy}') from None
    population = population_model(segment.sex)
    own = project(fit.surface, replace(population.outlook, long_term_rate=long_term_rate, taper=_TAPER)).grid
    if not np.abs(own.rates).max() < 0.2:
        raise NoTrend(f'The fit to "{segment.name}" has yearly changes of over 20%, which is noise. {remedy}')
    # A base table may be older than the scheme's records, and must still be brought up to date.
    earlier = np.arange(min(population.projection.grid.first_year, own.first_year), own.first_year)
    rates = np.hstack([yearly_rates(population, own.ages, earlier), own.rates])
    return SegmentFit(fit.surface, counted, Grid(own.first_age, own.first_year - len(earlier), rates))
