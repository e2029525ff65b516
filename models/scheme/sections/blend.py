"""The settings of the blend of experience with a postcode rating."""

from collections.abc import Mapping
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, model_validator

from models.scheme.setting import Kind, Setting
from models.scheme.settings import FrozenDict, SettingError, Settings

BAYESIAN, LIMITED = "bayesian", "limited-fluctuation"
METHODS = {BAYESIAN: "Bayesian blend", LIMITED: "Limited fluctuation"}
COUNTS = {"amounts": "Amounts-equivalent", "published": "One each, as published"}
LOWEST, HIGHEST = 0.01, 10.0
Held = TypeVar("Held")


def _multiplier(label: str, help: str, blank: str = "Not given") -> Setting:
    return Setting(label, Kind.PERCENT, help, low=LOWEST, high=HIGHEST, blank=blank)


def _age(label: str, help: str) -> Setting:
    return Setting(label, Kind.WHOLE, help, low=60, high=120, advanced=True)


def _each_once(table: Mapping[str, Any]) -> FrozenDict[str, Any]:
    for name in table:
        if sum(name.casefold() == other.casefold() for other in table) > 1:
            raise SettingError("This group is given twice. Remove one.", name)
    return FrozenDict(table)


def for_group(table: Mapping[str, Held], group: str) -> Held | None:
    return next((held for name, held in table.items() if name.casefold() == group.casefold()), None)


POSTCODE = _multiplier("Postcode rating", "One from elsewhere, as a multiplier on this group's table.", "Calculated")
_TABLE = Setting("Table", Kind.TEXT)


class Override(Settings):
    """The actuary's own multiplier for one group."""

    multiplier: Annotated[float, _multiplier("Override", "Proposed in place of the calculated multiplier.", "None")]
    reason: Annotated[str, Setting("Reason", Kind.TEXT, "Why. The trustees see this, and it stays on record.")]


class AdoptedOverride(Settings):
    """The record that Adopt keeps. Its names are as they were on the day."""

    basis: Annotated[str, Setting("Basis", Kind.TEXT, "The basis that was made.")]
    group: Annotated[str, Setting("Group", Kind.TEXT)]
    table: Annotated[str, _TABLE]
    calculated: Annotated[float, Setting("Calculated", Kind.PERCENT, "The multiplier set aside.", low=0, high=HIGHEST)]
    override: Override


class Blend(Settings):
    """The job file's [blend]. `typed_on` names the table that a group's postcode rating and override were meant for."""

    group_keys = ("group", "postcode", "overrides", "typed_on")

    method: Annotated[
        str,
        Setting(
            "Method",
            Kind.CHOICE,
            "The blend weighs experience against postcodes; limited fluctuation, against the current assumption.",
            choices=METHODS,
        ),
    ] = BAYESIAN
    deaths: Annotated[
        str,
        Setting(
            "Deaths counted",
            Kind.CHOICE,
            "In the blend. Unequal pensions make experience less certain, which the published method ignores.",
            choices=COUNTS,
        ),
    ] = "amounts"
    margin: Annotated[
        float, Setting("Margin", Kind.PERCENT, "Taken off the multiplier: 3% takes 90% to 87%.", low=-1, high=1)
    ] = 0.0
    percentile: Annotated[
        float | None,
        Setting(
            "Percentile",
            Kind.PERCENT,
            "Of the best estimate's distribution: 25% leaves one chance in four that the true multiplier is lower.",
            low=0.001,
            high=0.5,
            blank="None",
        ),
    ] = None
    extra_long_term_rate: Annotated[
        float,
        Setting("Extra long-term rate", Kind.PERCENT, "Added to the long-term rate of improvement.", "a year", 0, 0.03),
    ] = 0.0
    round_to: Annotated[
        float | None,
        Setting("Round to", Kind.PERCENT, "The nearest multiple of this, such as 5%.", low=0, high=0.5, blank="None"),
    ] = None
    tolerance: Annotated[
        float,
        Setting("Within", Kind.PERCENT, "Full credibility needs A/E this near to the truth.", low=0.005, high=0.5),
    ] = 0.05
    confidence: Annotated[
        float,
        Setting("With probability", Kind.PERCENT, "The chance of being that near.", low=0.5, high=0.999),
    ] = 0.9
    run_off_from: Annotated[int, _age("Run off from age", "The last age with the whole adjustment.")] = 95
    run_off_to: Annotated[int, _age("Run off by age", "From this age the standard table is unadjusted.")] = 110
    group: Annotated[str | None, Setting("Group", Kind.TEXT, "The one charted.", blank="The one with most deaths")] = (
        None
    )
    postcode: Annotated[Mapping[str, Annotated[float, POSTCODE]], AfterValidator(_each_once)] = FrozenDict()
    overrides: Annotated[Mapping[str, Override], AfterValidator(_each_once)] = FrozenDict()
    typed_on: Annotated[Mapping[str, Annotated[str, _TABLE]], AfterValidator(_each_once)] = FrozenDict()
    adopted: tuple[AdoptedOverride, ...] = ()

    @model_validator(mode="after")
    def _runs_off_upwards(self) -> Self:
        if self.run_off_to <= self.run_off_from:
            raise SettingError("The run-off must end at a later age than it starts. Change one age.", "run_off_to")
        return self

    def typed_for(self, group: str, table: str) -> tuple[float | None, Override | None]:
        """The group's postcode rating and override, unless they were meant for another table."""
        if (for_group(self.typed_on, group) or table).casefold() != table.casefold():
            return None, None
        return for_group(self.postcode, group), for_group(self.overrides, group)

    def with_typed(self, group: str, table: str, postcode: float | None, override: Override | None) -> Self:
        entries = {"postcode": postcode, "overrides": override, "typed_on": table if postcode or override else None}
        return self.changed(
            **{
                key: {name: held for name, held in getattr(self, key).items() if name.casefold() != group.casefold()}
                | ({} if entry is None else {group: entry})
                for key, entry in entries.items()
            }
        )
