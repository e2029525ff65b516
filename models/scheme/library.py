"""Imported tables and data. A scheme holds those that it uses, so that it gives the same figures anywhere."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from calc.arrays import Floats
from calc.mortality.improvements import Grid
from calc.mortality.tables import BaseTable
from models.scheme.settings import SettingError
from models.scheme.table_names import data_year_in, name_key, projection_in, rate_in, with_sex


@dataclass(frozen=True, eq=False)
class Item:
    """`source` says in words where it came from. Items are equal only to themselves, which makes a cheap cache key."""

    name: str
    source: str

    @property
    def key(self) -> "Key":
        return type(self), name_key(self.name)


Key = tuple[type[Item], str]


@dataclass(frozen=True, eq=False)
class ImportedTable(Item):
    base_date: date
    rates: BaseTable
    description: str = "imported"


@dataclass(frozen=True, eq=False)
class ImportedGrid(Item):
    """`long_term_rate` and `last_data_year` are what it was made with, where they were given apart from its name."""

    grid: Grid
    long_term_rate: float | None = None
    last_data_year: int | None = None

    @property
    def rate(self) -> float | None:
        return rate_in(self.name) if self.long_term_rate is None else self.long_term_rate

    @property
    def year(self) -> int | None:
        return self.last_data_year or data_year_in(self.name)

    @property
    def made_with(self) -> dict[str, float]:
        """Only what was given, so that the fingerprint of a grid that gives neither stays as it was signed."""
        given = {"long_term_rate": self.long_term_rate, "last_data_year": self.last_data_year}
        return {key: value for key, value in given.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Population(Item):
    """Deaths and central exposures by sex (men, then women), age and year. NaN where there are no data."""

    first_age: int
    first_year: int
    deaths: Floats
    exposures: Floats


Wanted = TypeVar("Wanted", bound=Item)


@dataclass(frozen=True)
class Library:
    """`declared` are those that the scheme's job named, which it keeps even while no basis uses them."""

    items: tuple[Item, ...] = ()
    declared: frozenset[Key] = frozenset()

    def of_kind(self, kind: type[Wanted]) -> list[Wanted]:
        return [item for item in self.items if isinstance(item, kind)]

    def find(self, kind: type[Wanted], name: str) -> Wanted | None:
        return next((item for item in self.of_kind(kind) if name_key(item.name) == name_key(name)), None)

    def plus(self, items: Iterable[Item]) -> "Library":
        """Each takes the place of any of its kind and name."""
        held = {item.key: item for item in (*self.items, *items)}
        return Library(tuple(held.values()), self.declared)

    def without(self, item: Item) -> "Library":
        return Library(tuple(other for other in self.items if other.key != item.key), self.declared - {item.key})

    def beneath(self, own: "Library") -> "Library":
        """These items and a scheme's `own`, which always win: a grid named for both sexes can't hide one of them."""
        keys = {item.key for item in own.items}
        hiding = [
            grid
            for grid in self.of_kind(ImportedGrid)
            if any((ImportedGrid, name_key(with_sex(grid.name, sex))) in keys for sex in "MF")
        ]
        return Library(tuple(item for item in self.items if item not in hiding), own.declared).plus(own.items)


NO_IMPORTS = Library()


class Missing(SettingError):
    """Something that a setting names is neither built in nor imported. `names` are those that would serve.

    `hint` is the part of the `problem` that is worth repeating when several things are missing.
    """

    def __init__(
        self, kind: type[Item], names: tuple[str, ...], problem: str, *path: str | int, hint: str = ""
    ) -> None:
        super().__init__(problem, *path)
        self.kind, self.names, self.hint = kind, names, hint

    @property
    def name(self) -> str:
        """The one to import it under: a projection's has its sex."""
        projection = projection_in(self.names[0])
        return self.names[-1] if projection and not projection.sex else self.names[0]
