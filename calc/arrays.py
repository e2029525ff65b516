"""Names for the kinds of array that calculations pass around."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.progress import checkpoint

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]

_BATCH = 1 << 14
_SHORT_ROW = 128
NEAR_NIL = 0.025


def batches(count: int, at_least: int = 0) -> Iterator[slice]:
    """Slices short enough for their workings to stay in the processor's cache. There is always one."""
    step = max(_BATCH, at_least)
    for start in range(0, max(count, 1), step):
        checkpoint()
        yield slice(start, start + step)


def running(operation: np.ufunc, rows: Floats) -> Floats:
    """Accumulate down the rows, in place. For long rows, a loop is several times quicker than `ufunc.accumulate`."""
    if rows.size < _SHORT_ROW * len(rows):
        return operation.accumulate(rows, out=rows)
    for before, row in pairwise(rows):
        operation(before, row, row)
    return rows


def exp_near_nil(x: Floats) -> Floats:
    """By its series, which within NEAR_NIL is right to 1e-12, and quicker than `np.exp`."""
    total = x * (1 / 120)
    for term in (1 / 24, 1 / 6, 1 / 2, 1):
        total += term
        total *= x
    total += 1
    return total


def numbered(values: Ints) -> tuple[Ints, Ints]:
    """The distinct values in order, and which each is. Whole numbers that lie close together need no sorting."""
    if not len(values) or int(values.max()) - int(low := values.min()) > len(values):
        return np.unique(values, return_inverse=True)
    above = values - low if low else values
    held = np.bincount(above) > 0
    return np.flatnonzero(held) + low, (np.cumsum(held) - 1)[above]


def distinct_rows(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """One example of each distinct row, in order of the first column, and which of those each row is."""
    examples, kinds = _first_of_each(columns[0])
    for column in columns[1:]:
        if (column != column[examples][kinds]).any():
            values, codes = np.unique(column, return_inverse=True)
            examples, kinds = _first_of_each(kinds * len(values) + codes)
    return examples, kinds


def _first_of_each(column: NDArray[Any]) -> tuple[Ints, Ints]:
    """Asking `unique` for the first places would make it use a far slower sort."""
    values, kinds = np.unique(column, return_inverse=True)
    first = np.full(len(values), len(column))
    np.minimum.at(first, kinds, np.arange(len(column)))
    return first, kinds


def all_differ(values: NDArray[Any]) -> bool:
    """Sorting whole numbers is many times quicker than hashing them."""
    in_order = np.sort(values)
    return bool((in_order[1:] != in_order[:-1]).all())
