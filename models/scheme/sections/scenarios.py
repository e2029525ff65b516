"""The scenarios for future improvements."""

from typing import Annotated, Self

from pydantic import model_validator

from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, Kind, Setting, basis_setting, schedule_setting
from models.scheme.settings import SettingError, Settings

OUTLOOKS = {"low": "Low", "central": "Central", "high": "High"}
_AHEAD = Setting("Years ahead", Kind.WHOLE, low=0, high=150)


def _by_year(label: str, help: str, blank: str, low: float, high: float, *, advanced: bool = False) -> Setting:
    entry = Setting("Figure", Kind.PERCENT, low=low, high=high)
    return schedule_setting(
        label, f"{help} By years after the valuation.", _AHEAD, entry, blank=blank, advanced=advanced
    )


def _by_age(label: str, help: str, blank: str, high: float) -> Setting:
    return schedule_setting(label, help, AGE, Setting("Share", Kind.PERCENT, low=0, high=high), blank=blank)


def _addition(who: str) -> Setting:
    return _by_year(f"Added for {who}", "Added to the yearly rate of improvement.", "Nothing", -0.1, 0.1)


class Scenario(Settings):
    """A path of improvement. Each schedule runs straight between its points, and level beyond them."""

    name: Annotated[str, Setting("Name", Kind.TEXT, "One of the eight names replaces that scenario whole.")]
    outlook: Annotated[str, Setting("Outlook", Kind.CHOICE, "For length of life.", choices=OUTLOOKS)] = "central"
    story: Annotated[str, Setting("Story", Kind.TEXT, "What happens, and why.", may_be_blank=True)] = ""
    core_kept: Annotated[
        Schedule, _by_year("Share of the core kept", "Of the core model's improvement.", "All", 0, 3)
    ] = Schedule()
    added: Annotated[Schedule, _addition("everyone")] = Schedule()
    added_lower: Annotated[Schedule, _addition("Lower")] = Schedule()
    added_middle: Annotated[Schedule, _addition("Middle")] = Schedule()
    added_higher: Annotated[Schedule, _addition("Higher")] = Schedule()
    added_by_age: Annotated[
        Schedule, _by_age("Additions by age", "The share of the additions that applies.", "In full at every age", 2)
    ] = Schedule.of({90: 1, 110: 0})
    cause_share: Annotated[
        Schedule, _by_age("One cause's share of deaths", "By age, under the core model.", "No cause", 0.9)
    ] = Schedule()
    cause_change: Annotated[
        Schedule, _by_year("Change in that cause", "In its death rate: -100% ends it.", "None", -1, 3)
    ] = Schedule()


class Scenarios(Settings):
    """The job file's [scenarios]."""

    basis: Annotated[str | None, basis_setting("Basis", "It gives today's mortality and the financial rates.")] = None
    core_rate: Annotated[
        float, Setting("Core long-term rate", Kind.PERCENT, "Of the core model, EW_2022.", "a year", 0, 0.05)
    ] = 0.015
    net_before: Annotated[
        float, Setting("Net rate before retirement", Kind.PERCENT, "Discount less growth.", "a year", -0.05, 0.1)
    ] = 0.0
    net_after: Annotated[
        float, Setting("Net rate after retirement", Kind.PERCENT, "Discount less increases.", "a year", -0.05, 0.1)
    ] = -0.01
    paths: tuple[Scenario, ...] = ()

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        names = [path.name.casefold() for path in self.paths]
        for place, name in enumerate(names):
            if name in names[:place]:
                raise SettingError("Another scenario has this name. Choose a different one.", "paths", place, "name")
        return self
