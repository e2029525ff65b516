"""The job file's sections that import tables and population data. They are read when the job is opened."""

from datetime import date
from typing import Annotated

from models.scheme.setting import YEAR, Kind, Setting
from models.scheme.settings import Settings

_NAME = Setting("Name", Kind.TEXT, "What the bases call it.")
_FILE = Setting("File", Kind.TEXT, "Relative to the job file.")
_SHEET = Setting("Sheet", Kind.TEXT, "Where several have rates, and the name doesn't settle it.")
_COLUMN = Setting("Column", Kind.TEXT, "Where there are several: the heading, letter or first cell of the rates.")
_AS_IT_SEEMS = "As the file shows"
_AS_NAMED = "As the name says"
_MADE_WITH = "What the projection was made with. Both are needed to move it to another long-term rate."

# The power of ten that figures on each scale are divided by.
POWERS = {"fraction": 0, "percent": 2, "per thousand": 3, "per 10,000": 4, "per 100,000": 5, "per million": 6}
_SCALE = Setting(
    "Written as",
    Kind.CHOICE,
    "A cell with its own % sign is always a percentage.",
    choices={
        "fraction": "Fractions (0.015)",
        "percent": "Percentages (1.5)",
        "per thousand": "Per thousand (15)",
        "per 10,000": "Per 10,000 (150)",
        "per 100,000": "Per 100,000 (1,500)",
        "per million": "Per million (15,000)",
    },
    blank=_AS_IT_SEEMS,
)
_TABLE_HOLDS = Setting(
    "The figures are",
    Kind.CHOICE,
    "The force of mortality at exact ages, or the central rate, is converted to q.",
    choices={"q": "q, the chance of dying", "mu": "μ, the force of mortality", "m": "m, the central rate"},
    blank=_AS_IT_SEEMS,
)
_GRID_HOLDS = Setting(
    "The figures are",
    Kind.CHOICE,
    "Reduction factors are cumulative; a yearly factor is 1 less that year's rate.",
    choices={
        "rates": "Yearly rates of improvement",
        "reduction factors": "Cumulative reduction factors",
        "yearly factors": "Yearly factors (1 − rate)",
        "q": "Projected q",
    },
    blank=_AS_IT_SEEMS,
)


class TableImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str, _FILE]
    base_date: Annotated[
        date | None, Setting("Base date", Kind.DATE, "When its rates apply. Known for S2, S3, S4 and ONS tables.")
    ] = None
    sheet: Annotated[str | None, _SHEET] = None
    column: Annotated[str | None, _COLUMN] = None
    holds: Annotated[str | None, _TABLE_HOLDS] = None
    scale: Annotated[str | None, _SCALE] = None
    extend: Annotated[bool, Setting("Extend to age 120", Kind.SWITCH, "For a table that ends with survivors.")] = False


class GridImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str, _FILE]
    sheet: Annotated[str | None, _SHEET] = None
    column: Annotated[str | None, _COLUMN] = None
    holds: Annotated[str | None, _GRID_HOLDS] = None
    scale: Annotated[str | None, _SCALE] = None
    long_term_rate: Annotated[
        float | None,
        Setting("Long-term rate", Kind.PERCENT, _MADE_WITH, "a year", -0.1, 0.1, blank=_AS_NAMED),
    ] = None
    last_data_year: Annotated[
        int | None, Setting("Last data year", Kind.WHOLE, _MADE_WITH, low=YEAR.low, high=YEAR.high, blank=_AS_NAMED)
    ] = None


class PopulationImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str | None, Setting("File", Kind.TEXT, "One file of deaths and exposures.")] = None
    deaths: Annotated[str | None, Setting("Deaths", Kind.TEXT, "A file of deaths alone.")] = None
    exposures: Annotated[str | None, Setting("Exposures", Kind.TEXT, "A file of exposures alone.")] = None
    area: Annotated[
        str | None, Setting("Area", Kind.TEXT, "Where the file has several. By default England and Wales.")
    ] = None


class RatingModelImport(Settings):
    name: Annotated[str, Setting("Name", Kind.TEXT, "What [rating] calls it.")]
    file: Annotated[str, _FILE]
