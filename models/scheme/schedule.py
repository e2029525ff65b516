"""A figure that varies by age, year or term."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from calc.arrays import Floats
from models.errors import InputError
from models.formats import plain_number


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
