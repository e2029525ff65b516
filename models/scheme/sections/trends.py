"""The settings of the scheme's own trend."""

import re
from typing import Annotated, Self

from pydantic import ValidationInfo, field_validator, model_validator

from models.errors import InputError
from models.scheme.sections.study import Restating
from models.scheme.setting import YEAR, Kind, Setting
from models.scheme.settings import SettingError

# By sex, then from the smallest pensions to the largest.
GRID_KEYS = (("men_small", "men_medium", "men_large"), ("women_small", "women_medium", "women_large"))
CALIBRATED = {
    "men": "All men",
    "men_lower": "Men, Lower",
    "men_middle": "Men, Middle",
    "men_higher": "Men, Higher",
    "women": "All women",
    "women_lower": "Women, Lower",
    "women_higher": "Women, Higher",
}
_WINDOWS = {"1": "One year", "3": "Three years"}


def _year(label: str, help: str) -> Setting:
    return Setting(label, Kind.WHOLE, help, low=1900, high=YEAR.high, blank="From the data")


def _limit(label: str) -> Setting:
    return Setting(label, Kind.POUNDS, "A year, in 2010 money.", low=1, high=1e6)


def _row(label: str, letters: str) -> Setting:
    return Setting(label, Kind.TEXT, f"A segment for each deprivation fifth, the most deprived first: {letters}.")


_MEN, _WOMEN = "L (Lower), M (Middle) or H (Higher)", "L (Lower) or H (Higher)"


class Trends(Restating):
    """The job file's [trends]."""

    first_year: Annotated[int | None, _year("First year", "By default the first whole usable year.")] = None
    last_year: Annotated[int | None, _year("Last year", "By default the last whole usable year.")] = None
    segments_from: Annotated[
        int | None, _year("Segments from", "By default the year from which most deaths have a postcode and a pension.")
    ] = None
    window: Annotated[
        str, Setting("Window", Kind.CHOICE, "The years pooled for each point on the charts.", choices=_WINDOWS)
    ] = "3"
    periods: Annotated[
        str | None,
        Setting("Periods", Kind.TEXT, "Such as 2005-2011, 2011-2019.", blank="All, and each half"),
    ] = None
    small_under: Annotated[float, _limit("Small is under")] = 5000
    large_over: Annotated[float, _limit("Large is over")] = 7500
    already_restated: Annotated[
        bool,
        Setting("Ceased pensions already revalued", Kind.SWITCH, "They are given in the valuation date's money."),
    ] = False
    men_small: Annotated[str, _row("Men, small", _MEN)] = "L L M M M"
    men_medium: Annotated[str, _row("Men, medium", _MEN)] = "M M M M H"
    men_large: Annotated[str, _row("Men, large", _MEN)] = "H H H H H"
    women_small: Annotated[str, _row("Women, small", _WOMEN)] = "L L H H H"
    women_medium: Annotated[str, _row("Women, medium", _WOMEN)] = "L L H H H"
    women_large: Annotated[str, _row("Women, large", _WOMEN)] = "L L H H H"
    calibrate_to: Annotated[
        str, Setting("Calibrate to", Kind.CHOICE, "Whose deaths the model is fitted to.", choices=CALIBRATED)
    ] = "men"
    long_term_rate: Annotated[
        float, Setting("Long-term rate", Kind.PERCENT, "Where the calibrated model converges.", low=-0.05, high=0.1)
    ] = 0.015
    smoothing: Annotated[
        float, Setting("Smoothing", Kind.NUMBER, "Of the calibrated model's period component.", low=0, high=10)
    ] = 6

    @field_validator(*GRID_KEYS[0], *GRID_KEYS[1])
    @classmethod
    def _five_letters(cls, text: str, info: ValidationInfo) -> str:
        letters = re.sub(r"[\s,]", "", text.upper())
        allowed, named = ("LMH", _MEN) if info.field_name in GRID_KEYS[0] else ("LH", _WOMEN)
        if len(letters) != 5 or set(letters) - set(allowed):
            raise InputError(f"Give five letters, the most deprived fifth first, each {named}.")
        return " ".join(letters)

    @field_validator("periods")
    @classmethod
    def _readable_periods(cls, text: str | None) -> str | None:
        read_periods(text)
        return text

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_year and self.last_year and self.last_year < self.first_year:
            raise SettingError("The last year is before the first. Correct one of them.", "last_year")
        if self.large_over < self.small_under:
            raise SettingError("Large pensions can't start below small ones. Correct one limit.", "large_over")
        return self


def read_periods(text: str | None) -> list[tuple[int, int]]:
    periods = []
    for part in re.split("[,;]", text) if text else ():
        found = re.fullmatch(r"\s*(\d{4})\s*(?:-|–|to)\s*(\d{4})\s*", part)
        if not found or int(found[2]) <= int(found[1]):
            raise InputError(f'"{part.strip()}" is not a period. Write them as 2005-2011, 2011-2019.')
        periods.append((int(found[1]), int(found[2])))
    return list(dict.fromkeys(periods))
