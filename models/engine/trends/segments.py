"""Each member's segment, from a grid of pension in 2010 money against deprivation fifth."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Flags, Floats
from calc.caching import cached
from calc.dates import Birthdays, day_numbers, year_of
from calc.trends.segments import restated_twice, shares_of_segments
from models.engine.experience.restating import increase_factors
from models.engine.members.profile import Profile, profile
from models.scheme.members import Members
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import GRID_KEYS, Trends

# The columns of `segment_shares`, for both sexes. No woman is Middle.
LEVELS = ("Lower", "Middle", "Higher")
SEGMENTS = {"M": LEVELS, "F": ("Lower", "Higher")}
MONEY_OF = date(2010, 7, 1)
_OLDEST = 125


@dataclass(frozen=True, eq=False)
class Segmented:
    """By member position. `shares` has a column for each of LEVELS, and each row adds up to 1."""

    shares: Floats
    has_decile: Flags
    has_pension: Flags
    seems_restated: bool


def trend_settings(scheme: Scheme) -> Trends:
    return scheme.job.trends or Trends()


def segment_shares(scheme: Scheme) -> Floats:
    """By member and LEVELS: 0 or 1 where the segment is known, and otherwise the mix of similar lives."""
    return segmented(scheme).shares


def segmented(scheme: Scheme) -> Segmented:
    kept = {"small_under", "large_over", "increasing_share", "increases", "already_restated"}
    kept |= {*GRID_KEYS[0], *GRID_KEYS[1]}
    grid = Trends.read({key: value for key, value in trend_settings(scheme) if key in kept})
    return _segmented(scheme.members, profile(scheme), grid, scheme.job.scheme.valuation_date)


@cached(4)
def _segmented(members: Members, places: Profile, settings: Trends, valuation_date: date) -> Segmented:
    death, born = members.dates("date_of_death"), members.dates("date_of_birth")
    as_at = np.fmin(np.fmin(death, members.dates("exit_date")), np.datetime64(valuation_date))
    priced_at = np.full_like(as_at, valuation_date) if settings.already_restated else as_at
    factors = increase_factors(priced_at, MONEY_OF, settings)
    pension = members.numbers("pension") * factors
    grid = np.array([[list(map("LMH".index, getattr(settings, key).split())) for key in keys] for keys in GRID_KEYS])
    days, dead = day_numbers(as_at), death == as_at
    ages = np.clip(Birthdays.of(born).age_last_birthday(days), 0, _OLDEST)
    # The dead are matched with those who died in the same year: records are lost unevenly, and mostly after death.
    exits = (np.where(dead, year_of(days), as_at < np.datetime64(valuation_date)), dead * 1, 0 * days)
    limits = settings.small_under, settings.large_over
    shares = shares_of_segments(grid, limits, members.sex, pension, places.decile, ages, exits)
    paid = dead & (pension > 0)
    return Segmented(shares, places.matched, pension > 0, restated_twice(pension[paid], factors[paid]))
