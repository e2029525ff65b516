"""Improvement models. Each gives the reduction factor RF(x, t), of which only ratios at one age matter."""

from dataclasses import dataclass
from datetime import date
from typing import Protocol

import numpy as np

from calc.arrays import Floats, Ints
from calc.dates import calendar_time


class Improvement(Protocol):
    def factor(self, ages: Ints, times: Floats) -> Floats:
        """RF at whole ages and calendar times, which have the same shape."""
        ...


@dataclass(frozen=True)
class Flat:
    """The same yearly rate at every age. A rate of nil is no improvement."""

    rate: float = 0.0

    def factor(self, ages: Ints, times: Floats) -> Floats:
        # Counted from 2000 so that the power stays within a float.
        return np.exp(np.log1p(-self.rate) * (times - 2000))


@dataclass(frozen=True)
class Series92:
    """The reduction factors published with the 92 series of tables."""

    def factor(self, ages: Ints, times: Floats) -> Floats:
        x = np.clip(ages, 60, 110)
        limit = 1 + 0.87 * (x - 110) / 50
        fall_in_20_years = (0.55 * (110 - x) + 0.29 * (x - 60)) / 50
        years = times - calendar_time(date(1992, 7, 1))
        return limit + (1 - limit) * np.exp(np.log(1 - fall_in_20_years) * years / 20)
