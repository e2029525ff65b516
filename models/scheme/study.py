"""The settings of the experience study."""

from datetime import date, timedelta
from typing import Annotated, Self

from pydantic import model_validator

from models.formats import long_date
from models.scheme.setting import Kind, Setting, SettingError, Settings, basis_setting


class Study(Settings):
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
