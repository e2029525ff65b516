"""A figure that varies by age, year or term."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from calc.arrays import Floats
from models.errors import InputError
from models.formats import long_date, plain_number


@dataclass(frozen=True)
class Schedule:
    """`points` are pairs, such as an age and a rate, in rising order of the first."""

    points: tuple[tuple[float, float], ...] = ()

    @classmethod
    def of(cls, points: Mapping[float, float]) -> "Schedule":
        return cls(tuple(sorted(points.items())))

    def __len__(self) -> int:
        return len(self.points)

    @property
    def places(self) -> Floats:
        return np.array([place for place, _ in self.points], dtype=float)

    @property
    def values(self) -> Floats:
        return np.array([value for _, value in self.points], dtype=float)

    def between(self, places: Any) -> Floats:
        """In a line from each point to the next, and level beyond the ends."""
        return np.interp(places, self.places, self.values)

    def as_table(self) -> dict[str, float]:
        return {plain_number(place): value for place, value in self.points}

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(cls.as_table)
        return core_schema.is_instance_schema(cls, serialization=writer)


@dataclass(frozen=True)
class NamedCurve(Schedule):
    """Spot rates that remember where they came from. Until the job finds it, it is a name with no points."""

    name: str = ""
    source: str = ""
    day: date | None = None
    measure: str | None = None
    caution: str = ""

    def is_called(self, name: object) -> bool:
        other = name.name if isinstance(name, NamedCurve) and not name.points else name
        return isinstance(other, str) and other.strip().casefold() == self.name.casefold()

    @property
    def in_words(self) -> str:
        dated = f", at {long_date(self.day)}" if self.day else ""
        return f'"{self.name}"{dated}. {self.source}'.strip()


def is_name(value: Any) -> bool:
    """Text that doesn't start as pairs of figures do."""
    return isinstance(value, str) and bool(value.strip()) and not re.match(r"\s*[\d.]+\s*[:=\t]", value)


def pairs_in(value: Any) -> list[tuple[Any, Any]]:
    """From a job file's table or list of pairs, from text such as "60: 1%, 70: 2%", or from two pasted columns."""
    if isinstance(value, Schedule):
        return list(value.points)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, str):
        entries = re.split(r"[;\r\n]|,(?=\s*[\d.]+\s*[:=])", value)
        value = [re.split(r"\s*[:=\t]\s*", entry.strip()) for entry in entries if entry.strip()]
    if not isinstance(value, list | tuple) or any(not isinstance(p, list | tuple) or len(p) != 2 for p in value):
        raise InputError('Give pairs of figures, such as "60: 10, 70: 20" or { 60 = 10, 70 = 20 }.')
    return [(place, entry) for place, entry in value]
