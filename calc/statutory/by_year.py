"""Rates that are set once a year: published for the past, and assumed for the future."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Floats, Ints
from calc.valuation.indices import Index

FIRST_YEAR = 1978  # when contracting out began
_YEARS_AHEAD = 130


@dataclass(frozen=True)
class ByYear:
    """`rates` are those of each year from FIRST_YEAR."""

    rates: tuple[float, ...]

    @classmethod
    def of(cls, known: Mapping[int, float], assumed: Index, time: float, through_year: float) -> "ByYear":
        """A year that isn't `known` takes the rate `assumed`, from calendar `time`, for so far `through_year`."""
        years = np.arange(FIRST_YEAR, max(int(time), FIRST_YEAR) + _YEARS_AHEAD)
        rates = np.array(assumed.rates).take(np.floor(years + through_year - time).astype(np.int64), mode="clip")
        return cls(tuple(known.get(year, rate) for year, rate in zip(years.tolist(), rates.tolist(), strict=True)))

    def rate(self, years: Ints) -> Floats:
        return np.array(self.rates).take(years - FIRST_YEAR, mode="clip")

    def growth(self, first: Ints, count: Ints) -> Floats:
        """Compounded over so many years, of which `first` is the earliest."""
        start, end = (np.clip(years - FIRST_YEAR, 0, len(self.rates)) for years in (first, first + count))
        return np.asarray(self._running[end] / self._running[start], float)

    @cached_property
    def _running(self) -> Floats:
        return np.array([1.0, *(1 + rate for rate in self.rates)]).cumprod()
