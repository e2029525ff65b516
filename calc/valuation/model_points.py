"""A few lives that stand for many, so that the work doesn't grow with the scheme.

Among lives with one wait, one year of age and one year of birth, payments are a smooth function of exact age. Where a
quarter-year of age has more than five dates of birth, five points are projected and the polynomial through them
serves for the rest. Before retirement, a month of age takes three. Everyone else is projected exactly.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from weakref import WeakValueDictionary

import numpy as np

from calc.arrays import Flags, Floats, Ints, distinct_rows
from calc.caching import Remembers
from calc.valuation.lives import FOR_LIFE, Lives

PIECES_IN_YEAR = 4
# Small enough for a batch's matrices to stay in the processor's cache.
POINTS_IN_BATCH = 1200
FEW_POINTS, MOST_POINTS = 3, 5


@dataclass(frozen=True, eq=False)
class Points(Remembers):
    """All that the payments for a pension of 1 depend on."""

    age: Floats
    spouse_age: Floats
    wait_months: Ints
    guarantee_months: Ints
    stop_months: Ints
    own_growth: Floats | None = None
    married_months: Ints | None = None
    sex: Ints | None = None

    @classmethod
    def of(cls, lives: Lives) -> "Points":
        months = (lives.wait_months, lives.guarantee_months, lives.stop_months)
        wait, guarantee, stop = (np.broadcast_to(each, lives.age.shape) for each in months)
        own = np.broadcast_to(lives.own_growth, lives.age.shape) if np.any(lives.own_growth) else None
        marrying = (lives.married_months, lives.sex) if np.any(lives.married_months) else ()
        later = (np.broadcast_to(each, lives.age.shape) for each in marrying)
        return cls(lives.age, lives.spouse_age, wait, guarantee, stop, own, *later)

    def __getitem__(self, chosen: Ints | slice) -> "Points":
        wait, guarantee, stop = (months[chosen] for months in self.months)
        own = None if self.own_growth is None else self.own_growth[chosen]
        later = (each[chosen] for each in self.marrying)
        return Points(self.age[chosen], self.spouse_age[chosen], wait, guarantee, stop, own, *later)

    @property
    def beside_ages(self) -> tuple[Ints | Floats, ...]:
        """What lives must have in common to share a point."""
        return *self.months, *self.marrying, *(() if self.own_growth is None else (self.own_growth,))

    @property
    def marrying(self) -> tuple[Ints, ...]:
        """Sex, with the months until the proportion married applies. Empty if it applies to them all today."""
        return () if self.married_months is None or self.sex is None else (self.married_months, self.sex)

    @property
    def months(self) -> tuple[Ints, Ints, Ints]:
        return self.wait_months, self.guarantee_months, self.stop_months

    @cached_property
    def years_waiting(self) -> int:
        """After these, everyone has retired."""
        return -(-int(self.wait_months.max()) // 12)

    @cached_property
    def last_guarantee_ends(self) -> int:
        """In months."""
        return int((self.wait_months + self.guarantee_months)[self.guarantee_months > 0].max(initial=0))

    @cached_property
    def for_life(self) -> Flags:
        return self.stop_months >= FOR_LIFE

    @cached_property
    def settled_after(self) -> int:
        """The years after which no pension starts or ends but by death. All are in payment for the last of them."""
        months = max(self.wait_months.max(), self.last_guarantee_ends, self.stop_months[~self.for_life].max(initial=0))
        return -(-int(months) // 12) + 1 if months else 0


@dataclass(frozen=True, eq=False)
class ModelPoints:
    """`points` are youngest first. Each life has a `cell`, which is a mixture of a few points in those `shares`."""

    points: Points
    cell: Ints
    mixed: Ints
    shares: Floats

    @cached_property
    def batches(self) -> list[tuple[slice, Points]]:
        count = len(self.points.age)
        edges = np.linspace(0, count, -(-count // POINTS_IN_BATCH) + 1).astype(int).tolist()
        slices = (slice(*pair) for pair in pairwise(edges))
        return [(batch, self.points[batch]) for batch in slices]

    def gather(self, amounts: Floats) -> Floats:
        """From an amount for each life to one for each point."""
        by_cell = np.bincount(self.cell, amounts, len(self.shares))
        return np.bincount(self.mixed.ravel(), (self.shares * by_cell[:, None]).ravel(), len(self.points.age)).astype(
            float
        )

    def spread(self, values: Floats) -> Floats:
        """From a value for each point to one for each life."""
        return np.einsum("ij,ij->i", values.take(self.mixed), self.shares).take(self.cell)


def model_points(lives: Lives, time: float) -> ModelPoints:
    """Lives that differ only in their amounts, as tranches do, get the very same points, and so share survival."""
    if isinstance(found := lives.kept.get(time), ModelPoints):
        return found
    if np.any(lives.own_growth) and lives.amounts:  # no other tranche shares these, so those with nil can be left out
        holders = np.flatnonzero(np.any(list(lives.amounts.values()), axis=0))
        own, cell = _model_points(Points.of(lives)[holders], time), np.zeros(len(lives.age), np.int64)
        cell[holders] = own.cell
        lives.kept[time] = found = replace(own, cell=cell)
        return found
    key = (lives.fingerprint, time)
    if (found := _in_use.get(key)) is None:
        found = _in_use[key] = _model_points(Points.of(lives), time)
    lives.kept[time] = found
    return found


_in_use: WeakValueDictionary[tuple[bytes, float], ModelPoints] = WeakValueDictionary()


def _model_points(everyone: Points, time: float) -> ModelPoints:
    examples, cell = distinct_rows(everyone.age, everyone.spouse_age, *everyone.beside_ages)
    cells = everyone[examples]
    gap = cells.spouse_age - cells.age
    pieces = np.where(cells.wait_months > 0, 1, PIECES_IN_YEAR)  # a wait already confines ages to a month
    steps = (cells.age * pieces, time - cells.age, cells.spouse_age, time - cells.spouse_age)
    youngest, piece = distinct_rows(*map(np.floor, steps), gap.round(9), *cells.beside_ages)
    low, high = cells.age[youngest], cells.age[youngest].copy()
    np.maximum.at(high, piece, cells.age)
    sizes = np.where(cells.wait_months[youngest] > 0, FEW_POINTS, MOST_POINTS)
    is_crowded = np.bincount(piece) > sizes
    alone, sizes = ~is_crowded[piece], sizes * is_crowded
    first_of_piece = alone.sum() + sizes.cumsum() - sizes
    along = (cells.age - low[piece]) / np.where(alone, 1, (high - low)[piece])

    source = np.concatenate([np.flatnonzero(alone), youngest.repeat(sizes)])
    older = np.zeros(len(source))
    mixed, shares = np.zeros((len(piece), MOST_POINTS), dtype=np.int64), np.zeros((len(piece), MOST_POINTS))
    mixed[alone, 0], shares[alone, 0] = np.arange(alone.sum()), 1
    for size in (FEW_POINTS, MOST_POINTS):
        # Chebyshev's points, which make the worst error least.
        steps_in, chosen = np.arange(size), sizes[piece] == size
        places = (1 - np.cos(np.pi * (steps_in + 0.5) / size)) / 2
        older[first_of_piece[sizes == size, None] + steps_in] = np.outer((high - low)[sizes == size], places)
        mixed[chosen, :size] = first_of_piece[piece[chosen], None] + steps_in
        shares[chosen, :size] = np.vander(along[chosen], size) @ np.linalg.inv(np.vander(places))

    order = np.argsort(cells.age[source] + older, kind="stable")
    stand_ins, older = cells[source[order]], older[order]
    points = replace(stand_ins, age=stand_ins.age + older, spouse_age=stand_ins.spouse_age + older)
    return ModelPoints(points, cell, np.argsort(order)[mixed], shares)
