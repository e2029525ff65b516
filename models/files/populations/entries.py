"""Every figure in one population file, read and checked."""

import re
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd

from calc.arrays import Flags, Floats
from models.errors import InputError, at
from models.files.members.amounts import parse_amounts
from models.files.members.column import RawColumn
from models.files.populations.layouts import entries_on
from models.files.safe_read import read_file
from models.files.sheets import Sheet, cell_text, sheet_from_text, sheets_from_bytes
from models.files.sheets.decoding import decode
from models.files.sheets.workbook import is_workbook

_LARGEST_FILE = 100_000_000
_SPACED_HEADINGS = re.compile(r"^ *Year +Age( +\w+)+ *\r?$", re.IGNORECASE | re.MULTILINE)
_KEYS = ["area", "measure", "sex", "year", "age"]


def read_entries(path: Path, measure: str = "") -> pd.DataFrame:
    """A row for each figure, with its `value`. With a `measure`, only deaths or only exposures."""
    data = read_file(path, _LARGEST_FILE)
    with at(path):
        found: list[pd.DataFrame] = []
        for sheet in _sheets(data):
            with at(f'Sheet "{sheet.name}"') if sheet.name else nullcontext():
                found += entries_on(sheet, measure)
        entries = pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=_KEYS)
        if measure:
            entries = entries[entries["measure"] == measure]
        if entries.empty:
            raise InputError(
                f"No {measure or 'deaths or exposures'} were found. Use columns headed sex, year, age, deaths and"
                ' exposure; the Human Mortality Database\'s 1x1 files; or sheets named like "EW male deaths", with ages'
                " down and years across."
            )
        refuse(entries, entries.duplicated(_KEYS).to_numpy(), "repeats an earlier sex, year and age. Keep only one")
        return entries.assign(value=_values(entries))


def refuse(entries: pd.DataFrame, faulty: Flags, problem: str) -> None:
    if faulty.any():
        first = entries.iloc[int(faulty.argmax())]
        sheet = f' of sheet "{first["sheet"]}"' if first["sheet"] else ""
        cell = Sheet.cell_name(first["row"], first["column"])
        raise InputError(f'Cell {cell}{sheet}, "{cell_text(first["cell"])}", {problem}.')


def _sheets(data: bytes) -> tuple[Sheet, ...]:
    if not is_workbook(data) and (found := _SPACED_HEADINGS.search(text := decode(data))):
        # The Human Mortality Database lines its columns up with spaces.
        body = "\n".join("\t".join(line.split()) for line in text[found.start() :].splitlines())
        return (sheet_from_text(f"sep=\t\n{text[: found.start()]}{body}"),)
    return sheets_from_bytes(data)


def _values(entries: pd.DataFrame) -> Floats:
    # The Human Mortality Database writes a full stop for a missing figure.
    cells = entries["cell"].where(entries["cell"] != ".", "").to_numpy(dtype=object)
    read = parse_amounts(RawColumn.of("the figures", cells))
    for rows, fault in read.faults:
        refuse(entries, rows, f"{fault}. Correct it")
    if any(note.warning for note in read.notes):
        marked = np.array([bool(re.search(r"[.,]\d{3}$", cell_text(cell))) for cell in cells])
        refuse(entries, marked, "could have a decimal mark or a thousands separator. Save it without separators")
    refuse(entries, read.values < 0, "is negative. Correct it")
    return read.values
