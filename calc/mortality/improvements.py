"""Improvement models. Each gives the reduction factor RF(x, t), of which only ratios at one age matter."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Protocol

import numpy as np

from calc.arrays import NEAR_NIL, Floats, Ints, exp_near_nil
from calc.dates import calendar_time


class Improvement(Protocol):
    def factor(self, ages: Ints, times: Floats) -> Floats:
        """RF at whole ages and calendar times, which have the same shape. A model may also offer `Grid.onwards`."""
        ...


def bends_of(*improvements: Improvement) -> tuple[float, ...] | None:
    """Calendar times between whose anniversaries ln RF is a straight line in time. None if any model is curved.

    A model says so with `bends` of its own.
    """
    found = [getattr(each, "bends", None) for each in improvements]
    return None if None in found else tuple(time for bends in found for time in bends or ())


@dataclass(frozen=True)
class Flat:
    """The same yearly rate at every age. A rate of nil is no improvement."""

    rate: float = 0.0
    bends = ()

    def factor(self, ages: Ints, times: Floats) -> Floats:
        # Counted from 2000 so that the power stays within a float.
        return np.exp(np.log1p(-self.rate) * (times - 2000))


@dataclass(frozen=True)
class Series92:
    """The reduction factors published with the 92 series of tables."""

    def factor(self, ages: Ints, times: Floats) -> Floats:
        x = np.clip(ages, 60, 110)
        limit = 1 + 0.87 * (x - 110) / 50
        fall_in_20_years = (0.55 * (110 - x) + 0.29 * (x - 60)) / 50
        years = times - calendar_time(date(1992, 7, 1))
        return limit + (1 - limit) * np.exp(np.log(1 - fall_in_20_years) * years / 20)


@dataclass(frozen=True, eq=False)
class Grid:
    """`rates[age, year]` is r(x, y), with q(x, 1 January y) = q(x, 1 January y − 1) × (1 − r(x, y)).

    Nothing improves before its first year. Its last year and its end ages carry on.
    """

    first_age: int
    first_year: int
    rates: Floats
    bends = (0.0,)

    @property
    def ages(self) -> Ints:
        return self.first_age + np.arange(self.rates.shape[0])

    @property
    def years(self) -> Ints:
        return self.first_year + np.arange(self.rates.shape[1])

    def factor(self, ages: Ints, times: Floats) -> Floats:
        oldest, latest = (size - 1 for size in self.rates.shape)
        elapsed = np.maximum(times - (self.first_year - 1), 0)
        cell = np.clip(ages - self.first_age, 0, oldest) * (latest + 1) + np.minimum(elapsed.astype(np.int64), latest)
        intercepts, slopes = self._log_lines
        return np.exp(intercepts.take(cell) + slopes.take(cell) * elapsed)

    def onwards(self, ages: Ints, times: Floats, years: int) -> Floats:
        """`factor` at each life's age and time, and in each of so many more years (rows).

        Neighbours of one age in one calendar year pass through the same cells, which are looked up once for them all.
        """
        steps, elapsed = np.arange(years + 1)[:, None], times - (self.first_year - 1)
        if elapsed.min() < 0:
            return self.factor(*np.broadcast_arrays(ages + steps, times + steps))
        oldest, latest = (size - 1 for size in self.rates.shape)
        year = elapsed.astype(np.int64)
        is_new = np.ones(len(ages), dtype=bool)
        is_new[1:] = (ages[1:] != ages[:-1]) | (year[1:] != year[:-1])
        kind, age, first = is_new.cumsum() - 1, ages[is_new] - self.first_age + steps, year[is_new] + steps
        cell = np.minimum(np.maximum(age, 0), oldest) * (latest + 1) + np.minimum(first, latest)
        slopes, at_mid_year = self._log_lines[1].take(cell), self._at_mid_year.take(cell)
        if year.max() + years > latest:
            at_mid_year *= np.exp(slopes * np.maximum(first - latest, 0))
        logs = slopes.take(kind, axis=1, mode="clip")
        logs *= elapsed - year - 0.5
        factors = exp_near_nil(logs) if np.abs(slopes).max() <= 2 * NEAR_NIL else np.exp(logs)
        factors *= at_mid_year.take(kind, axis=1, out=logs, mode="clip")
        return factors

    def floored(self, floor: float, from_year: int) -> "Grid":
        rates = np.pad(self.rates, ((0, 0), (0, max(0, from_year - int(self.years[-1])))), mode="edge")
        applies = self.first_year + np.arange(rates.shape[1]) >= from_year
        return Grid(self.first_age, self.first_year, np.where(applies, np.maximum(rates, floor), rates))

    @cached_property
    def _log_lines(self) -> tuple[Floats, Floats]:
        """Within each year, ln RF is a straight line in the time elapsed since the grid began."""
        slopes = np.ascontiguousarray(np.log1p(-self.rates))
        return slopes.cumsum(axis=1) - slopes * np.arange(1.0, slopes.shape[1] + 1), slopes

    @cached_property
    def _at_mid_year(self) -> Floats:
        slopes = self._log_lines[1]
        return np.exp(slopes.cumsum(axis=1) - slopes / 2)


def yearly_rates(improvement: Improvement, ages: Ints, years: Ints) -> Floats:
    """r(x, y) of any model, by age and year."""
    x, t = np.meshgrid(ages, years.astype(float), indexing="ij")
    return 1 - improvement.factor(x, t) / improvement.factor(x, t - 1)


def level_rates(rates: Floats, period: int) -> Floats:
    """For each `period` of years in `rates`, which are by age and year: the one rate that gives the same fall."""
    return 0 - np.expm1(np.log1p(-rates).mean(axis=0).reshape(-1, period).mean(axis=1))


def settled_rate(grid: Grid) -> float | None:
    """The median rate at ages 40 to 80, below any taper, in the last year. None unless the last five years agree."""
    rates = grid.rates[(grid.ages >= 40) & (grid.ages <= 80), -5:]
    if not len(rates) or rates.shape[1] < 5:
        return None
    medians = np.median(rates, axis=0)
    return float(medians[-1]) if np.ptp(medians) < 0.0002 else None
