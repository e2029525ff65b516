"""The figures for a whole valuation, from the expected payments of each of its parts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats
from calc.valuation.discounting import add_by_year, present_value, time_weighted_value
from calc.valuation.indices import Rate
from calc.valuation.pensions import timing_of
from calc.valuation.timing import Timing

ByBenefit = Mapping[str, Floats]


def yearly_cashflows(parts: Iterable[ByBenefit]) -> Floats:
    """Up to the last year in which anything is paid."""
    return np.trim_zeros(add_by_year([paid.sum(axis=1) for part in parts for paid in part.values()]), "b")


@dataclass(frozen=True, eq=False)
class Discounted:
    """`payments` are by benefit, and then by year and period. `timing` is that of pensions."""

    payments: ByBenefit
    discount: Rate
    timing: Timing

    @classmethod
    def of(cls, parts: Iterable[ByBenefit], discount: Rate, timing: Timing) -> "Discounted":
        found: dict[str, list[Floats]] = {}
        for part in parts:
            for key, paid in part.items():
                found.setdefault(key, []).append(paid)
        return cls({key: add_by_year(each) for key, each in found.items()}, discount, timing)

    def values(self) -> dict[str, float]:
        paid = self.payments
        return {key: present_value(paid[key], self.discount, timing_of(key, self.timing)) for key in paid}

    def duration(self) -> float | None:
        """Macaulay. None where nothing is paid."""
        paid, total = self.payments, sum(self.values().values(), 0.0)
        weighted = sum(time_weighted_value(paid[key], self.discount, timing_of(key, self.timing)) for key in paid)
        return weighted / total if total else None
