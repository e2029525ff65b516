"""Expected payments for an amount of 1, by projection year (rows) and model point (columns)."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from calc.arrays import Floats, Ints, numbered
from calc.valuation.timing import Timing

MID_YEAR = 6  # the month in which sums due on death are paid


class Span:
    """From each point's `start` to its `stop`, in months. It rests on no assumption, so projections share it.

    Years are paid `in_full` or else, at the edges, in part: a period that is cut is paid in proportion.
    """

    def __init__(self, start: Ints, stop: Ints, years: int, timing: Timing) -> None:
        stop = np.minimum(stop, 12 * years)
        first, last, row = -(-start // 12), stop // 12, np.arange(years)[:, None]
        self.in_full = (row >= first) & (row < last)
        self.is_whole = bool(self.in_full.all())
        opens, closes = (start % 12 > 0) & (start < stop), (stop % 12 > 0) & (last >= first)
        self.point = np.concatenate([np.flatnonzero(opens), np.flatnonzero(closes)])
        self.year = np.concatenate([start[opens] // 12, last[closes]])
        since, until = ((each[self.point] - 12 * self.year).clip(0, 12) for each in (start, stop))
        kinds, kind = numbered(13 * since + until)
        shares = timing.share_between(*np.divmod(kinds, 13)).T / timing.per_year
        # What a rate of 1 pays in each period: for each kind of edge at the year's opening, and then at its closing.
        self.paid = np.concatenate([shares * (1 - timing.times), shares * timing.times])
        self.places = self.year * len(self.paid) + np.stack([kind, kind + len(kinds)])


@dataclass(frozen=True)
class Stream:
    """A yearly rate of payment that runs in a line from `opening` to `closing`.

    Years that are paid only in part are held apart in `edges`: a span, and the two rates at each of its edges.
    """

    opening: Floats
    closing: Floats
    timing: Timing
    edges: tuple[tuple[Span, Floats], ...] = ()

    @property
    def years(self) -> int:
        return len(self.opening)

    def between(self, start: Ints, stop: Ints) -> "Stream":
        """Only from `start` to `stop` months."""
        return self.within(Span(start, stop, self.years, self.timing))

    def within(self, span: Span) -> "Stream":
        if span.is_whole:
            return self
        rates = np.array([self.opening[span.year, span.point], self.closing[span.year, span.point]])
        edges = ((span, rates),) if rates.size else ()
        in_full = span.in_full.astype(float)
        return Stream(self.opening * in_full, np.multiply(self.closing, in_full, out=in_full), self.timing, edges)

    def at(self, months: Ints) -> Floats:
        """The rate at each point's own time."""
        year, column = np.minimum(months // 12, len(self.opening) - 1), np.arange(len(months))
        through = np.minimum(months / 12 - year, 1)
        return self.opening[year, column] * (1 - through) + self.closing[year, column] * through

    def payments(self, amounts: Floats) -> Floats:
        """By year and period."""
        total = np.array([self.opening @ amounts, self.closing @ amounts]).T @ self.timing.instalments
        for span, held in self.edges:
            by_kind = np.bincount(
                span.places.ravel(), (held * amounts[span.point]).ravel(), len(total) * len(span.paid)
            )
            total += by_kind.reshape(len(total), -1) @ span.paid
        return total

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and period."""
        at_opening, at_closing = self.timing.instalments @ discounts.T
        whole = at_opening @ self.opening + at_closing @ self.closing
        for span, held in self.edges:
            worth = held * (discounts @ span.paid.T).take(span.places)
            whole += np.bincount(span.point, worth.sum(axis=0), len(whole))
        return whole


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
        chance = reduce(np.add, (chances @ (multiple * amounts) for chances, multiple in self.held))
        rates = np.zeros((2, self.years))
        rates[:, self.first_year :] = chance[:-1] * self.increases, chance[1:] * self.increases
        return rates.T @ self.timing.instalments

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and period."""
        at_opening, at_closing = self.timing.instalments @ discounts[self.first_year :].T * self.increases
        weights = np.append(at_opening, 0) + np.append(0, at_closing)
        return reduce(np.add, (weights @ chances * multiple for chances, multiple in self.held))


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
        by_month = np.zeros((len(amounts), 12))
        by_month[np.arange(len(amounts)), self.month] = amounts
        return self.sums @ by_month

    def values(self, discounts: Floats) -> Floats:
        """By point, given discount factors by year and month."""
        return (self.sums * discounts[:, self.month]).sum(axis=0)
