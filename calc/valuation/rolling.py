"""A valuation's payments, seen from a later date and on other rates."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.timing import Timing

# The change in the force of growth from which the payments' waits are measured.
NUDGE = 0.01
_DUST = 1e-9


def months_after(start: date, months: int) -> date:
    """From the end of a month, it is the end of a later one."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    last, is_month_end = monthrange(year, month + 1)[1], start.day == monthrange(start.year, start.month)[1]
    return date(year, month + 1, last if is_month_end else min(start.day, last))


def years_between(start: date, day: date) -> float:
    """By calendar months and the share of one."""
    months = (day.year - start.year) * 12 + day.month - start.month
    months -= months_after(start, months) > day
    last, following = months_after(start, months), months_after(start, months + 1)
    return (months + (day - last) / (following - last)) / 12


def share_to_come(timing: Timing, years: int, time: float) -> Floats:
    """By year and period. As at a valuation, a payment in advance on the day is to come, and one in arrears not."""
    due = timing.times_over(years)
    if 0 < timing.position < 1:
        return np.clip((due - time) * timing.per_year + 1 - timing.position, 0, 1)
    return (due > time + (_DUST if timing.position else -_DUST)).astype(float)


def forces_at(index: Index, times: Floats) -> Floats:
    """The force of growth in the year that ends at or next after each time."""
    return np.log1p(index.rates).take(np.ceil(times - _DUST).astype(np.int64) - 1, mode="clip")


def falls_in(times: Floats, start: float, end: float = np.inf) -> Floats:
    return ((times > start + _DUST) & (times <= end + _DUST)).astype(float)


@dataclass(frozen=True, eq=False)
class Waits:
    """For each year's payments: the mean and spread of the years that they grew before starting, and the mean of those
    spent as a leaver."""

    mean: Floats
    spread: Floats
    as_leaver: Floats

    @classmethod
    def of(cls, paid: Floats, faster: Floats, slower: Floats, leavers_faster: Floats) -> "Waits":
        """From the payments with a NUDGE to growth, which gives the waits' cumulant generating function."""
        is_paid = paid > 1e-12 * paid.max(initial=0)

        def log_ratio(other: Floats) -> Floats:
            return np.log(np.divide(other, paid, out=np.ones(len(paid)), where=is_paid & (other > 0)))

        up, down = log_ratio(faster), log_ratio(slower)
        spread = np.sqrt(np.maximum(up + down, 0)) / NUDGE
        return cls((up - down) / 2 / NUDGE, spread, log_ratio(leavers_faster) / NUDGE)

    def factors(self, growth: Floats, leavers: Floats, increases: Floats) -> Floats:
        """What each year's payments are multiplied by, given the change in the logarithm of each index, by year."""
        years = np.arange(len(self.mean), dtype=float)
        starts = np.maximum(self.mean + np.array([[-1.0], [1.0]]) * self.spread, 0)
        left = starts * (1 - np.minimum(self.as_leaver / np.maximum(self.mean, _DUST), 1))

        def at(logs: Floats, times: Floats) -> Floats:
            return np.asarray(np.interp(times, np.arange(len(logs)), logs))

        waiting = at(growth, left) + at(leavers, starts) - at(leavers, left)
        return np.asarray(
            np.exp(waiting + at(increases, years) - at(increases, np.minimum(starts, years))).mean(axis=0)
        )
