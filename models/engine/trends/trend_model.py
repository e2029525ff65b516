"""The improvement model, calibrated to one segment of the scheme."""

from dataclasses import dataclass, replace

import numpy as np

from calc.caching import cached
from calc.mortality.apci.fitting import NoFit, Smoothing, fit_apci
from calc.mortality.apci.projection import project
from calc.mortality.apci.surface import Surface
from calc.mortality.improvements import Grid, yearly_rates
from calc.trends.measures import AGES
from models.engine.trends.segments import trend_settings
from models.engine.trends.trend_counts import NoTrend, Segment, history
from models.engine.trends.trend_population import population_model
from models.formats import plain_number, plain_percent
from models.scheme.library import ImportedGrid
from models.scheme.mortality.apci_fits import year_weights
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import CALIBRATED

FEWEST_YEARS, FEWEST_DEATHS = 8, 1000
_HELD_FROM, _TAPER = 110, (90, 120)


@dataclass(frozen=True, eq=False)
class Calibration:
    """`deaths` are those that the fit gave weight to."""

    segment: Segment
    surface: Surface
    deaths: float
    table: ImportedGrid


def calibration(scheme: Scheme) -> Calibration:
    settings = trend_settings(scheme)
    segment = next((found for found in history(scheme).segments if found.key == settings.calibrate_to), None)
    if segment is None:
        raise NoTrend(f'"{CALIBRATED[settings.calibrate_to]}" has no lives in the years studied. Choose another.')
    return _calibration(segment, settings.smoothing, settings.long_term_rate)


@cached(8)
def _calibration(segment: Segment, smoothing: float, long_term_rate: float) -> Calibration:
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
    name = f"Own {segment.key.replace('_', ' ')} {last}"
    source = (
        f"Calibrated to the scheme ({segment.name}), {fit.surface.years[0]} to {last}, with smoothing"
        f" {plain_number(smoothing)} and a long-term rate of {plain_percent(long_term_rate)}"
    )
    table = ImportedGrid(name, source, Grid(own.first_age, own.first_year - len(earlier), rates))
    return Calibration(segment, fit.surface, counted, table)
