"""Expected payments to members and their spouses, and the value of each member's share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints, distinct_rows, running
from calc.mortality.rates import Mortality
from calc.mortality.survival import survival, years_to_run
from calc.progress import checkpoint
from calc.valuation.timing import Timing

# Small enough for a batch's matrices to stay in the processor's cache.
CELLS_IN_BATCH = 512


@dataclass(frozen=True, eq=False)
class Lives:
    """Members valued on the same terms. `spouse_share` is the spouse's fraction times the chance of a spouse."""

    age: Floats
    wait_months: Ints
    pension: Floats
    spouse_age: Floats
    spouse_share: Floats

    @cached_property
    def cells(self) -> tuple[Ints, Ints]:
        """Lives that differ only in amounts share a cell: one example of each, youngest first, and each life's cell."""
        return distinct_rows(self.age, self.wait_months, self.spouse_age)


@dataclass(frozen=True)
class Terms:
    """`growth` applies until retirement and `increase` after it. `time` is the valuation's calendar time."""

    mortality: Mortality
    spouse_mortality: Mortality | None
    time: float
    growth: float
    increase: float
    timing: Timing


@dataclass(frozen=True)
class _Stream:
    """An expected yearly rate of payment that runs in a line from `opening` to `closing`, by year and cell."""

    opening: Floats
    closing: Floats

    def payments(self, weights: Floats, timing: Timing) -> Floats:
        through = timing.times
        rates = np.outer(self.opening @ weights, 1 - through) + np.outer(self.closing @ weights, through)
        return rates / timing.per_year

    def values(self, discounts: Floats, timing: Timing) -> Floats:
        through = timing.times
        return (discounts @ (1 - through) @ self.opening + discounts @ through @ self.closing) / timing.per_year


@dataclass(frozen=True)
class _Batch:
    """For a pension of 1. The year of retirement is paid only in part, so it is held apart, by period and cell."""

    cells: slice
    own: _Stream
    first_year: Ints
    first_payments: Floats
    spouse: _Stream | None

    @property
    def years(self) -> int:
        return len(self.own.opening)


def wait_in_months(ages: Floats, retirement_ages: Floats) -> Ints:
    return np.maximum(0, np.floor((retirement_ages - ages) * 12 + 0.5)).astype(np.int64)


def years_of_payment(lives: Lives, terms: Terms) -> int:
    return _horizon(lives.age, lives.spouse_age, terms)


def expected_payments(lives: Lives, terms: Terms) -> Floats:
    """The total expected to be paid, by projection year and period."""
    _, cell = lives.cells
    own = _sum_by_cell(cell, lives.pension)
    spouse = _sum_by_cell(cell, lives.pension * lives.spouse_share)
    total = np.zeros((years_of_payment(lives, terms), terms.timing.per_year))
    for batch in _batches(lives, terms):
        total[: batch.years] += batch.own.payments(own[batch.cells], terms.timing)
        np.add.at(total, batch.first_year, (batch.first_payments * own[batch.cells]).T)
        if batch.spouse is not None:
            total[: batch.years] += batch.spouse.payments(spouse[batch.cells], terms.timing)
    return total


def member_values(lives: Lives, terms: Terms, discounts: Floats) -> Floats:
    """Each life's liability, given discount factors by projection year and period."""
    examples, cell = lives.cells
    own, spouse = np.zeros(len(examples)), np.zeros(len(examples))
    for batch in _batches(lives, terms):
        in_first_year = (batch.first_payments * discounts[batch.first_year].T).sum(axis=0)
        own[batch.cells] = batch.own.values(discounts[: batch.years], terms.timing) + in_first_year
        if batch.spouse is not None:
            spouse[batch.cells] = batch.spouse.values(discounts[: batch.years], terms.timing)
    return lives.pension * (own[cell] + lives.spouse_share * spouse[cell])


def _sum_by_cell(cell: Ints, amounts: Floats) -> Floats:
    return np.asarray(np.bincount(cell, amounts), dtype=np.float64)


def _horizon(ages: Floats, spouse_ages: Floats, terms: Terms) -> int:
    years = years_to_run(terms.mortality, ages)
    return years if terms.spouse_mortality is None else max(years, years_to_run(terms.spouse_mortality, spouse_ages))


def _batches(lives: Lives, terms: Terms) -> Iterator[_Batch]:
    examples, _ = lives.cells
    for start in range(0, len(examples), CELLS_IN_BATCH):
        checkpoint()
        cells = slice(start, start + CELLS_IN_BATCH)
        chosen = examples[cells]
        yield _batch(cells, lives.age[chosen], lives.wait_months[chosen], lives.spouse_age[chosen], terms)


def _batch(cells: slice, ages: Floats, wait_months: Ints, spouse_ages: Floats, terms: Terms) -> _Batch:
    years = _horizon(ages, spouse_ages, terms)
    alive = survival(terms.mortality, ages, terms.time, years)
    amounts = _yearly_amounts(wait_months, years, terms)
    opening, closing = amounts * alive[:-1], amounts * alive[1:]

    spouse = None
    if terms.spouse_mortality is not None:
        spouse_alive = survival(terms.spouse_mortality, spouse_ages, terms.time, years)
        spouse = _spouse_stream(opening - closing, spouse_alive, terms.increase)

    first_year = np.minimum(wait_months // 12, years - 1)
    through, column = terms.timing.times[:, None], np.arange(len(ages))
    rate = opening[first_year, column] * (1 - through) + closing[first_year, column] * through
    first_payments = rate * terms.timing.share_after(wait_months - 12 * first_year) / terms.timing.per_year
    waiting = first_year.max() + 1
    paid_in_full = np.arange(waiting)[:, None] > first_year
    opening[:waiting] *= paid_in_full
    closing[:waiting] *= paid_in_full
    return _Batch(cells, _Stream(opening, closing), first_year, first_payments, spouse)


def _yearly_amounts(wait_months: Ints, years: int, terms: Terms) -> Floats:
    """A(k) for a pension of 1."""
    k = np.arange(years, dtype=float)[:, None]
    increased = (1 + terms.increase) ** k
    if not wait_months.any():
        return increased
    wait = wait_months / 12
    at_retirement = (1 + terms.growth) ** wait
    in_payment = np.where(k >= wait, increased * (at_retirement / (1 + terms.increase) ** wait), at_retirement)
    return np.where(k + 1 <= wait, (1 + terms.growth) ** k, in_payment)


def _spouse_stream(ceasing: Floats, spouse_alive: Floats, increase: float) -> _Stream:
    """From the pension expected to cease on death in each year, which then carries on with increases."""
    increased = (1 + increase) ** np.arange(len(ceasing), dtype=float)[:, None]
    ceased = running(np.add, ceasing / increased) * increased
    opening = np.zeros_like(ceased)
    np.multiply(ceased[:-1], spouse_alive[1:-1] * (1 + increase), out=opening[1:])
    return _Stream(opening, ceased * spouse_alive[1:])
