"""Expected payments for an amount of 1, by projection year (rows) and model point (columns)."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from calc.arrays import Floats, Ints
from calc.valuation.timing import Timing

MID_YEAR = 6  # the month in which sums due on death are paid


@dataclass(frozen=True)
class Stream:
    """A yearly rate of payment that runs in a line from `opening` to `closing`.

    Years that are paid only in part are held apart in `edges`: each point's year, and its payments by period.
    """

    opening: Floats
    closing: Floats
    timing: Timing
    edges: tuple[tuple[Ints, Floats], ...] = ()

    @property
    def years(self) -> int:
        return len(self.opening)

    def between(self, start: Ints, stop: Ints) -> "Stream":
        """Only from `start` to `stop` months. A period that is cut is paid in proportion."""
        years, timing = len(self.opening), self.timing
        if not start.any() and stop.min() >= 12 * years:
            return self
        stop = np.maximum(start, stop)
        first, last = np.minimum(start // 12, years - 1), np.minimum(stop // 12, years - 1)
        through, column = timing.times[:, None], np.arange(len(start))

        def edge(year: Ints) -> Floats:
            rate = self.opening[year, column] * (1 - through) + self.closing[year, column] * through
            return rate * timing.share_between(start - 12 * year, stop - 12 * year) / timing.per_year

        row = np.arange(years)[:, None]
        if stop.min() >= 12 * years:
            opening, closing, early = self.opening.copy(), self.closing.copy(), slice(first.max() + 1)
            in_full = row[early] > first
            opening[early] *= in_full
            closing[early] *= in_full
            return Stream(opening, closing, timing, ((first, edge(first)),))
        in_full = (row > first) & (row < last)
        edges = ((first, edge(first)), (last, edge(last) * (last > first)))
        return Stream(self.opening * in_full, self.closing * in_full, timing, edges)

    def at(self, months: Ints) -> Floats:
        """The rate at each point's own time."""
        year, column = np.minimum(months // 12, len(self.opening) - 1), np.arange(len(months))
        through = np.minimum(months / 12 - year, 1)
        return self.opening[year, column] * (1 - through) + self.closing[year, column] * through

    def payments(self, amounts: Floats) -> Floats:
        """By year and period."""
        through = self.timing.times
        rates = (self.opening @ amounts)[:, None] * (1 - through) + (self.closing @ amounts)[:, None] * through
        total = rates / self.timing.per_year
        for year, paid in self.edges:
            first, last = year.min(), year.max()
            total[first : last + 1] += ((np.arange(first, last + 1)[:, None] == year) * amounts) @ paid.T
        return total

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and period."""
        through = self.timing.times
        whole = (discounts @ (1 - through) @ self.opening + discounts @ through @ self.closing) / self.timing.per_year
        return whole + sum((paid * discounts[year].T).sum(axis=0) for year, paid in self.edges)


@dataclass(frozen=True)
class Annuities:
    """Pensions from the start of `first_year`, at a rate of each year's `increases` times the chance of being paid.

    That chance is the sum of what is `held`: chances by year and point, each with a multiple by point.
    """

    first_year: int
    increases: Floats
    held: tuple[tuple[Floats, Floats], ...]
    timing: Timing

    @property
    def years(self) -> int:
        return self.first_year + len(self.increases)

    def payments(self, amounts: Floats) -> Floats:
        """By year and period."""
        through, paid = self.timing.times, np.zeros((self.years, self.timing.per_year))
        chance = reduce(np.add, (chances @ (multiple * amounts) for chances, multiple in self.held))[:, None]
        paid[self.first_year :] = (chance[:-1] * (1 - through) + chance[1:] * through) * self._instalments[:, None]
        return paid

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and period."""
        through, later = self.timing.times, discounts[self.first_year :] * self._instalments[:, None]
        weights = np.append(later @ (1 - through), 0) + np.append(0, later @ through)
        return reduce(np.add, (weights @ chances * multiple for chances, multiple in self.held))

    @property
    def _instalments(self) -> Floats:
        return self.increases / self.timing.per_year


@dataclass(frozen=True)
class Lumps:
    """Sums paid in each year, at the start of each point's own `month` of it."""

    sums: Floats
    month: Ints

    @property
    def years(self) -> int:
        return len(self.sums)

    @classmethod
    def once(cls, sums: Floats, months: Ints, years: int) -> "Lumps":
        return cls(sums * (np.arange(years)[:, None] == months // 12), months % 12)

    @classmethod
    def on_death(cls, sums: Floats) -> "Lumps":
        return cls(sums, np.full(sums.shape[1], MID_YEAR))

    def payments(self, amounts: Floats) -> Floats:
        """By year and month."""
        return self.sums @ (amounts[:, None] * (self.month[:, None] == np.arange(12)))

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and month."""
        return (self.sums * discounts[:, self.month]).sum(axis=0)
