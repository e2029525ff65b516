"""The settings of the experience study."""

from datetime import date, timedelta
from typing import Annotated, Self

from pydantic import model_validator

from models.formats import long_date
from models.scheme.schedule import Schedule
from models.scheme.setting import YEAR, Kind, Setting, basis_setting, schedule_setting
from models.scheme.settings import SettingError, Settings

EXPOSURES = {"central": "Central × force", "initial": "Initial × q", "central_q": "Central × q"}
AGES = {"last": "Last birthday", "nearest": "Nearest birthday"}
ADJUSTMENTS = {"multiplier": "A multiplier", "rating": "An age rating"}
_SPLITS = "One of age, year, pension, year_of_birth, time_since_retirement and group, or a member column."


class Restating(Settings):
    """How pensions are brought to the money of one date."""

    increasing_share: Annotated[
        float,
        Setting(
            "Share that increases",
            Kind.PERCENT,
            "When restating, each year's increase factor is raised to this power.",
            low=0,
            high=1,
            advanced=True,
        ),
    ] = 1.0
    increases: Annotated[
        Schedule,
        schedule_setting(
            "April increases",
            "When restating, these add to or replace the built-in increases, which follow the Retail Prices Index.",
            YEAR,
            Setting("Increase", Kind.PERCENT, low=0, high=0.5),
            blank="As built in",
            advanced=True,
        ),
    ] = Schedule()


class Study(Restating):
    """The period over which deaths are compared with those expected."""

    start: Annotated[date, Setting("First day", Kind.DATE, "Included in the study.")]
    end: Annotated[date, Setting("Last day", Kind.DATE, "Included in the study.")]
    basis: Annotated[
        str | None, basis_setting("Expected deaths on", "The basis to test. By default the headline one.")
    ] = None
    merge_duplicates: Annotated[
        bool,
        Setting(
            "Merge duplicates",
            Kind.SWITCH,
            "Study a person with several records as one life, with their pensions added. The valuation is unchanged.",
        ),
    ] = False
    exposure: Annotated[
        str,
        Setting(
            "Expected deaths from",
            Kind.CHOICE,
            "The exposure and the rate. Central × q is inconsistent, and is there to match old reports.",
            choices=EXPOSURES,
            advanced=True,
        ),
    ] = "central"
    age: Annotated[
        str, Setting("Age at", Kind.CHOICE, "How time at risk is sorted by age.", choices=AGES, advanced=True)
    ] = "last"
    adjustment: Annotated[
        str,
        Setting(
            "Express experience as",
            Kind.CHOICE,
            "An age rating is on 100% of the table. Tables are ranked at their best adjustment of this kind.",
            choices=ADJUSTMENTS,
            advanced=True,
        ),
    ] = "multiplier"
    restate_to: Annotated[
        date | None,
        Setting(
            "Revalue deceased members' pensions to",
            Kind.DATE,
            "Raise pensions that ceased to this date: that of the living's pensions, usually the valuation date.",
            blank="Not restated",
            advanced=True,
        ),
    ] = None
    split_by: Annotated[str, Setting("Split by", Kind.TEXT, _SPLITS)] = "year"
    then_by: Annotated[str | None, Setting("Then by", Kind.TEXT, "A second split.", blank="Nothing else")] = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.end < self.start:
            raise SettingError(
                f"The study ends on {long_date(self.end)}, before it starts on {long_date(self.start)}."
                " Correct one of the dates.",
                "end",
            )
        return self

    @classmethod
    def three_years_to(cls, end: date) -> Self:
        after = end + timedelta(days=1)
        start = date(after.year - 3, after.month, 1) + timedelta(days=after.day - 1)
        return cls.read({"start": start, "end": end})
