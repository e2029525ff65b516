"""The settings of one mortality assumption."""

from typing import Annotated, Self

from pydantic import BeforeValidator, SerializeAsAny, model_validator

from models.formats import plain_number
from models.scheme.mortality.improvement_models import ImprovementModel, NoImprovement, read_improvement
from models.scheme.schedule import Schedule
from models.scheme.setting import YEAR, Kind, Setting, schedule_setting
from models.scheme.settings import SettingError, Settings

MULTIPLIER = Setting(
    "Multiplier", Kind.PERCENT, "Scales every rate. Above 100% means shorter lives.", low=1e-4, high=10
)
USES = {"U": "By cohort", "C": "Frozen in one year", "B": "As if born in one year"}


def _year(label: str, help: str, blank: str) -> Setting:
    return Setting(label, Kind.WHOLE, help, low=YEAR.low, high=YEAR.high, advanced=True, blank=blank)


class Assumption(Settings):
    """A base table, a multiplier, an age rating and an improvement model."""

    table: Annotated[str, Setting("Base table", Kind.TEXT, "The table of rates that the assumption starts from.")]
    multiplier: Annotated[float, MULTIPLIER] = 1.0
    rating: Annotated[
        float,
        Setting("Age rating", Kind.NUMBER, "Added to the age: −2 treats lives as two years younger.", "years", -30, 30),
    ] = 0.0
    improvement: Annotated[SerializeAsAny[ImprovementModel], BeforeValidator(read_improvement)] = NoImprovement()
    bands: Annotated[
        Schedule,
        schedule_setting(
            "Multipliers by age",
            "From each of these ages, its multiplier takes the place of the one before.",
            Setting("From age", Kind.WHOLE, low=1, high=150),
            MULTIPLIER,
            blank="The same at all ages",
            advanced=True,
        ),
    ] = Schedule()
    start_year: Annotated[
        int | None, _year("Improve from", "From 1 January of this year, unless it is the table's own.", "Base date")
    ] = None
    use: Annotated[
        str, Setting("Rates are used", Kind.CHOICE, "U, C or B in the notation.", choices=USES, advanced=True)
    ] = "U"
    use_year: Annotated[
        int | None,
        _year("That year", "Rates are frozen, or lives born, on its 1 July. By cohort, the calculator's year.", "None"),
    ] = None

    @model_validator(mode="after")
    def _has_its_year(self) -> Self:
        if self.use != "U" and self.use_year is None:
            raise SettingError(f'"{USES[self.use]}" needs that year. Give it first.', "use_year")
        return self


def table_of(assumption: Assumption) -> str:
    """The table that a multiplier is on, with any age rating."""
    rating = f" {'+' if assumption.rating > 0 else ''}{plain_number(assumption.rating)}" if assumption.rating else ""
    return assumption.table + rating
