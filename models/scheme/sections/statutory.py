"""Statutory figures that are later than the tables which come with the program."""

from typing import Annotated

from calc.statutory.by_year import FIRST_YEAR
from models.scheme.schedule import Schedule
from models.scheme.setting import LATEST, Kind, Setting, schedule_setting
from models.scheme.settings import Settings


def _by_year(label: str, help: str, year: str) -> Setting:
    years = Setting(year, Kind.WHOLE, low=FIRST_YEAR, high=LATEST.year)
    return schedule_setting(label, help, years, Setting("Rate", Kind.PERCENT, low=-0.1, high=0.3), blank="None added")


class Statutory(Settings):
    """The job file's [statutory]. A year that is given here stands, even if a later release has it too."""

    september_inflation: Annotated[
        Schedule, _by_year("September's inflation", "The rise in CPI over the year to September.", "Year")
    ] = Schedule()
    section_148: Annotated[
        Schedule, _by_year("Section 148 orders", "The increase for the latest tax year in each Order.", "Year of Order")
    ] = Schedule()
    gmp_fixed_rates: Annotated[
        Schedule,
        _by_year("GMP fixed rates", "For leavers from 6 April of that year, until the next one given.", "Leavers from"),
    ] = Schedule()


NOTHING_ADDED = Statutory()
