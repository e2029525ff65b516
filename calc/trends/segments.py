"""Placing lives in segments, by a grid of pension against deprivation, and judging the data that place them."""

import numpy as np

from calc.arrays import Flags, Floats, Ints
from calc.trends.reallocation import proportions

SEGMENT_COUNT, FIFTHS = 3, 5
_MIDDLE_FIFTH, _MIDDLE_BAND = 2, 1
_FEWEST_TO_JUDGE = 30
_MOSTLY_KNOWN = 0.5


def shares_of_segments(
    grid: Ints,
    limits: tuple[float, float],
    sex: Ints,
    pension: Floats,
    decile: Floats,
    ages: Ints,
    exits: tuple[Ints, ...],
) -> Floats:
    """By life and segment: 0 or 1 where the segment is known, and otherwise the mix of similar lives.

    `grid` is by sex, band of pension and fifth, and the middle band includes both its `limits`. An unknown `decile`
    is NaN. Each of `exits` puts the lives in classes by how they left, from the narrowest classes to the widest.
    """
    has_pension, has_decile = pension > 0, ~np.isnan(decile)
    band = np.where(has_pension, (pension >= limits[0]) * 1 + (pension > limits[1]), _MIDDLE_BAND)
    fifth = np.where(has_decile, (np.nan_to_num(decile).astype(np.int64) - 1) // 2, _MIDDLE_FIFTH)
    segment = grid[sex, band, fifth]
    shares = np.eye(SEGMENT_COUNT)[segment]
    placed: Flags = has_decile | (not has_decile.any())
    for wanted, alike in (
        (has_pension & ~placed, band),
        (~has_pension & placed, fifth),
        (~has_pension & ~placed, 0 * band),
    ):
        if wanted.any():
            pools = [(each * FIFTHS + alike) * 2 + sex for each in exits]
            mix = proportions(segment, has_pension & placed, wanted, ages, pools, SEGMENT_COUNT)
            shares[wanted] = np.where(mix.any(axis=1, keepdims=True), mix, shares[wanted])
    return shares


def restated_twice(pensions: Floats, factors: Floats) -> bool:
    """Restated once, pensions are about level over the years of death. Restated twice, they follow the factors."""
    restated, logs = np.log(pensions), np.log(factors)
    if len(logs) < _FEWEST_TO_JUDGE or np.ptp(logs) == 0:
        return False
    spread = logs - logs.mean()
    slope, error = spread @ restated / (spread @ spread), restated.std() / np.sqrt(spread @ spread)
    return bool(slope > max(0.5, 3 * error))


def first_year_known(years: Ints, deaths: Floats, known: Floats) -> int:
    """The start that best parts the years when a factor is mostly missing from those when it is mostly known."""
    surplus = np.append(np.nan_to_num(known - _MOSTLY_KNOWN) * deaths, 0)
    return int(years[0] + surplus[::-1].cumsum()[::-1].argmax())
