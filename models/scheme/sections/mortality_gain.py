"""The settings of the mortality gain."""

from typing import Annotated

from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings


def _share(label: str, help: str) -> Setting:
    return Setting(label, Kind.PERCENT, help, low=0, high=1)


def _pension(help: str) -> Setting:
    return Setting("Pension ceased, B", Kind.POUNDS, help, "a year", low=0, high=1e12)


def _annuity(label: str, help: str) -> Setting:
    return Setting(label, Kind.NUMBER, help, low=0, high=200)


_OWN, _REVERSION, _SPOUSE = "Annuity, a", "Reversion, c", "Spouse's annuity, s"


class GainLine(Settings):
    """Summary figures for one kind of pensioner."""

    name: Annotated[str, Setting("Name", Kind.TEXT, "Such as Retired men.")]
    spouse_fraction: Annotated[float, _share("Spouse's fraction", "The share of a pension that continues.")] = 0.0
    married: Annotated[float, _share("Proportion married", "Nil for dependants.")] = 0.0
    actual_pension: Annotated[float, _pension("On the actual deaths.")] = 0.0
    actual_annuity: Annotated[float, _annuity(_OWN, "Continuous, at the actual deaths' average age.")] = 0.0
    actual_reversion: Annotated[float, _annuity(_REVERSION, "To the spouse after the member, at that age.")] = 0.0
    actual_spouse: Annotated[float, _annuity(_SPOUSE, "The spouse's own annuity, at that age.")] = 0.0
    expected_pension: Annotated[float, _pension("On the expected deaths.")] = 0.0
    expected_annuity: Annotated[float, _annuity(_OWN, "Continuous, at the expected deaths' average age.")] = 0.0
    expected_reversion: Annotated[float, _annuity(_REVERSION, "To the spouse after the member, at that age.")] = 0.0
    expected_spouse: Annotated[float, _annuity(_SPOUSE, "The spouse's own annuity, at that age.")] = 0.0


class MortalityGain(Settings):
    """The job file's [mortality_gain]: the summary method on typed-in figures."""

    lines: tuple[GainLine, ...] = ()
