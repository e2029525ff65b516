"""How much liability hangs on a warning."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from models.engine.valuation.liabilities import value
from models.errors import InputError
from models.privacy import is_personal
from models.result import Note
from models.scheme.scheme import Scheme

Mend = Callable[[], Scheme | None]


@dataclass(frozen=True)
class Concern:
    """A warning, with what is known of its reach: the `lives` behind it, and the scheme with a plausible `mend`.

    It is sized on `basis`, or else on the headline one.
    """

    note: Note
    lives: int | None = None
    mend: Mend | None = field(default=None, compare=False)
    basis: str = ""


@dataclass(frozen=True)
class Size:
    """If `revalued`, the mend would add `pounds` to the `liability`. If not, they are the liability in doubt."""

    pounds: float
    liability: float
    revalued: bool


def size_of(scheme: Scheme, concern: Concern) -> Size | None:
    """Pensions in doubt are worth what the scheme's are on average."""
    if not (concern.mend or concern.note.pension):
        return None
    valuation = value(scheme, scheme.job.basis(concern.basis))
    try:
        if concern.mend and (mended := concern.mend()):
            change = value(mended, mended.job.basis(concern.basis)).liability - valuation.liability
            return Size(change, valuation.liability, True) if abs(change) >= 1 else None
    except InputError:  # the mended members may fit no group
        pass
    if not (concern.note.pension and valuation.pension):
        return None
    return Size(concern.note.pension * valuation.benefits / valuation.pension, valuation.liability, False)


def lives_behind(scheme: Scheme, concern: Concern) -> int:
    """Nil where it can't be told, or where one or two of them make most of the size."""
    if concern.lives is not None or not (mended := concern.mend and concern.mend()):
        return concern.lives or 0
    before, after = (
        np.nan_to_num(value(each, each.job.basis(concern.basis)).member_values(len(each.members)))
        for each in (scheme, mended)
    )
    changes = (after - before)[abs(after - before) >= 1]
    return 0 if is_personal(changes) else len(changes)


def roughly(number: float) -> float:
    return float(f"{number:.2g}")
