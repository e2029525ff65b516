"""When an amount is too nearly one person's to report."""

import numpy as np

from calc.arrays import Floats

# An amount that rests on fewer lives than this could give away one person's pension.
FEWEST_SHOWN = 3
# So could one of which the largest member, or the largest two, have more than these shares. All three are our own.
MOST_OF_ONE, MOST_OF_TWO = 0.75, 0.9


def is_personal(amounts: Floats) -> bool:
    """Whether the total of these, one for each person, says too much about any of them. A total of nobody doesn't."""
    if len(amounts) < FEWEST_SHOWN:
        return len(amounts) > 0
    sizes = np.abs(np.nan_to_num(amounts))
    second, first = np.partition(sizes, -2)[-2:]
    return bool(first > MOST_OF_ONE * sizes.sum() or first + second > MOST_OF_TWO * sizes.sum())
