"""The settings of the factor calculator."""

import datetime
import re
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from models.errors import InputError
from models.formats import plain_number
from models.scheme.basis import Basis, yearly_rate
from models.scheme.mortality.notation import AssumptionOrText
from models.scheme.sections.expectancy import rate_or_the_basis
from models.scheme.setting import AGE, Kind, Setting
from models.scheme.settings import SettingError, Settings

MOST_AGES = 1000
_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:-|–|to)\s*(\d{1,9})\s*")


def read_ages(text: str) -> list[float]:
    """Such as "55-60, 62.5, 65"."""
    ages: list[float] = []
    for part in text.split(","):
        if found := _RANGE.fullmatch(part):
            first, last = (int(AGE.read(age)) for age in found.groups())
            if last < first:
                raise InputError(f'"{part.strip()}" runs backwards. Put the younger age first.')
            ages += range(first, last + 1)
        else:
            ages.append(AGE.read(part))
    if len(ages) > MOST_AGES:
        raise InputError(f"That is {len(ages):,} ages. Keep to {MOST_AGES:,}.")
    return ages


def _as_text(ages: Any) -> Any:
    if ages is None:
        return None
    text = ", ".join(map(str, ages)) if isinstance(ages, list | tuple) else str(ages)
    read_ages(text)
    return text


class Calculator(Settings):
    """Factors on one assumption: by default that of the headline basis's largest group."""

    mortality: AssumptionOrText | None = None
    ages: Annotated[
        str, Setting("Ages", Kind.TEXT, "Exact ages and ranges, such as 55-60, 62.5, 65."), BeforeValidator(_as_text)
    ] = "55, 60, 65, 70, 75, 80, 85"
    date: Annotated[
        datetime.date | None,
        Setting("Date", Kind.DATE, "When lives have those ages. By default the year of use, or the valuation date."),
    ] = None
    discount: Annotated[float | None, rate_or_the_basis("Discount rate", "Payments are discounted at this.")] = None
    increase: Annotated[float, yearly_rate("Increases", "The yearly rise in payment, first made a year on.")] = 0.0
    timing: Annotated[str, Basis.setting("timing")] = "monthly-advance"
    guarantee: Annotated[
        int, Setting("Guaranteed for", Kind.WHOLE, "Adds an annuity that is certain for so long.", "years", 0, 50)
    ] = 0
    deferred_to: Annotated[
        float | None,
        Setting(
            "Deferred to age", Kind.NUMBER, "Adds an annuity from that age.", low=0, high=120, blank="Not deferred"
        ),
    ] = None
    revaluation: Annotated[float, yearly_rate("Revaluation", "The yearly rise in a deferred annuity until then.")] = 0.0
    second_life: AssumptionOrText | None = None
    younger_by: Annotated[
        float, Setting("Younger by", Kind.NUMBER, "The first life's age less the second's.", "years", -100, 100)
    ] = 0.0

    @model_validator(mode="after")
    def _second_life_is_born(self) -> Self:
        if self.second_life and (youngest := min(read_ages(self.ages))) < self.younger_by:
            raise SettingError(
                f"At age {plain_number(youngest)} the second life would not be born yet. Raise that age, or narrow"
                " the gap.",
                "younger_by",
            )
        return self
