"""The settings of postcode matching and the profile of members."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from models.formats import POUNDS
from models.scheme.setting import Kind, Setting
from models.scheme.settings import SettingError, Settings

_BAND_KEYS = ("small_from", "medium_from", "large_from")


def _pension(label: str, help: str) -> Setting:
    return Setting(label, Kind.POUNDS, help, "a year", low=0, high=1e9)


class Postcodes(Settings):
    """The job file's [postcodes]. The amounts are 2011's, raised by the RPI to December 2025 and rounded."""

    lookup: Annotated[
        str | None,
        Setting(
            "Lookup file", Kind.TEXT, "Postcodes and their deciles. Relative to the job file.", blank="Your library's"
        ),
    ] = None
    unmatched_decile: Annotated[
        int | None,
        Setting(
            "Decile if unmatched",
            Kind.WHOLE,
            "Decile 1 is the most deprived. By default, the median of the matched members.",
            low=1,
            high=10,
            blank="The scheme's median",
        ),
    ] = None
    small_from: Annotated[float, _pension("Small pensions from", "Any less is very small.")] = 950
    medium_from: Annotated[float, _pension("Medium pensions from", "Where the third size band starts.")] = 2600
    large_from: Annotated[float, _pension("Large pensions from", "Where the top size band starts.")] = 10800
    very_large_from: Annotated[
        float, _pension("Very large pensions from", "These join the longest-lived group, whatever the postcode.")
    ] = 52000

    @property
    def band_limits(self) -> tuple[float, ...]:
        return tuple(getattr(self, key) for key in _BAND_KEYS)

    @property
    def band_names(self) -> tuple[str, ...]:
        limits = [POUNDS.show(limit) for limit in self.band_limits]
        return f"Under {limits[0]}", *(f"{a} to under {b}" for a, b in pairwise(limits)), f"{limits[-1]} or more"

    @model_validator(mode="after")
    def _bands_rise(self) -> Self:
        for lower, key in zip(self.band_limits, _BAND_KEYS[1:], strict=False):
            if getattr(self, key) <= lower:
                raise SettingError("Each size band must start above the one before. Change an amount.", key)
        return self
