"""Mortality that leaves a core projection at one date, and follows a path of its own."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Floats, Ints
from calc.mortality.improvements import Grid, Improvement, bends_of
from calc.mortality.rates import Mortality
from calc.mortality.tables import BaseTable
from calc.progress import checkpoint

AGES, YEARS_AHEAD = np.arange(151), np.arange(1, 152)


@dataclass(frozen=True, eq=False)
class Departure:
    """The core's reduction factors times a grid's, whose years are counted from `start`."""

    core: Improvement
    start: float
    grid: Grid

    @property
    def bends(self) -> tuple[float, ...] | None:
        core = bends_of(self.core)
        return None if core is None else (*core, self.start)

    def factor(self, ages: Ints, times: Floats) -> Floats:
        return self.core.factor(ages, times) * self.grid.factor(ages, times - self.start)


def departure(core: Improvement, start: float, kept: Floats, added: Floats, level: Floats) -> Departure:
    """Each year improves by `kept` of the core's rate plus `added`, and its closing q is then times `level`.

    The three broadcast to AGES by YEARS_AHEAD.
    """
    checkpoint()
    ages, times = np.meshgrid(AGES, start + YEARS_AHEAD, indexing="ij")
    usual = core.factor(ages, times) / core.factor(ages, times - 1)
    step = np.exp(np.diff(np.log(np.broadcast_to(level, usual.shape)), prepend=0))
    return Departure(core, start, Grid(0, 1, 1 - (1 - kept * (1 - usual) - added) * step / usual))


def carried_on(mortality: Mortality, time: float, improvement: Improvement) -> Mortality:
    """Its own rates at `time`, which from there follow `improvement`."""
    rates = mortality.q(np.arange(max(mortality.closing_age, 1)), time)
    return Mortality(BaseTable(0, rates), time, improvement=improvement)
