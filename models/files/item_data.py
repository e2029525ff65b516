"""An imported item as plain data, for the library's files and for projects."""

from datetime import date
from typing import Any

import numpy as np

from calc.arrays import Floats
from calc.mortality.improvements import Grid
from calc.mortality.tables import BaseTable
from models.scheme.library import ImportedGrid, ImportedTable, Item, Population
from models.scheme.mortality.rating_model import DECILES, SIZE_BANDS, RatingModel
from models.scheme.setting import YEAR

KINDS: dict[type[Item], str] = {
    ImportedTable: "table",
    ImportedGrid: "grid",
    Population: "population",
    RatingModel: "rating",
}
_RATING_ARRAYS = {"base": (2,), "decile": (2, DECILES), "size_band": (2, SIZE_BANDS), "ill_health": (2,)}
_LARGEST_EFFECT = 50
SIGNS_OF_BAD_DATA = (LookupError, ValueError, TypeError, AttributeError, OverflowError, RecursionError)


def item_data(item: Item) -> dict[str, Any]:
    data: dict[str, Any] = {"kind": KINDS[type(item)], "name": item.name, "source": item.source}
    if isinstance(item, ImportedTable):
        data |= {"description": item.description, "base_date": item.base_date.isoformat()}
        return data | {"first_age": int(item.rates.first_age), "rates": item.rates.rates.tolist()}
    if isinstance(item, ImportedGrid):
        return data | _corner(item.grid) | {"rates": item.grid.rates.tolist()} | item.made_with
    if isinstance(item, RatingModel):
        data |= {"base_date": item.base_date.isoformat(), "first_age": int(item.first_age)}
        return data | {key: getattr(item, key).tolist() for key in _RATING_ARRAYS}
    assert isinstance(item, Population)
    return data | _corner(item) | {"deaths": _with_nulls(item.deaths), "exposures": _with_nulls(item.exposures)}


def item_from(data: dict[str, Any]) -> Item:
    """Raises one of SIGNS_OF_BAD_DATA unless the data are fit to calculate with."""
    name, source, age = data["name"].strip(), data["source"].strip(), _whole(data["first_age"], 0, 150)
    _require(name)
    if data["kind"] == "table":
        rates = _array(data["rates"], 1)
        _require(((rates >= 0) & (rates <= 1)).all())
        base_date = date.fromisoformat(data["base_date"])
        return ImportedTable(name, source, base_date, BaseTable(age, rates), data["description"].strip())
    if data["kind"] == "rating":
        return RatingModel(name, source, date.fromisoformat(data["base_date"]), age, *_rating_arrays(data))
    year = _whole(data["first_year"], 1000, 3000)
    if data["kind"] == "grid":
        rates = _array(data["rates"], 2)
        _require((np.abs(rates) < 1).all())
        rate, last = data.get("long_term_rate"), data.get("last_data_year")
        _require(rate is None or abs(rate) < 1)
        last = None if last is None else _whole(last, YEAR.low, YEAR.high)
        return ImportedGrid(name, source, Grid(age, year, rates), rate, last)
    deaths, exposures = _array(data["deaths"], 3), _array(data["exposures"], 3)
    _require(data["kind"] == "population" and deaths.shape == exposures.shape and len(deaths) == 2)
    _require(not any(((counts < 0) | np.isinf(counts)).any() for counts in (deaths, exposures)))
    return Population(name, source, age, year, deaths, exposures)


def same_figures(one: Item, other: Item) -> bool:
    words = {"name": "", "source": "", "description": ""}
    return one is other or item_data(one) | words == item_data(other) | words


def _rating_arrays(data: dict[str, Any]) -> list[Floats]:
    base, *effects = arrays = [_array(data[key], len(shape) + 1) for key, shape in _RATING_ARRAYS.items()]
    _require([array.shape for array in arrays] == [(*shape, base.shape[1]) for shape in _RATING_ARRAYS.values()])
    _require(((base >= 0) & (base <= 1)).all() and all((np.abs(effect) < _LARGEST_EFFECT).all() for effect in effects))
    return arrays


def _corner(held: Grid | Population) -> dict[str, int]:
    return {"first_age": int(held.first_age), "first_year": int(held.first_year)}


def _with_nulls(values: Floats) -> Any:
    return np.where(np.isnan(values), np.array(None), values.astype(object)).tolist()


def _array(values: Any, dimensions: int) -> Floats:
    array = np.array(values, dtype=np.float64)
    _require(array.ndim == dimensions and array.size)
    return array


def _whole(value: Any, low: float, high: float) -> int:
    _require(isinstance(value, int) and low <= value <= high)
    return int(value)


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("the item is not as it was saved")
