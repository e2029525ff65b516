"""What data does the scheme's own trend rest on, and how are its members spread over the segments?"""

from dataclasses import replace

import numpy as np

from models import formats
from models.analyses import Analysis
from models.analyses.trends.history import History, history
from models.analyses.trends.trend_notes import PAGE, segment_notes
from models.engine.trends.segments import LEVELS, SEGMENTS, segment_shares
from models.engine.trends.trend_counts import PEOPLE, NoTrend
from models.engine.valuation.liabilities import value
from models.result import Block, Chart, Column, Layout, Mark, Note, Result, Series, Shown, Table
from models.scheme.members import SEXES
from models.scheme.scheme import Scheme

TITLE = "Segments"
_YEAR = Column("year", "Year", formats.WHOLE)
_MIX = (
    Column("segment", "Segment"),
    Column("lives", "Lives", formats.COUNT),
    Column("share_of_lives", "Share of lives", formats.PERCENT),
    Column("liability", "Liability", formats.POUNDS, lives="lives"),
    Column("share_of_liability", "Share of liability", formats.PERCENT, lives="lives"),
)
_BY_YEAR = (
    _YEAR,
    Column("exposure", "Time at risk", formats.COUNT, "years"),
    Column("deaths", "Deaths", formats.COUNT),
    Column("decile", "Deaths with a decile", formats.PERCENT),
    Column("pension", "Deaths with a pension", formats.PERCENT),
)
_CREDIT = Note(
    "Segments go by deprivation and by pension in 2010 money, restated with the Retail Prices Index. They follow the"
    " PLSA and Club Vita's longevity model; the names, and the default bounds of Lower, are ours."
)


def trend_data(scheme: Scheme) -> Result:
    try:
        found = history(scheme)
    except NoTrend as lack:
        return Result(TITLE, (_mix(scheme),), notes=(Note(str(lack), True), *segment_notes(scheme), _CREDIT))
    return Result(TITLE, (_mix(scheme), *_by_year(found)), notes=(*found.notes, _CREDIT))


def _mix(scheme: Scheme) -> Table:
    members, basis = scheme.members, scheme.job.headline
    shares = segment_shares(scheme) * members.in_scheme(scheme.job.scheme.valuation_date)[:, None]
    values = np.nan_to_num(value(scheme, basis).member_values(len(members)))
    listed = [(sex, name) for sex, code in enumerate(SEXES) for name in SEGMENTS[code]]
    weights = np.array([shares[:, LEVELS.index(name)] * (members.sex == sex) for sex, name in listed])
    lives, liability = weights.sum(axis=1), weights @ values
    data = {
        "segment": [f"{PEOPLE[sex]}, {name}" for sex, name in listed],
        "lives": lives,
        "share_of_lives": lives / (lives.sum() or np.nan),
        "liability": liability,
        "share_of_liability": liability / (liability.sum() or np.nan),
    }
    note = f'All members at the valuation date, on "{basis.name}", without expenses.'
    table = Table.of("segment_mix", "The scheme's mix of segments", _MIX, data, note=note)
    return replace(table, behind=lambda: [(own * values)[own > 0] for own in weights])


def _by_year(found: History) -> list[Block]:
    sexes = [segment for segment in found.segments if segment.level is None]
    parts = [segment for segment in found.segments if segment.level is not None]
    blocks: list[Block] = []
    totals = {"year": found.years, **found.known}
    for key, title, unit in (("exposure", "Time at risk", "Years"), ("deaths", "Deaths", "Deaths")):
        totals[key] = np.sum([getattr(sex.counts, key).sum(axis=0) for sex in sexes], axis=0)
        drawn = parts if parts and len(parts[0].years) == len(found.years) else sexes
        columns = [_YEAR, *(Column(segment.key, segment.name, formats.COUNT) for segment in drawn)]
        data = {"year": found.years, **{each.key: getattr(each.counts, key).sum(axis=0) for each in drawn}}
        table = Table.of(f"trend_{key}", f"{title} by year, ages 60 to 95", columns, data)
        series = tuple(Series(segment.key, Mark.BARS) for segment in drawn)
        blocks.append(Chart(table, unit, series, Layout.STACKED, shown=Shown.SCREEN))
    return [*blocks, Table.of("trend_years", "Time at risk and deaths, ages 60 to 95", _BY_YEAR, totals)]


ANALYSIS = Analysis(trend_data, 952, PAGE, tab=TITLE, section="trends")
