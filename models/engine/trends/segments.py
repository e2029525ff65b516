"""Each member's segment, from a grid of pension in 2010 money against deprivation fifth."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Flags, Floats
from calc.caching import cached
from calc.dates import Birthdays, day_numbers, year_of
from calc.trends.reallocation import proportions
from models.engine.experience.restating import increase_factors
from models.engine.members.profile import Profile, profile
from models.scheme.members import Members
from models.scheme.scheme import Scheme
from models.scheme.sections.trends import GRID_KEYS, Trends

# The columns of `segment_shares`, for both sexes. No woman is Middle.
LEVELS = ("Lower", "Middle", "Higher")
SEGMENTS = {"M": LEVELS, "F": ("Lower", "Higher")}
MONEY_OF = date(2010, 7, 1)
_FEWEST_TO_JUDGE = 30
_MIDDLE_FIFTH, _MIDDLE_BAND, _OLDEST = 2, 1, 125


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
    has_pension, has_decile = pension > 0, places.matched
    band = np.where(has_pension, (pension >= settings.small_under) * 1 + (pension > settings.large_over), _MIDDLE_BAND)
    fifth = np.where(has_decile, (np.nan_to_num(places.decile).astype(np.int64) - 1) // 2, _MIDDLE_FIFTH)
    grid = np.array([[list(map("LMH".index, getattr(settings, key).split())) for key in keys] for keys in GRID_KEYS])
    segment = grid[members.sex, band, fifth]
    shares = np.eye(len(LEVELS))[segment]

    placed = has_decile | (not has_decile.any())
    days, dead = day_numbers(as_at), death == as_at
    ages = np.clip(Birthdays.of(born).age_last_birthday(days), 0, _OLDEST)
    # The dead are matched with those who died in the same year: records are lost unevenly, and mostly after death.
    fates = (np.where(dead, year_of(days), as_at < np.datetime64(valuation_date)), dead * 1, 0 * days)
    for wanted, alike in (
        (has_pension & ~placed, band),
        (~has_pension & placed, fifth),
        (~has_pension & ~placed, 0 * band),
    ):
        if wanted.any():
            pools = [(fate * 5 + alike) * 2 + members.sex for fate in fates]
            mix = proportions(segment, has_pension & placed, wanted, ages, pools, len(LEVELS))
            shares[wanted] = np.where(mix.any(axis=1, keepdims=True), mix, shares[wanted])
    shares.flags.writeable = False
    paid = dead & has_pension
    return Segmented(shares, has_decile, has_pension, _follows(np.log(pension[paid]), np.log(factors[paid])))


def _follows(restated: Floats, factors: Floats) -> bool:
    """Restated once, pensions are about level over the years of death. Restated twice, they follow the factors."""
    if len(factors) < _FEWEST_TO_JUDGE or np.ptp(factors) == 0:
        return False
    spread = factors - factors.mean()
    slope, error = spread @ restated / (spread @ spread), restated.std() / np.sqrt(spread @ spread)
    return bool(slope > max(0.5, 3 * error))
