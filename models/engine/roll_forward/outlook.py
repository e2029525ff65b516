"""What has happened by a later date and is assumed from it, set against what the valuation assumed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.valuation.indices import Index
from calc.valuation.rolling import falls_in, forces_at
from models.scheme.basis import Basis
from models.scheme.benefits import Rule
from models.scheme.economy import discount_of, inflation_of, path_of
from models.scheme.job import Job
from models.scheme.roll_points import curve_named
from models.scheme.schedule import Schedule
from models.scheme.sections.roll_forward import CURVE_OF, RollPoint

YEARS = 130


@dataclass(frozen=True)
class Driver:
    """It rises by a `rule`, so many times a year from the `first`. `usual` is the key of the basis's rate."""

    rule: Rule
    usual: str
    first: float = 1 / 24
    per_year: int = 12

    @cached_property
    def times(self) -> Floats:
        return self.first + np.arange(YEARS * self.per_year) / self.per_year

    def source(self, basis: Basis) -> str | None:
        """The key of the rate that it follows."""
        if self.rule.index in ("gmp-section-148", "gmp-limited"):
            return "salary_growth" if basis.national_earnings is None else None
        if self.prices and inflation_of(basis, self.prices):
            return self.prices
        return self.usual if self.prices or self.rule.index == "basis" else None

    @property
    def prices(self) -> str | None:
        """The index that it follows, if the basis has it."""
        return {"rpi": "rpi", "cpi": "cpi", "statutory": "cpi"}.get(self.rule.index)

    def path(self, basis: Basis) -> Index:
        if self.usual != "discount":
            return path_of(self.rule, basis, getattr(basis, self.usual))
        before = basis.pre_retirement_discount
        return path_of(self.rule, basis, discount_of(basis) if before is None else before)


@dataclass(frozen=True, eq=False)
class Outlook:
    """`since` has the time from which each curve's terms run, and `forces` the force of each driver's every rise."""

    basis: Basis
    forces: Mapping[Driver, Floats]
    assumed: Mapping[Driver, Floats]
    since: Mapping[str | None, float] = field(default_factory=dict)

    @classmethod
    def at_valuation(cls, basis: Basis, drivers: Iterable[Driver]) -> "Outlook":
        forces = {each: forces_at(each.path(basis), each.times) for each in drivers}
        return cls(basis, forces, forces)

    def change(self, driver: Driver | None) -> Floats:
        """In the logarithm of each year's growth."""
        if driver is None or self.forces[driver] is self.assumed[driver]:
            return np.zeros(YEARS)
        return np.asarray((self.forces[driver] - self.assumed[driver]).reshape(YEARS, -1).mean(axis=1))

    def interest(self, start: float, times: Floats) -> Floats:
        """What 1 at the `start` is worth at those times, on the rate after retirement."""
        discount, since = discount_of(self.basis), self.since.get("discount", 0.0)
        return discount.at(times - since) / discount.at(start - since)

    def having_seen(self, actuals: Mapping[str, float], start: float, end: float) -> "Outlook":
        """What is known has no volatility."""
        if not actuals:
            return self
        certain = self.basis.model_copy(update=_replacing_curves(actuals) | {"inflation_volatility": 0.0})
        known = [each for each in self.forces if each.source(certain) in actuals]
        return self._spliced({each: forces_at(each.path(certain), each.times) for each in known}, start, end)

    def assuming(self, job: Job, point: RollPoint, keys: Iterable[str], time: float) -> "Outlook":
        """From that `time`, with whichever of those `keys` the point gives."""
        given = {key: getattr(point, key) for key in keys if point.is_given(key)}
        if not given:
            return self
        curves = {key: curve_named(job, name) for key, name in point.curve_names.items() if key in given}
        restarted = [rate for rate, curve in CURVE_OF.items() if rate in given or curve in given]
        dated = {"valued_at": point.date} if "rpi" in restarted else {}
        basis = self.basis.model_copy(update=_replacing_curves(given) | curves | dated)
        since: dict[str | None, float] = {**self.since, **dict.fromkeys(restarted, time)}
        if basis.has_wedge:
            since["cpi"] = since.get("rpi", 0.0)
        forces = {
            each: forces_at(each.path(basis), each.times - since.get(each.source(basis), 0.0)) for each in self.forces
        }
        return replace(self._spliced(forces, time), basis=basis, since=since)

    def _spliced(self, forces: Mapping[Driver, Floats], start: float, end: float = np.inf) -> "Outlook":
        found = dict(self.forces)
        for driver, new in forces.items():
            spliced = np.where(falls_in(driver.times, start, end), new, found[driver])
            found[driver] = found[driver] if np.array_equal(spliced, found[driver]) else spliced
        return replace(self, forces=found)


def _replacing_curves(rates: Mapping[str, Any]) -> dict[str, Any]:
    curves = {curve: Schedule() for rate, curve in CURVE_OF.items() if rate in rates}
    return {**rates, **curves, **({"cpi_wedge": None} if "cpi" in rates else {})}
