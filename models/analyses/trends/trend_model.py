"""What does the improvement model say when it is fitted to the scheme's own deaths?"""

from dataclasses import dataclass

import numpy as np

from calc.mortality.apci.surface import Surface
from calc.mortality.improvements import yearly_rates
from calc.trends.measures import period_improvements
from models import formats
from models.analyses import Analysis
from models.analyses.trends.history import history
from models.analyses.trends.trend_notes import PAGE, POPULATION, or_reason
from models.engine.trends.segments import trend_settings
from models.engine.trends.trend_counts import NoTrend, Segment
from models.engine.trends.trend_model import fit_segment
from models.engine.trends.trend_population import population_model
from models.formats import plain_number, plain_percent
from models.result import Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.library import ImportedGrid
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import CALIBRATED

TITLE = "Calibrated model"
_AMPLE_DEATHS_A_YEAR, _AMPLE_YEARS = 1000, 15
_AGES_SHOWN, _YEARS_AHEAD = np.array([65, 75, 85]), 30
_YEAR = Column("year", "Year", formats.WHOLE)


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
    fit, last = fit_segment(segment, settings.smoothing, settings.long_term_rate), int(segment.years[-1])
    source = (
        f"Calibrated to the scheme ({segment.name}), {fit.surface.years[0]} to {last}, with smoothing"
        f" {plain_number(settings.smoothing)} and a long-term rate of {plain_percent(settings.long_term_rate)}"
    )
    table = ImportedGrid(f"Own {segment.key.replace('_', ' ')} {last}", source, fit.grid)
    return Calibration(segment, fit.surface, fit.deaths, table)


def _trend_model(scheme: Scheme) -> Result:
    found = calibration(scheme)
    name, years, national = found.segment.name, found.surface.years, population_model(found.segment.sex).fit.surface
    columns = (_YEAR, Column("segment", name, formats.RATE), Column("population", POPULATION, formats.RATE))
    data = {
        "year": years[1:],
        "segment": period_improvements(found.surface, years[1:]),
        "population": period_improvements(national, years[1:]),
    }
    note = "The yearly improvement apart from cohort effects, averaged over ages 60 to 95."
    period = Table.of("trend_period_component", "Period component", columns, data, note=note)

    ahead = np.arange(years[1], years[-1] + _YEARS_AHEAD + 1)
    by_age = [Column(f"age_{age}", f"Age {age}", formats.RATE) for age in _AGES_SHOWN]
    rates = dict(zip((age.key for age in by_age), yearly_rates(found.table.grid, _AGES_SHOWN, ahead), strict=True))
    title = f"{name}: fitted and projected improvements"
    projected = Table.of("trend_projection", title, (_YEAR, *by_age), {"year": ahead, **rates})

    notes = [
        Note(f"{found.table.source}, on {found.deaths:,.0f} deaths. 2020 and 2021 have no weight."),
        Note(f"As a table, it has the population's improvements up to {years[0]}, and age 60's at younger ages."),
        *(note for note in history(scheme).notes if note.warning),
    ]
    if found.deaths < _AMPLE_DEATHS_A_YEAR * len(years) or len(years) < _AMPLE_YEARS:
        text = f"These data are thin: {found.deaths / len(years):,.0f} deaths a year for {len(years)} years, where"
        text += f" {_AMPLE_DEATHS_A_YEAR:,} for {_AMPLE_YEARS} would be ample. Much of the fit may be chance."
        notes.insert(0, Note(f"{text} Check the intervals of the scheme's own trend before using it.", True))
    blocks = (
        Chart(
            period,
            "Improvement a year",
            (Series("segment"), Series("population", Mark.DASHED, 6)),
            shown=Shown.EVERYWHERE,
        ),
        Chart(projected, "Improvement a year", tuple(Series(age.key) for age in by_age), shown=Shown.EVERYWHERE),
    )
    return Result(TITLE, blocks, notes=tuple(notes))


trend_model = or_reason(TITLE, _trend_model)
ANALYSIS = Analysis(trend_model, 954, PAGE, rests_on_bases=False, tab=TITLE, section="trends")
