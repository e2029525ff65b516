"""Which column holds each period's pension. Headings propose, and the amounts decide between them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import islice, product

import numpy as np

from calc.arrays import Floats
from models.errors import InputError
from models.scheme.entitlements import ROUNDING
from models.scheme.member_columns import amounts_in
from models.scheme.members import ACTIVE, Members
from models.scheme.service_periods import EXCESS, GMP, periods_named

_MOST_TRIED = 256
_TOLERANCE = ROUNDING * EXCESS.stop
Periods = tuple[int, ...]


@dataclass(frozen=True)
class Split:
    """The periods that each of the `columns` holds, and those of the `rest`. `totals` include other columns.

    `short` and `over` count the members whose columns come to less than their pension, and to more.
    """

    columns: Mapping[str, Periods]
    rest: Periods
    totals: tuple[str, ...]
    short: int
    over: int


def split_by_period(members: Members, columns: Sequence[str], on: date) -> Split:
    pension = members.numbers("pension")
    judged = members.in_scheme(on) & ~members.retired_since(on) & ((members.status != ACTIVE) | (pension > 0))
    amounts, rivals = dict[str, Floats](), dict[range, list[str]]()
    for name in columns:
        with suppress(InputError):
            if span := periods_named(name):
                amounts[name] = amounts_in(members, name)[judged]
                rivals.setdefault(span, []).append(name)
    total = None if (pension == 1).all() else pension[judged]  # the £1 that stands in for a missing column
    choices = islice(product(*rivals.values()), _MOST_TRIED)
    splits = (each for names in choices for each in _splits(dict(zip(names, rivals, strict=True)), amounts, total))
    return min(splits, key=lambda each: (each.over, bool(each.short) and len(each.rest) != 1, len(each.totals)))


def _splits(spans: Mapping[str, range], amounts: Mapping[str, Floats], pension: Floats | None) -> Iterator[Split]:
    """A heading such as "Post 97" may include the columns of later periods, or be what they leave."""

    def within(name: str) -> list[str]:
        return [each for each in spans if set(spans[each]) < set(spans[name])]

    def beyond(name: str) -> Floats:
        outermost = [each for each in within(name) if not any(each in within(other) for other in within(name))]
        return np.asarray(amounts[name] - sum(amounts[each] for each in outermost))

    def own(name: str) -> Periods:
        free = [period for period in spans[name] if not any(period in spans[each] for each in within(name))]
        return tuple(period for period in free if spans[name][-1] in GMP or period in EXCESS)

    def gap(names: Sequence[str]) -> Floats:
        return np.zeros(1) if pension is None else pension - sum(amounts[name] for name in names)

    certain = [name for name in spans if within(name) and (not own(name) or spans[name] == GMP)]
    possible = [name for name in spans if name not in certain and within(name) and (beyond(name) > -_TOLERANCE).all()]
    for chosen in product((False, True), repeat=len(possible)):
        totals = [*certain, *(name for name, is_total in zip(possible, chosen, strict=True) if is_total)]
        used = {name: own(name) for name in spans if name not in totals}
        unsplit = [name for name in totals if own(name)]
        rest = tuple(period for period in EXCESS if not any(period in held for held in used.values()))
        if len(unsplit) == 1 and pension is not None and (abs(gap([*used]) - beyond(unsplit[0])) <= _TOLERANCE).all():
            rest = own(unsplit[0])
        elif whole := next((name for name in unsplit if spans[name] == GMP), None):
            # Only one tranche can take a rest, so the GMP stays in one piece.
            used = {name: held for name, held in used.items() if name not in within(whole)} | {whole: tuple(GMP)}
            totals.remove(whole)
        left = gap([*used])
        yield Split(used, rest, tuple(totals), int((left > _TOLERANCE).sum()), int((left < -_TOLERANCE).sum()))
