"""The scheme's deaths by year and segment, with what must be said about them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calc.arrays import Floats, Ints
from models.analyses.study.study_notes import restating_notes
from models.analyses.trends.trend_notes import segment_notes
from models.engine.trends.segments import MONEY_OF, segmented, trend_settings
from models.engine.trends.trend_counts import (
    NoTrend,
    NoWholeYear,
    Segment,
    TrendCounts,
    TrendYears,
    trend_counts,
    trend_years,
)
from models.formats import long_date
from models.result import Note
from models.scheme.scheme import Scheme


@dataclass(frozen=True, eq=False)
class History:
    """Only segments with some exposure are listed. `known` is the share of each year's deaths with each factor."""

    years: Ints
    segments: tuple[Segment, ...]
    known: dict[str, Floats]
    notes: tuple[Note, ...]


def history(scheme: Scheme) -> History:
    try:
        years = trend_years(scheme)
    except NoWholeYear as lack:
        raise NoTrend(f"{_recorded(*lack.recorded)} {lack}") from None
    found = trend_counts(scheme, years)
    notes = (*_on_years(years), *_on_factors(found, years), *segment_notes(scheme), *_on_restating(scheme, years))
    return History(found.years, found.segments, dict(found.known), notes)


def _recorded(start: date, end: date) -> str:
    return f"Deaths seem fully recorded from {long_date(start)} to {long_date(end)}."


def _on_years(years: TrendYears) -> Iterator[Note]:
    studied = f"Pensioners and dependants aged 60 to 95 are studied in {years.first} to {years.last}."
    yield Note(f"{_recorded(*years.recorded)} {studied}")
    if years.first < years.earliest:
        yield Note(f"Deaths before {years.earliest} seem to be missing, which understates improvement.", True)
    if years.last > years.latest:
        yield Note(f"Deaths after {years.latest} seem not all reported, which overstates improvement.", True)


def _on_factors(found: TrendCounts, years: TrendYears) -> Iterator[Note]:
    for name, year in found.known_from.items():
        if year > years.last:
            yield Note(f"Too few recent deaths have a known {name} to study segments.", True)
        elif year > years.first:
            yield Note(f"Most deaths have a known {name} only from {year}.", year > found.segments_from)
    if years.first < found.segments_from <= years.last:
        yield Note(f"Segments are studied from {found.segments_from}.")


def _on_restating(scheme: Scheme, years: TrendYears) -> Iterator[Note]:
    since = min(date(years.first, 1, 1), MONEY_OF)
    yield from restating_notes(since, scheme.job.scheme.valuation_date, trend_settings(scheme))[1:]
    if segmented(scheme).seems_restated:
        text = "Pensions of the dead have not grown with the year of death, so may be in today's money already. If so,"
        remedy = 'tick "Ceased pensions already revalued" under Segments.'
        yield Note(f"{text} trends by segment are wrong: {remedy}", True)
