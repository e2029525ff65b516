"""The settings of the run-off simulation and the shocks."""

from typing import Annotated

from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings


class Risk(Settings):
    """The job file's [risk]."""

    percentile: Annotated[
        float,
        Setting("Percentile", Kind.PERCENT, "How far out each risk is measured.", low=0.5, high=0.9999),
    ] = 0.99
    simulations: Annotated[
        int, Setting("Simulations", Kind.WHOLE, "Four times as many halve the sampling error.", low=10, high=1_000_000)
    ] = 10_000
    seed: Annotated[
        int, Setting("Seed", Kind.WHOLE, "The same seed gives the same figures.", low=0, high=2**32 - 1)
    ] = 1
    insured: Annotated[
        int,
        Setting("Pensions insured", Kind.WHOLE, "So many of the largest, with their spouses'.", low=0, high=1_000_000),
    ] = 10
    shock: Annotated[
        float, Setting("Mortality shock", Kind.PERCENT, "A permanent fall in every rate of mortality.", low=0, high=0.9)
    ] = 0.2
