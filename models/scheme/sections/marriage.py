"""The settings of the estimate of the proportion married."""

from typing import Annotated

from models.scheme.schedule import Schedule
from models.scheme.setting import AGE, Kind, Setting, schedule_setting
from models.scheme.settings import Settings

SOURCES = {
    "best": "The best data held",
    "column": "A marital column",
    "deaths": "Pensions after deaths",
    "table": "The assumed table",
}


def _assumed(who: str) -> Setting:
    help = "By age, for a scheme with no data. The default is our own assumption, not a published table."
    return schedule_setting(f"Assumed for {who}", help, AGE, Setting("Married", Kind.PERCENT, low=0, high=1))


class Marriage(Settings):
    """The job file's [marriage]."""

    source: Annotated[str, Setting("Estimate from", Kind.CHOICE, "The first that has data.", choices=SOURCES)] = "best"
    column: Annotated[
        str | None, Setting("Marital column", Kind.TEXT, "Married, single or blank.", blank="Found by its heading")
    ] = None
    link_column: Annotated[
        str | None,
        Setting(
            "Late member's id", Kind.TEXT, "The column of a dependant's record that has it.", blank="Match postcodes"
        ),
    ] = None
    M_by_age: Annotated[Schedule, _assumed("men")] = Schedule.of({30: 0.55, 50: 0.75, 70: 0.75, 80: 0.7, 90: 0.5})
    F_by_age: Annotated[Schedule, _assumed("women")] = Schedule.of({30: 0.6, 50: 0.7, 70: 0.6, 80: 0.4, 90: 0.15})
    lifestyle_step: Annotated[
        float,
        Setting(
            "Step by lifestyle",
            Kind.PERCENT,
            "The assumed gap between one lifestyle group and the next. The default is our own assumption.",
            low=0,
            high=0.3,
        ),
    ] = 0.05
    within_days: Annotated[
        int,
        Setting("Pension starts within", Kind.WHOLE, "Of the member's death.", "days", 0, 730, advanced=True),
    ] = 92
    fewest: Annotated[
        int,
        Setting("Fewest records", Kind.WHOLE, "Behind any estimate.", "", 1, 10_000, advanced=True),
    ] = 30
