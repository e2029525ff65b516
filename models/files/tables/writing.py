"""An item as a CSV file that reads back exactly."""

import csv
import io
from collections.abc import Iterator, Sequence

import numpy as np

from models.files.tables.rating_models import rating_model_rows
from models.files.tables.wording import GRID_CORNER, GRID_TITLE, SOURCE_TITLE, TABLE_TITLE
from models.scheme.library import ImportedGrid, ImportedTable, Item, Population
from models.scheme.members import SEXES
from models.scheme.mortality.rating_model import RatingModel


def item_to_csv(item: Item) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_rows(item))
    return text.getvalue().encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def _rows(item: Item) -> Iterator[Sequence[object]]:
    if isinstance(item, ImportedTable):
        yield from ([TABLE_TITLE + item.name], [SOURCE_TITLE + item.source], ["Base date", item.base_date])
        yield "Age", "qx"
        yield from enumerate(item.rates.rates.tolist(), item.rates.first_age)
    elif isinstance(item, ImportedGrid):
        yield from ([GRID_TITLE + item.name], [SOURCE_TITLE + item.source], [GRID_CORNER, *item.grid.years.tolist()])
        yield from ([age, *rates] for age, rates in enumerate(item.grid.rates.tolist(), item.grid.first_age))
    elif isinstance(item, RatingModel):
        yield from rating_model_rows(item)
    elif isinstance(item, Population):
        yield "sex", "year", "age", "deaths", "exposure"
        for sex, age, year in np.argwhere(~np.isnan(item.deaths + item.exposures)).tolist():
            counts = (float(each[sex, age, year]) for each in (item.deaths, item.exposures))
            yield SEXES[sex], item.first_year + year, item.first_age + age, *counts
