"""The published tables that come with the program, by their usual names."""

import tomllib
from dataclasses import dataclass
from datetime import date
from importlib.resources import files
from typing import Any
from xml.etree import ElementTree

import numpy as np

from calc.caching import constant
from calc.mortality.improvements import Grid
from calc.mortality.tables import BaseTable
from models.scheme.setting import EARLIEST
from models.scheme.table_names import name_key
from resources import FOLDER


@dataclass(frozen=True)
class StandardTable:
    name: str
    description: str
    series: str
    source: str
    base_date: date
    pymort_id: int

    @property
    def rates(self) -> BaseTable:
        return standard_rates(self)


@dataclass(frozen=True)
class StandardGrid:
    name: str
    source: str
    pymort_id: int

    @property
    def grid(self) -> Grid:
        return _grid(self.pymort_id)


@constant
def standard_tables() -> dict[str, StandardTable]:
    """By `name_key`."""
    return {
        name_key(name): StandardTable(name, about, series["name"], series["source"], series["base_date"], number)
        for series in _catalogue()["series"]
        for name, (number, about) in series["tables"].items()
    }


@constant
def standard_grids() -> dict[str, StandardGrid]:
    """By `name_key`."""
    scales = _catalogue()["improvements"]
    return {name_key(name): StandardGrid(name, scales["source"], number) for name, number in scales["tables"].items()}


def standard_key(name: str) -> str:
    """The key of the standard table or scale that `name` is another name for, or else its own."""
    aliases = {name_key(other): name_key(usual) for other, usual in _catalogue()["aliases"].items()}
    return aliases.get(name_key(name), name_key(name))


@constant
def standard_rates(table: StandardTable) -> BaseTable:
    rates = _published(table.pymort_id)
    return BaseTable(int(rates.index[0]), rates.to_numpy(dtype=float))


@constant
def _grid(pymort_id: int) -> Grid:
    rates = _published(pymort_id)
    if rates.index.nlevels == 1:  # the same rate in every year
        return Grid(int(rates.index[0]), EARLIEST.year, rates.to_numpy(dtype=float)[:, np.newaxis])
    by_year = rates.unstack()
    return Grid(int(by_year.index[0]), int(by_year.columns[0]), by_year.to_numpy(dtype=float))


@constant
def _catalogue() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "tables.toml").read_text(encoding="utf-8"))


def _published(pymort_id: int) -> Any:
    """The rates of the file's first table, by age, or by age and year. pymort's own reader makes deprecated calls."""
    import pandas as pd

    root = ElementTree.fromstring((files("pymort.table_xml") / f"t{pymort_id}.xml").read_bytes())
    rates: dict[int | tuple[int, int], float] = {}
    for axis in root.iterfind("Table[1]/Values/Axis"):
        cells = {int(cell.attrib["t"]): float(cell.text) for cell in axis.iter("Y") if cell.text}
        age = axis.get("t")
        rates |= {key if age is None else (int(age), key): rate for key, rate in cells.items()}
    return pd.Series(rates)
