"""Which columns of a directory hold what, and the deciles in its rows."""

import csv
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Flags
from models.errors import InputError
from models.files.directories.ranks import deciles_by_rank
from models.scheme.directory import Deciles
from models.scheme.postcodes import Postcodes

_POSTCODE = ("pcds", r"pcd[278]?", r"post(al)?code", r".*postcode.*")
_DECILE = (
    r"(deprivation)?decile",
    r"englandequivalentdecile",
    r"(indexofmultipledeprivation|[sw]?imd)(\d*|\d+v2)decile\d*",
    r".*decile.*",
)
_NO_VALUE = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-")


@dataclass(frozen=True)
class Layout:
    """Columns by position. With a `country`, the `figure` is a rank in that nation, and otherwise a decile."""

    delimiter: str
    postcode: int
    figure: int
    country: int | None = None
    of_2025: bool = False
    has_headings: bool = True

    @classmethod
    def of(cls, line: str) -> "Layout | None":
        """From a line of headings, or the first of a bare list of postcodes and deciles."""
        delimiter = max(",;\t|", key=line.count)
        cells = next(csv.reader([line.strip("\r\n")], delimiter=delimiter), [])
        if len(cells) == 2 and Postcodes.of(cells[:1]).valid[0]:
            return cls(delimiter, 0, 1, has_headings=False)
        names = [re.sub(r"[^a-z0-9]", "", cell.lower()) for cell in cells]
        postcode, country = _first(names, _POSTCODE), _first(names, (r"ctry(\d\dcd)?",))
        if postcode is None:
            return None
        # The earlier ranks come first: they cover all four nations, and the rating model was fitted before 2025.
        rank = _first(names, (r"imd", r"imd(19|20)ind", r"imd25ind"))
        if rank is not None and country is not None:
            return cls(delimiter, postcode, rank, country, of_2025=names[rank] == "imd25ind")
        decile = _first(names, _DECILE, alone=True)
        return None if decile is None or decile == postcode else cls(delimiter, postcode, decile)

    @property
    def columns(self) -> list[int]:
        return [place for place in (self.postcode, self.figure, self.country) if place is not None]

    def deciles(self, rows: pd.DataFrame) -> Deciles:
        """`rows` are text, indexed by their number in the file."""
        typed = rows[self.figure]
        places, spellings = pd.factorize(typed)
        texts = pd.Series(spellings).str.strip().str.lower()
        figures = pd.to_numeric(texts.mask(texts.isin(_NO_VALUE), "0"), errors="coerce").to_numpy(dtype=float)[places]
        is_count = (figures >= 0) & (figures == np.floor(figures))
        if self.country is None:
            _refuse(typed, ~is_count | (figures > 10), "a decile from 1 to 10. Correct it, or leave it blank")
            return figures.astype(np.uint8)
        remedy = "Import the file as the ONS published it"
        _refuse(typed, ~is_count, f"a deprivation rank. {remedy}")
        places, codes = pd.factorize(rows[self.country])
        nations, deciles = np.array([code.strip()[:1].upper() for code in codes])[places], np.zeros(len(rows), np.uint8)
        for nation, scale in deciles_by_rank(of_2025=self.of_2025).items():
            ranked = (nations == nation) & (figures > 0)
            _refuse(typed, ranked & (figures > len(scale)), f"one of its nation's {len(scale):,} ranks. {remedy}")
            deciles[ranked] = scale[figures[ranked].astype(np.int64) - 1]
        return deciles


def _first(names: list[str], patterns: tuple[str, ...], *, alone: bool = False) -> int | None:
    for pattern in patterns:
        found = [place for place, name in enumerate(names) if re.fullmatch(pattern, name)]
        if alone and len(found) > 1:
            raise InputError('Several columns hold deciles. Head the one to use, and no other, "decile".')
        if found:
            return found[0]
    return None


def _refuse(typed: "pd.Series[Any]", wrong: Flags, wanted: str) -> None:
    if wrong.any():
        place = int(wrong.argmax())
        raise InputError(f'Row {typed.index[place]}: "{typed.iloc[place][:40]}" is not {wanted}.')
