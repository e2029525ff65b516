"""The sizes of the changes whose effect is shown."""

from typing import Annotated

from models.scheme.setting import Kind, Setting, basis_setting
from models.scheme.settings import Settings


def _step(label: str, help: str, high: float = 0.05) -> Setting:
    return Setting(label, Kind.PERCENT, f"{help} Nil leaves it out.", "each way", 0, high)


class Sensitivities(Settings):
    """The job file's [sensitivities]."""

    basis: Annotated[str | None, basis_setting("Basis", "The basis whose assumptions are moved.")] = None
    discount: Annotated[float, _step("Discount rate", "Added to every discount rate and yield.")] = 0.005
    inflation: Annotated[float, _step("Inflation", "Added to RPI and CPI, before caps and floors.")] = 0.005
    volatility: Annotated[float, _step("Inflation volatility", "Added to it, where the basis has any.")] = 0.005
    salaries: Annotated[float, _step("Salary growth", "Added to general salary growth.")] = 0.005
    multiplier: Annotated[float, _step("Multiplier", "A share of each multiplier: 10% takes 90% to 99%.", 0.5)] = 0.1
    long_term_rate: Annotated[float, _step("Long-term rate", "Added to the rate of improvement.", 0.02)] = 0.0025
    life: Annotated[
        float,
        Setting("Length of life", Kind.NUMBER, "Added to life expectancy at 65. Nil leaves it out.", "years", 0, 5),
    ] = 1.0
    married: Annotated[float, _step("Proportion married", "Added to each proportion that isn't nil.", 0.5)] = 0.1
    rates_follow_inflation: Annotated[
        bool,
        Setting(
            "Basis rates follow inflation",
            Kind.SWITCH,
            "The basis's own pension increases, revaluation and salary growth move with inflation, unless nil.",
        ),
    ] = True
