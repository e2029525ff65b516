"""A rating model as a CSV file: its source and date, then a row for each sex and age."""

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from models.errors import InputError, at
from models.files.item_data import SIGNS_OF_BAD_DATA, item_from
from models.files.safe_read import read_file
from models.files.sheets.decoding import decode
from models.files.tables.wording import SOURCE_TITLE
from models.scheme.library import Item
from models.scheme.members import SEXES
from models.scheme.mortality.rating_model import DECILES, SIZE_BANDS, RatingModel
from models.scheme.setting import read_date

_LARGEST_FILE = 2_000_000
_DECILES = [f"decile_{level + 1}" for level in range(DECILES)]
_HEADINGS = ["sex", "age", "q", *_DECILES, *(f"size_{level + 1}" for level in range(SIZE_BANDS)), "ill_health"]


def rating_model_rows(model: RatingModel) -> Iterator[Sequence[object]]:
    yield from ([SOURCE_TITLE + model.source], ["Base date", model.base_date], _HEADINGS)
    for sex, letter in enumerate(SEXES):
        figures = np.vstack([model.base[sex], model.decile[sex], model.size_band[sex], model.ill_health[sex]])
        yield from ([letter, age, *row] for age, row in enumerate(figures.T.tolist(), model.first_age))


def read_rating_model(name: str, path: Path) -> Item:
    content = read_file(path, _LARGEST_FILE)
    with at(path):
        try:
            rows = [row for row in csv.reader(io.StringIO(decode(content), newline="")) if any(row)]
            return item_from({"kind": "rating", "name": name, **_data(rows)})
        except (*SIGNS_OF_BAD_DATA, csv.Error):
            raise InputError(
                "It is not a rating model as the Library exports one: a source, a base date, the headings, then"
                " full rows for men and for women at the same run of ages, with q from 0 to 1. Export it again."
            ) from None


def _data(rows: list[list[str]]) -> dict[str, Any]:
    (source, *_), (_, base_date, *_), headings, *body = rows
    by_sex = np.array([[row[1:] for row in body if row[0] == sex] for sex in SEXES], dtype=float)
    ages, base, *effects = by_sex.transpose(2, 0, 1)
    is_whole = headings == _HEADINGS and ages.size == len(body)
    if not is_whole or (ages != int(ages[0, 0]) + np.arange(ages.shape[1])).any():
        raise ValueError("the rows are not as they were written")
    return {
        "source": source.removeprefix(SOURCE_TITLE),
        "base_date": read_date(base_date).isoformat(),
        "first_age": int(ages[0, 0]),
        "base": base,
        "decile": np.stack(effects[:DECILES], axis=1),
        "size_band": np.stack(effects[DECILES:-1], axis=1),
        "ill_health": effects[-1],
    }
