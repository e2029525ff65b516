"""Are the scheme's members improving like everyone else?"""

from typing import Any

import numpy as np

from calc.caching import cached
from calc.progress import checkpoint
from calc.trends import measures
from calc.trends.measures import AGES, Estimate
from models import formats
from models.analyses import Analysis
from models.analyses.trends.history import History, history
from models.analyses.trends.trend_notes import PAGE, POPULATION, POPULATION_NOTE, or_reason
from models.engine.expectancy.population import population_expectancy
from models.engine.trends.segments import LEVELS, trend_settings
from models.engine.trends.trend_counts import PEOPLE, Segment
from models.engine.trends.trend_population import population_q, standard_population
from models.result import Block, Chart, Column, Mark, Note, Result, Series, Shown, Table
from models.scheme.members import SEXES
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import read_periods

TITLE = "Own trend"
_THIN_DEATHS = 100
# An interval that reaches this far either side spans most of the trends that populations have shown.
_WIDE = 0.01
_YEAR = Column("year", "Year", formats.WHOLE)
_SEGMENT = Column("segment", "Segment")
_EXPECTANCIES = (
    _SEGMENT,
    Column("window", "Window", formats.WHOLE, "years"),
    _YEAR,
    Column("deaths", "Deaths", formats.COUNT),
    Column("e65", "At 65", formats.TWO_PLACES, "years"),
    Column("low", "95% from", formats.TWO_PLACES),
    Column("high", "95% to", formats.TWO_PLACES),
    Column("population", POPULATION, formats.TWO_PLACES),
)
_IMPROVEMENTS = (
    _SEGMENT,
    Column("period", "Period"),
    Column("window", "Window", formats.WHOLE, "years", shown=Shown.JSON),
    Column("ages", "Ages"),
    Column("q_start", "Standardised q at the start", formats.PROBABILITY, shown=Shown.JSON),
    Column("q_end", "Standardised q at the end", formats.PROBABILITY, shown=Shown.JSON),
    Column("improvement", "A year", formats.PERCENT),
    Column("low", "95% from", formats.PERCENT),
    Column("high", "95% to", formats.PERCENT),
    Column("population", "Population", formats.PERCENT),
    Column("finding", "Finding"),
)


def _trend(scheme: Scheme) -> Result:
    found, settings = history(scheme), trend_settings(scheme)
    window, first, last = int(settings.window), int(found.years[0]), int(found.years[-1])
    chosen = read_periods(settings.periods)
    notes = [
        Note(f"{start}-{end} is left out: it isn't within the years studied, {first} to {last}.", True)
        for start, end in chosen
        if start < first or end > last
    ]
    rows = [
        row
        for segment in found.segments
        for period in chosen or _usual_periods(segment, window)
        if (row := _improvement(segment, *period, window))
    ]
    levels = _expectancies(*found.segments)
    blocks: list[Block] = _charts(found, levels, window if len(found.years) > window else 1)
    if rows:
        note = f"Standardised on {POPULATION} in 2010."
        if pooled := sorted({row["period"] for row in rows if row["window"] > 1}):
            note += f" Three years are pooled around each end of {', '.join(pooled)}."
        blocks.insert(0, Table.of("trend_improvements", "Yearly fall in mortality", _IMPROVEMENTS, rows, note=note))
    if levels.frame["e65"].notna().any():
        blocks.append(levels)
    if blocks:
        notes.append(POPULATION_NOTE)
    if (levels.frame["deaths"][levels.frame["window"] == window] < _THIN_DEATHS).any():
        text = f"Some points rest on under {_THIN_DEATHS} deaths, so are rough"
        notes.append(Note(f"{text}. Those with under {measures.FEWEST_DEATHS} are left blank."))
    return Result(TITLE, tuple(blocks), notes=(_verdict(found, rows), *notes, *found.notes))


def _usual_periods(segment: Segment, window: int) -> list[tuple[int, int]]:
    """All its years, and each half if they are long."""
    margin = window // 2 if len(segment.years) >= 2 * window else 0
    start, end = int(segment.years[0]) + margin, int(segment.years[-1]) - margin
    middle = (start + end) // 2
    return [(start, end), (start, middle), (middle, end)] if end - start >= 10 else [(start, end)] * (end > start)


def _improvement(segment: Segment, start: int, end: int, window: int) -> dict[str, Any] | None:
    # Windows that overlapped would share deaths, and the interval would be wrong.
    if end - start < window or not (segment.around(start, window) and segment.around(end, window)):
        window = 1
    before, after = segment.around(start, window), segment.around(end, window)
    if before is None or after is None:
        return None
    row = {"segment": segment.name, "period": f"{start}-{end}", "window": window}
    if (weights := measures.shared_weights(standard_population(segment.sex), before, after)) is None:
        return row | {"ages": "", "finding": "Too few data"}
    ends = measures.standardised_q(before, weights), measures.standardised_q(after, weights)
    rate = measures.annual_improvement(*ends, end - start)
    national = [Estimate(population_q(segment.sex, year, window, weights)) for year in (start, end)]
    population = measures.annual_improvement(national[0], national[1], end - start).value
    finding = "Improving" if rate.low > 0 else "Worsening" if rate.high < 0 else "No clear trend"
    finding += ", above population" if rate.low > population else ", below population" * (rate.high < population)
    return row | {
        "ages": f"{AGES[weights > 0][0]}-{AGES[weights > 0][-1]}",
        "q_start": ends[0].value,
        "q_end": ends[1].value,
        "improvement": rate.value,
        "low": rate.low,
        "high": rate.high,
        "population": population,
        "finding": finding,
    }


def _verdict(found: History, rows: list[dict[str, Any]]) -> Note:
    if len(found.years) < 2:
        return Note(f"Only {found.years[0]} is studied. A trend needs two whole years at least, and usually ten.", True)
    if not (measured := [row for row in rows if "improvement" in row]):
        text = f"No trend can be measured: each end of a period needs {measures.FEWEST_DEATHS} deaths at ages 65 to 95"
        return Note(f"{text}, and lives at most of those ages. Rely on the population's trend.", True)
    if not (clear := sum(row["low"] > 0 or row["high"] < 0 for row in measured)):
        text = "These data show no trend: every interval includes nil."
        return Note(f"{text} Most schemes are too small to show one. Rely on the population's trend.", True)
    text = f"The trend differs significantly from nil in {clear} of {formats.counted(len(measured), 'measurement')}."
    if compared := [row for row in measured if np.isfinite(row["population"])]:
        apart = sum(not row["low"] <= row["population"] <= row["high"] for row in compared)
        text += f" It differs from the population's in {apart or 'none'} of the {len(compared)} that can be compared."
    text += " About one in twenty would do so by chance, and the measurements share deaths."
    if (reach := min(row["high"] - row["improvement"] for row in measured)) < _WIDE:
        return Note(text)
    lead = f"These data are too few to show a trend reliably: the narrowest interval is ±{reach:.1%} a year."
    return Note(f"{lead} {text}", True)


@cached(4)
def _expectancies(*segments: Segment) -> Table:
    rows = []
    for done, segment in enumerate(segments):
        checkpoint(done / len(segments))
        national = dict(zip(*population_expectancy(SEXES[segment.sex], 65), strict=True))
        for window, year in ((window, int(year)) for window in (1, 3) for year in segment.years):
            if counts := segment.around(year, window):
                found = measures.expectancy_at_65(counts)
                values = segment.name, window, year, counts.deaths.sum(), found.value, found.low, found.high
                keys = (column.key for column in _EXPECTANCIES)
                rows.append(dict(zip(keys, (*values, national.get(year, np.nan)), strict=True)))
    return Table.of("trend_expectancies", "Period life expectancy", _EXPECTANCIES, rows, shown=Shown.TO_ACTUARY)


def _charts(found: History, levels: Table, window: int) -> list[Block]:
    frame = levels.frame[levels.frame["window"] == window].set_index("year")
    charts: list[Block] = []
    for whole, sex in ((whole, sex) for whole in (True, False) for sex in range(len(PEOPLE))):
        columns, series, data = [_YEAR], [], {}
        for segment in found.segments:
            own = frame[frame["segment"] == segment.name]
            if segment.sex != sex or (segment.level is None) != whole or own["e65"].isna().all():
                continue
            label, key = "Scheme" if segment.level is None else LEVELS[segment.level], segment.key
            for suffix, words, source in (("", "", "e65"), ("_low", ", from", "low"), ("_high", ", to", "high")):
                columns.append(Column(key + suffix, label + words, formats.ONE_PLACE))
                data[key + suffix] = own[source].to_numpy()
            data |= {"year": own.index.to_numpy(), "population": own["population"].to_numpy()}
            series.append(Series(key, Mark.LINE_AND_POINTS, segment.level or 0, (f"{key}_low", f"{key}_high")))
        if not series:
            continue
        if np.isfinite(data["population"]).any():
            columns.append(Column("population", POPULATION, formats.ONE_PLACE))
            series.append(Series("population", Mark.DASHED, 6))
        name = f"trend_e65_{PEOPLE[sex].lower()}{'' if whole else '_segments'}"
        title = f"{PEOPLE[sex]}{'' if whole else ' by segment'}: life expectancy at 65, {window}-year windows"
        table = Table.of(name, title, columns, data, note="Period life expectancy, with 95% intervals.")
        charts.append(Chart(table, "Years", tuple(series), shown=Shown.TO_READERS if whole else Shown.SCREEN))
    return charts


trend = or_reason(TITLE, _trend)
ANALYSIS = Analysis(trend, 950, PAGE, rests_on_bases=False, tab=TITLE, section="trends")
