"""The published tables that come with the program, by their UK names."""

import tomllib
from dataclasses import dataclass
from datetime import date
from functools import cache

from calc.mortality.tables import BaseTable
from resources import FOLDER


@dataclass(frozen=True)
class StandardTable:
    name: str
    description: str
    series: str
    source: str
    base_date: date
    pymort_id: int


@cache
def standard_tables() -> dict[str, StandardTable]:
    """By name in capitals."""
    catalogue = tomllib.loads((FOLDER / "tables.toml").read_text(encoding="utf-8"))
    return {
        name.upper(): StandardTable(name, description, series["name"], series["source"], series["base_date"], number)
        for series in catalogue["series"]
        for name, (number, description) in series["tables"].items()
    }


@cache
def standard_rates(table: StandardTable) -> BaseTable:
    from pymort import MortXML

    rates = MortXML.from_id(table.pymort_id).Tables[0].Values["vals"]
    return BaseTable(int(rates.index[0]), rates.to_numpy(dtype=float))
