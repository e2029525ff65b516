"""The published rates that the law sets, with any that the user has added. docs/credits.md has their sources."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from calc.caching import cached, constant
from calc.statutory.by_year import FIRST_YEAR
from models.scheme.schedule import Schedule
from models.scheme.sections.statutory import NOTHING_ADDED, Statutory
from models.scheme.setting import read_number
from resources import FOLDER

# The fixed rate is set for five years at a time.
_YEARS_OF_A_FIXED_RATE = 5


@dataclass(frozen=True, eq=False)
class StatutoryTables:
    """By calendar year, by the year of the Order, and by the tax year of leaving."""

    september_inflation: Mapping[int, float]
    section_148: Mapping[int, float]
    gmp_fixed_rates: Mapping[int, float]

    def septembers_known(self, on: date) -> dict[int, float]:
        return {year: rate for year, rate in self.september_inflation.items() if date(year, 10, 31) <= on}

    def orders_known(self, on: date) -> dict[int, float]:
        return {year: rate for year, rate in self.section_148.items() if date(year, 3, 31) <= on}

    def septembers_missing(self, on: date) -> list[int]:
        """Those that had been published by that day."""
        years = range(min(self.september_inflation), on.year + (on >= date(on.year, 10, 31)))
        return [year for year in years if year not in self.september_inflation]

    def orders_missing(self, on: date) -> list[int]:
        years = range(min(self.section_148), on.year + (on >= date(on.year, 3, 31)))
        return [year for year in years if year not in self.section_148]

    @property
    def fixed_rates_end(self) -> date:
        """The last rate carries on for those who leave later."""
        return date(max(self.gmp_fixed_rates) + 1, 4, 5)


@constant
def shipped_tables() -> StatutoryTables:
    fixed = {
        year: rate
        for row, rate in _rows("gmp_fixed_rates")
        for year in range(int(row["left_from"][:4]), int(row["left_to"][:4]))
    }
    september = {int(row["year"]): rate for row, rate in _rows("september_inflation")}
    return StatutoryTables(september, {int(row["order_year"]): rate for row, rate in _rows("section148_orders")}, fixed)


@cached(8)
def statutory_tables(added: Statutory | None) -> StatutoryTables:
    added, shipped = added or NOTHING_ADDED, shipped_tables()
    fixed = dict(shipped.gmp_fixed_rates)
    for first, rate in _by_year(added.gmp_fixed_rates).items():
        fixed |= dict.fromkeys(range(first, max(first + _YEARS_OF_A_FIXED_RATE, max(fixed) + 1)), rate)
    for year in range(FIRST_YEAR + 1, max(fixed)):
        fixed.setdefault(year, fixed[year - 1])
    return StatutoryTables(
        {**shipped.september_inflation, **_by_year(added.september_inflation)},
        {**shipped.section_148, **_by_year(added.section_148)},
        fixed,
    )


def _by_year(schedule: Schedule) -> dict[int, float]:
    return {int(year): rate for year, rate in schedule.points}


def _rows(name: str) -> list[tuple[dict[str, str], float]]:
    lines = (FOLDER / "statutory" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return [(row, read_number(f"{row['rate']}%")) for row in csv.DictReader(lines)]
