"""What tables, grids and populations are there, and how does one compare with another?"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from calc.mortality.improvements import Grid, yearly_rates
from calc.mortality.tables import BaseTable
from models import formats
from models.formats import Format
from models.result import Chart, Column, Mark, Note, Result, Series, Table
from models.scheme.imported import cautions
from models.scheme.library import ImportedGrid, ImportedTable, Item, Library, Population
from models.scheme.mortality.projections import doubtful_rate
from models.scheme.mortality.rates import every_grid, every_table
from models.scheme.mortality.rating_model import RatingModel
from models.scheme.mortality.standard_tables import StandardGrid, StandardTable

Listed = Item | StandardTable | StandardGrid
Curves = list[tuple[str, "pd.Series[float]"]]

_SHOWN_AGES = (65, 85)
_FIRST_YEAR, _LAST_YEAR = 1980, 2060


def everything(library: Library) -> list[Listed]:
    """Imports first."""
    listed: list[Listed] = [*every_table(library), *every_grid(library), *library.of_kind(Population)]
    listed += library.of_kind(RatingModel)
    return sorted(listed, key=lambda each: not isinstance(each, Item))


def kind_of(listed: Listed) -> str:
    if isinstance(listed, ImportedTable | StandardTable):
        return "Base table"
    if isinstance(listed, RatingModel):
        return "Rating model"
    return "Population" if isinstance(listed, Population) else "Improvements"


def as_item(listed: Listed) -> Item:
    if isinstance(listed, StandardTable):
        return ImportedTable(listed.name, listed.source, listed.base_date, listed.rates, listed.description)
    return ImportedGrid(listed.name, listed.source, listed.grid) if isinstance(listed, StandardGrid) else listed


def contents_table(listed: Sequence[Listed], held_in: Sequence[str]) -> Table:
    columns = [Column("name", "Name"), Column("kind", "Kind"), Column("held", "Held in")]
    columns += [Column("base_date", "Base date", formats.DATE), Column("source", "Source")]
    data = {
        "name": [each.name for each in listed],
        "kind": list(map(kind_of, listed)),
        "held": held_in,
        "base_date": pd.to_datetime(pd.Series([getattr(each, "base_date", None) for each in listed])),
        "source": [each.source for each in listed],
    }
    return Table.of("library", "Tables, grids, populations and rating models", columns, data)


def comparison(listed: Sequence[Listed], year: int) -> Result:
    """Tables and populations as q by age, and grids as improvements by year, and by age in `year`."""
    items = [as_item(each) for each in listed]
    rates = [curve for item in items for curve in _rates_of(item)]
    grids = [(item.name, item.grid) for item in items if isinstance(item, ImportedGrid)]
    charts = [*(_rate_charts(rates) if rates else ()), *(grid_charts(grids, year) if grids else ())]
    doubts = [text for each in listed if isinstance(each, ImportedTable) for text in cautions(each)]
    doubts += [text for each in listed if isinstance(each, ImportedGrid) and (text := doubtful_rate(each))]
    return Result("Library", tuple(charts), notes=tuple(Note(text, warning=True) for text in doubts))


def table_chart(name: str, table: BaseTable) -> Chart:
    return _rate_charts([(name, _by_age(table))])[0]


def grid_charts(grids: Sequence[tuple[str, Grid]], year: int) -> list[Chart]:
    first = min(max(min(grid.first_year for _, grid in grids), _FIRST_YEAR), year)
    years = np.arange(first, max(_LAST_YEAR, year) + 1)
    by_year: Curves = [
        (f"{name}, age {age}", pd.Series(yearly_rates(grid, np.array([age]), years)[0], years))
        for name, grid in grids
        for age in _SHOWN_AGES
    ]
    by_age: Curves = [
        (name, pd.Series(yearly_rates(grid, grid.ages, np.array([year]))[:, 0], grid.ages)) for name, grid in grids
    ]
    return [
        _chart("by_year", "Yearly improvement in mortality", "Year", "Improvement", by_year, formats.RATE),
        _chart("by_age", f"Improvement in {year}, by age", "Age", "Improvement", by_age, formats.RATE),
    ]


def extent(item: Item) -> str:
    """Its ages and years, in words."""
    if isinstance(item, ImportedTable):
        return f"Ages {item.rates.first_age} to {item.rates.last_age}, at {formats.long_date(item.base_date)}"
    if isinstance(item, RatingModel):
        return f"Ages {item.first_age} to {item.last_age}, at {formats.long_date(item.base_date)}"
    assert isinstance(item, ImportedGrid | Population)
    held, (ages, years) = (
        (item.grid, item.grid.rates.shape) if isinstance(item, ImportedGrid) else (item, item.deaths.shape[1:])
    )
    when = f"years {held.first_year} to {held.first_year + years - 1}"
    if isinstance(item, ImportedGrid) and years == 1:
        when = "the same in every year" + (f" from {held.first_year}" if held.first_year > 1900 else "")
    return f"Ages {held.first_age} to {held.first_age + ages - 1}, {when}"


def _rates_of(item: Item) -> Curves:
    if isinstance(item, ImportedTable):
        return [(item.name, _by_age(item.rates))]
    if isinstance(item, RatingModel):
        by_sex = zip(("men", "women"), item.base, strict=True)
        return [(f"{item.name}, {sex}", _by_age(BaseTable(item.first_age, rates))) for sex, rates in by_sex]
    if not isinstance(item, Population):
        return []
    curves = []
    for sex, deaths, exposures in zip(("men", "women"), item.deaths, item.exposures, strict=True):
        crude = -np.expm1(-deaths / np.where(exposures > 0, exposures, np.nan))
        for last in np.flatnonzero(np.isfinite(crude).any(axis=0))[-1:]:
            label = f"{item.name}, {sex} in {item.first_year + last}"
            curves.append((label, _by_age(BaseTable(item.first_age, crude[:, last]))))
    return curves


def _by_age(table: BaseTable) -> "pd.Series[float]":
    return pd.Series(table.rates, np.arange(table.first_age, table.last_age + 1))


def _rate_charts(rates: Curves) -> list[Chart]:
    title = "Chance of dying within a year (q)"
    charts = [_chart("q", title, "Age", "q (log scale)", rates, formats.PROBABILITY, log_scale=True)]
    against, base = rates[-1]
    ratios = [(name, (curve / base[base > 0]).dropna()) for name, curve in rates]
    if len(rates) > 1 and len(ratios[0][1]):
        charts.append(_chart("ratio", f"As a share of {against}", "Age", "Ratio of q", ratios, formats.PERCENT))
    return charts


def _chart(
    name: str, title: str, along: str, up: str, curves: Curves, format: Format, *, log_scale: bool = False
) -> Chart:
    frame = pd.DataFrame({f"y{place}": curve for place, (_, curve) in enumerate(curves)}).sort_index()
    columns = [Column(f"y{place}", label, format) for place, (label, _) in enumerate(curves)]
    data = {"x": frame.index.to_numpy(), **{column.key: frame[column.key].to_numpy() for column in columns}}
    series = (Series(column.key, Mark.DASHED if place % 2 else Mark.LINE) for place, column in enumerate(columns))
    table = Table.of(f"library_{name}", title, [Column("x", along, formats.WHOLE), *columns], data)
    return Chart(table, up, tuple(series), log_scale=log_scale)
