"""Names for the kinds of array that calculations pass around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]


def running(operation: np.ufunc, rows: Floats) -> Floats:
    """Accumulate down the rows, in place. Row by row is several times quicker than `ufunc.accumulate` here."""
    for index in range(1, len(rows)):
        operation(rows[index - 1], rows[index], out=rows[index])
    return rows


def distinct_rows(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """One example of each distinct row, in order of the first column, and which of those each row is."""
    _, examples, kinds = np.unique(columns[0], return_index=True, return_inverse=True)
    for column in columns[1:]:
        if (column != column[examples][kinds]).any():
            values, codes = np.unique(column, return_inverse=True)
            _, examples, kinds = np.unique(kinds * len(values) + codes, return_index=True, return_inverse=True)
    return examples, kinds
