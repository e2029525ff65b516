"""Reads the ONS Postcode Directory, the NSPL or a plain list of deciles, a piece at a time."""

import csv
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np
import pandas as pd

from calc.arrays import Ints
from calc.progress import checkpoint
from models.errors import InputError, at
from models.files.directories.layout import Layout
from models.files.patience import patiently
from models.files.safe_read import read_file
from models.files.sheets.decoding import decode
from models.scheme.directory import Deciles, Directory
from models.scheme.postcodes import Postcodes

_ROWS_AT_ONCE = 100_000
_MOST_ROWS = 20_000_000
_LARGEST_DECODED_WHOLE = 20_000_000
_LINES_SEARCHED, _LONGEST_LINE = 20, 20_000
_WANTED = (
    "Choose the ONS Postcode Directory or NSPL (its zip or CSV), or a CSV file with columns headed postcode and decile."
)
_SIGNS_OF_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, csv.Error)


def read_directory(path: Path) -> Directory:
    keys: list[Ints] = []
    deciles: list[Deciles] = []
    remark = ""
    with opened(path) as file, at(path):
        size = max(path.stat().st_size, 1)
        for layout, rows in _pieces(file, size):
            checkpoint(min(file.tell() / size, 1))
            postcodes = Postcodes.of(rows[layout.postcode].to_numpy(dtype=object))
            keys.append(postcodes.keys[postcodes.valid])
            deciles.append(layout.deciles(rows[postcodes.valid]) if postcodes.valid.any() else np.zeros(0, np.uint8))
            remark = " (2025 ranks: England and Wales only)" if layout.of_2025 else remark
            if sum(map(len, keys)) > _MOST_ROWS:
                raise InputError(f"It has far more rows than there are postcodes. {_WANTED}")
        if not sum(map(len, keys)):
            raise InputError(f"No full postcodes with deciles or deprivation ranks were found in it. {_WANTED}")
        return _directory(path.name + remark, np.concatenate(keys), np.concatenate(deciles))


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    if not path.is_file():
        read_file(path, 0)  # says what is wrong
    try:
        with patiently(lambda: path.open("rb")) as file:
            yield file
    except InputError:
        raise
    except PermissionError:
        raise InputError(f"{path}: It can't be opened. Close it elsewhere, or open a copy.") from None
    except _SIGNS_OF_DAMAGE as error:
        raise InputError(f"{path}: It is damaged, locked or cut short. Download or save it again.") from error


def _pieces(file: IO[bytes], size: int) -> Iterator[tuple[Layout, pd.DataFrame]]:
    for text in _texts(file, size):
        for number in range(1, _LINES_SEARCHED + 1):
            line = text.readline(_LONGEST_LINE)
            if (layout := Layout.of(line)) and (layout.has_headings or number == 1):
                if not layout.has_headings:
                    yield from _rows(io.StringIO(line), layout, number)
                yield from _rows(text, layout, number + 1)
                break


def _rows(text: IO[str], layout: Layout, first_row: int) -> Iterator[tuple[Layout, pd.DataFrame]]:
    # A row of our own sets the width, so that the file may be empty, or start with a short row.
    width = max(layout.columns) + 1
    for rows in pd.read_csv(
        _Headed(layout.delimiter.join(map(str, range(width))) + "\n", text),
        sep=layout.delimiter,
        usecols=layout.columns,
        index_col=False,
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        chunksize=_ROWS_AT_ONCE,
    ):
        yield layout, rows.rename(columns=int).set_axis(rows.index + first_row)


class _Headed(io.StringIO):
    """A line of headings, and then the rest of a file."""

    def __init__(self, headings: str, rest: IO[str]) -> None:
        super().__init__(headings)
        self._rest = rest

    def read(self, size: int | None = -1, /) -> str:
        return super().read(size) or self._rest.read(size or -1)


def _texts(file: IO[bytes], size: int) -> Iterator[IO[str]]:
    start = file.read(4)
    file.seek(0)
    if start == b"PK\x03\x04":
        with zipfile.ZipFile(file) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".csv") and "__MACOSX" not in name]
            # The ONS's zip has every postcode twice: in one file, and again in a file for each area.
            whole = [name for name in names if "multi_csv" not in name.lower() and "documents/" not in name.lower()]
            for name in whole or names:
                with archive.open(name) as part:
                    yield io.TextIOWrapper(part, "utf-8-sig", "replace")
    elif start[:2] == b"\x1f\x8b":
        yield io.TextIOWrapper(gzip.GzipFile(fileobj=file), "utf-8-sig", "replace")
    elif size > _LARGEST_DECODED_WHOLE:
        yield io.TextIOWrapper(file, "utf-16" if start[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    else:
        try:
            text = decode(file.read())
        except InputError:
            raise InputError(f"It is not a table of text. {_WANTED}") from None
        yield io.StringIO(text, newline=None)


def _directory(source: str, keys: Ints, deciles: Deciles) -> Directory:
    order = np.lexsort((deciles, keys))
    keys, deciles = keys[order], deciles[order]
    repeated = keys[:-1] == keys[1:]
    clashes = np.flatnonzero(repeated & (deciles[:-1] > 0) & (deciles[:-1] != deciles[1:]))
    if len(clashes):
        first = clashes[0]
        postcode = Postcodes(keys[first : first + 1], np.zeros(1, dtype=bool)).normalised[0]
        raise InputError(f"{postcode} is given deciles {deciles[first]} and {deciles[first + 1]}. Remove one.")
    last = np.append(~repeated, True)
    return Directory(source, keys[last], deciles[last])
