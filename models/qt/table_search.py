"""Sorting and searching one column of a table, quickly enough for a million rows."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Flags, Ints
from models import formats
from models.formats import Format

_IN_A_DATE, _IN_A_NUMBER = set("0123456789/"), set("0123456789.−")
# NumPy 2's own strings sort far faster than Python's.
_STRINGS = getattr(np.dtypes, "StringDType", lambda: object)()


class ColumnSearch:
    """What it works out is kept, so that only the first sort or filter pays for it."""

    def __init__(self, values: Any, format: Format) -> None:
        self._values, self._format = values, format

    def is_of(self, values: Any) -> bool:
        """Whether these are the very same cells, as they are when another column has been corrected."""
        if not (values.dtype == "str" and self._values.dtype == "str"):
            return False
        return bool(np.asarray(values).__array_interface__ == np.asarray(self._values).__array_interface__)

    def shows(self, text: str) -> Flags:
        """The rows that show `text`, which is in lower case. Commas don't count."""
        wanted, format = text.replace(",", ""), self._format
        if format is not formats.TEXT:
            possible = _IN_A_NUMBER | set(format.prefix + format.suffix) if format.is_number else _IN_A_DATE
            if self._values.dtype.kind in "fiM" and not set(wanted) <= possible:
                return np.zeros(len(self._values), dtype=bool)
        return np.array([wanted in shown for shown in self._texts], dtype=bool)[self._distinct[0]]

    def order(self, rows: Ints, *, ascending: bool) -> Ints:
        """Those rows in order, with any that are missing a value last, and ties as they were."""
        ranks = self._ranks[rows]
        return rows[np.argsort(ranks if ascending else -ranks, kind="stable")]

    @cached_property
    def _distinct(self) -> tuple[Ints, Any]:
        """Each row's code, which is -1 if it is missing, and the values."""
        return pd.factorize(self._values)

    @cached_property
    def _texts(self) -> list[str]:
        values, format = self._distinct[1], self._format
        if values.dtype == "str":
            return [text.casefold().replace(",", "") for text in np.asarray(values).tolist()] + [""]
        if format.is_number and values.dtype.kind in "fi" and (np.asarray(values) >= 0).all():
            pattern = f"{format.prefix}%.{format.places}f{format.suffix.replace('%', '%%')}"
            return [pattern % value for value in (np.asarray(values) * format.scale).tolist()] + [""]
        return [format.show(value).casefold().replace(",", "") for value in values] + [""]

    @cached_property
    def _ranks(self) -> np.ndarray:
        codes, values = self._distinct
        sortable = np.asarray(values).astype(_STRINGS) if values.dtype == "str" else values
        ranks = np.full(len(values) + 1, np.nan)
        ranks[sortable.argsort(kind="stable")] = np.arange(len(values))
        return ranks[codes]
