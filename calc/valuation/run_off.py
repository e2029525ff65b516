"""A closed scheme's payments as they run off, and the contributions that clear a deficit."""

from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Floats
from calc.solving import search
from calc.valuation.discounting import add_by_year, discount_factors
from calc.valuation.indices import Index
from calc.valuation.timing import Timing

FOR_EVER = 1000  # years
_YEARS_COMPARED = 150


@dataclass(frozen=True, eq=False)
class RunOff:
    """`payments` are by year and period, each with its timing. Later values follow `discount`'s forward rates."""

    payments: tuple[tuple[Floats, Timing], ...]
    discount: Index

    def yearly_values(self, *, time_weighted: bool = False) -> Floats:
        """Today's value of each year's payments, up to the last in which anything is paid."""
        values = [
            paid * discount_factors(self.discount, len(paid), when) * when.times_over(len(paid)) ** time_weighted
            for paid, when in self.payments
        ]
        years = len(np.trim_zeros(add_by_year([paid.sum(axis=1) for paid, _ in self.payments]), "b"))
        return add_by_year([each.sum(axis=1) for each in values])[:years]

    def at_one_rate(self, value: float, other_rate: float) -> "RunOff":
        """At the level rate that gives them that `value`, which came of mixing `discount` with the other rate."""
        rates = [*self.discount.yearly(_YEARS_COMPARED).tolist(), other_rate]

        def share(rate: float) -> float:
            return float(replace(self, discount=Index.of(rate)).yearly_values().sum()) / value

        rate = search(share, 1.0, min(rates) - 0.01, max(rates) + 0.01, rates[0]).root
        assert rate is not None  # it lies between the lowest rate and the highest
        return replace(self, discount=Index.of(rate))

    def liabilities(self) -> Floats:
        """At the start of each year, for the payments still to come."""
        left = _still_to_come(self.yearly_values())
        return left * self.discount.at(np.arange(len(left), dtype=float))

    def durations(self) -> Floats:
        """Macaulay, at the start of each year."""
        left = _still_to_come(self.yearly_values())
        return _still_to_come(self.yearly_values(time_weighted=True)) / left - np.arange(len(left))


def _still_to_come(yearly: Floats) -> Floats:
    return yearly[::-1].cumsum()[::-1]


def first_fall_to(yearly: Floats, level: float) -> float | None:
    """In years, taking a straight line between anniversaries."""
    if not (reached := yearly <= level).any():
        return None
    year = int(reached.argmax())
    return float(year - (level - yearly[year]) / (yearly[year - 1] - yearly[year])) if year else 0.0


@dataclass(frozen=True)
class Contributions:
    """Instalments that rise by `growth` on each anniversary, and earn `discount`. They start after `delay` years."""

    discount: Index
    timing: Timing
    growth: float
    delay: float = 0.0

    def needed(self, deficit: float, years: int) -> float:
        """The first year's total."""
        return deficit / float((self._instalments(years) * self._factors(years)).sum())

    def years_taken(self, deficit: float, first_year: float) -> float | None:
        """From their start to the end of the period whose instalment clears the deficit. None if none ever does."""
        paid = first_year * (self._instalments(FOR_EVER) * self._factors(FOR_EVER)).cumsum()
        cleared = paid >= deficit * (1 - 1e-12)
        # What only pays the interest creeps up to the deficit without ever passing it.
        return (int(cleared.argmax()) + 1) / self.timing.per_year if paid[-1] > deficit * (1 + 1e-9) else None

    def payments(self, deficit: float, first_year: float, years: int) -> tuple[Floats, Floats]:
        """Each instalment in so many years from their start, stopping once the deficit is cleared, and its value."""
        factors = self._factors(years).ravel()
        cleared = np.minimum((first_year * self._instalments(years) * self._factors(years)).cumsum(), max(deficit, 0))
        values = np.diff(cleared, prepend=0)
        values[values < 1e-11 * abs(deficit)] = 0
        return values / factors, values

    def schedule(self, deficit: float, first_year: float, years: int) -> tuple[Floats, Floats]:
        """What is paid in each year from today, and the deficit at each anniversary."""
        # What is paid on an anniversary belongs to the year that it ends, unless it is paid in advance.
        times = self.delay + self.timing.times_over(years).ravel() + (-1e-9 if self.timing.position else 1e-9)
        paid, values = (
            np.bincount(times.astype(int), each, years)[:years] for each in self.payments(deficit, first_year, years)
        )
        left = deficit - np.append(0, values.cumsum())
        left[np.abs(left) < 1e-10 * abs(deficit)] = 0
        return paid.astype(float), left * self.discount.at(np.arange(years + 1.0))

    def _instalments(self, years: int) -> Floats:
        return (1 + self.growth) ** np.arange(years)[:, None] / self.timing.per_year

    def _factors(self, years: int) -> Floats:
        return 1 / self.discount.at(self.delay + self.timing.times_over(years))
