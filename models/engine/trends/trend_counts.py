"""Deaths and exposure by segment, age and whole usable year."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.caching import Remembers, cached
from calc.dates import year_of
from calc.trends.measures import AGES, Counts, by_sex_age_and_year
from calc.trends.segments import first_year_known
from models.engine.experience.study import spells_in
from models.engine.experience.usable_dates import usable_dates
from models.engine.trends.segments import LEVELS, Segmented, segmented, trend_settings
from models.errors import InputError
from models.scheme.members import PENSIONER, Members
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import CALIBRATED

PEOPLE = ("Men", "Women")


class NoTrend(InputError):
    """Says what the scheme's data lack."""


class NoWholeYear(NoTrend):
    def __init__(self, recorded: tuple[date, date]) -> None:
        super().__init__("There is no whole calendar year to study: add records, or set the first and last year.")
        self.recorded = recorded


@dataclass(frozen=True)
class TrendYears:
    """From `first` to `last` are studied. Deaths seem fully `recorded` in the years from `earliest` to `latest`."""

    first: int
    last: int
    earliest: int
    latest: int
    recorded: tuple[date, date]


@dataclass(frozen=True, eq=False)
class Segment(Remembers):
    """A segment or, with no `level`, a whole sex. Its `years` may start later than the scheme's."""

    key: str
    sex: int
    level: int | None
    years: Ints
    counts: Counts

    @property
    def name(self) -> str:
        return CALIBRATED[self.key]

    def around(self, year: int, window: int) -> Counts | None:
        fits = len(self.years) and self.years[0] <= year - window // 2 and year + window // 2 <= self.years[-1]
        return self.counts.pooled(year - int(self.years[0]), window) if fits else None


@dataclass(frozen=True, eq=False)
class TrendCounts:
    """Only segments with some exposure are listed, and those within a sex start in the year `segments_from`.

    `known` is the share of each year's deaths with each factor, and `known_from` the year from which most have it.
    """

    years: Ints
    segments: tuple[Segment, ...]
    known: Mapping[str, Floats]
    known_from: Mapping[str, int]
    segments_from: int


def trend_counts(scheme: Scheme, years: TrendYears) -> TrendCounts:
    first, last = years.first, years.last
    found = _counts(scheme.members, segmented(scheme), first, last, trend_settings(scheme).segments_from)
    if not found.segments:
        raise NoTrend(f"No pensioner or dependant was aged 60 to 95 in {first} to {last}, so there is no trend.")
    return found


def trend_years(scheme: Scheme) -> TrendYears:
    members, today, settings = scheme.members, scheme.job.scheme.valuation_date, trend_settings(scheme)
    if not (members.status >= PENSIONER).any():
        raise NoTrend("A trend is measured on pensioners and dependants, and this scheme has none.")
    if (usable := usable_dates(members, today)) is None:
        raise NoTrend("No pensioner or dependant has died. A trend needs several years of records of those who have.")
    day = timedelta(days=1)
    earliest, latest = (usable.earliest - day).year + 1, (min(usable.latest, today) + day).year - 1
    first, last = settings.first_year or earliest, min(settings.last_year or latest, (today + day).year - 1)
    recorded = usable.earliest, min(usable.latest, today)
    if last < first:
        raise NoWholeYear(recorded)
    return TrendYears(first, last, earliest, latest, recorded)


@cached(4)
def _counts(members: Members, found: Segmented, first: int, last: int, segments_from: int | None) -> TrendCounts:
    positions, spells = spells_in(members, date(first, 1, 1), date(last, 12, 31))
    years, sex, shares = np.arange(first, last + 1), members.sex[positions], found.shares[positions]
    age_at_death = spells.birthdays.age_last_birthday(spells.leave)
    died = spells.died & (age_at_death >= AGES[0]) & (age_at_death <= AGES[-1])

    def deaths_by_year(weights: Floats | Flags) -> Floats:
        return np.bincount(year_of(spells.leave[died]) - first, weights[died], len(years)).astype(float)

    deaths = deaths_by_year(died)
    factors = {"decile": found.has_decile[positions], "pension": found.has_pension[positions]}
    known = {name: deaths_by_year(has) / np.where(deaths > 0, deaths, np.nan) for name, has in factors.items()}
    starts = {name: first_year_known(years, deaths, known[name]) for name, has in factors.items() if has.any()}
    start = max(first, segments_from or max(starts.values(), default=first))

    certain = deaths_by_year(factors["pension"] & (factors["decile"] | (not found.has_decile.any())))
    by_level = np.array([by_sex_age_and_year(spells, share, sex, years) for share in shares.T])
    segments = []
    for key in CALIBRATED:
        people, _, name = key.title().partition("_")
        own, level = PEOPLE.index(people), LEVELS.index(name) if name else None
        if level is None:
            kept, sums, reallocated = years >= first, by_level.sum(axis=0), np.zeros(len(years))
        else:
            kept, sums, share = years >= start, by_level[level], shares[:, level] * (sex == own)
            reallocated = deaths_by_year(share * (1 - share)) * deaths / np.maximum(certain, 1)
        counts = Counts(sums[0, own][:, kept], sums[1, own][:, kept], reallocated[kept])
        if counts.exposure.any():
            segments.append(Segment(key, own, level, years[kept], counts))
    return TrendCounts(years, tuple(segments), known, starts, start)
