"""The job file's sections that import tables and population data. They are read when the job is opened."""

from datetime import date
from typing import Annotated

from models.scheme.setting import Kind, Setting, Settings

_NAME = Setting("Name", Kind.TEXT, "What the bases call it.")
_FILE = Setting("File", Kind.TEXT, "Relative to the job file.")
_SHEET = Setting("Sheet", Kind.TEXT, "Where the workbook has several.")


class TableImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str, _FILE]
    base_date: Annotated[
        date | None, Setting("Base date", Kind.DATE, "When its rates apply. Known for the S2, S3 and S4 tables.")
    ] = None
    sheet: Annotated[str | None, _SHEET] = None
    column: Annotated[str | None, Setting("Column", Kind.TEXT, "Its heading or letter, where there are several.")] = (
        None
    )


class GridImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str, _FILE]
    sheet: Annotated[str | None, _SHEET] = None


class PopulationImport(Settings):
    name: Annotated[str, _NAME]
    file: Annotated[str | None, Setting("File", Kind.TEXT, "One file of deaths and exposures.")] = None
    deaths: Annotated[str | None, Setting("Deaths", Kind.TEXT, "A file of deaths alone.")] = None
    exposures: Annotated[str | None, Setting("Exposures", Kind.TEXT, "A file of exposures alone.")] = None
