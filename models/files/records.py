"""Single rows of a member file as text, whether they were used or rejected, and rows that know where they came from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from calc.arrays import Ints
from models import formats
from models.scheme.members import FIELDS, FROM_SHEET, Members
from models.scheme.sections.sources import plain_cell


@dataclass(frozen=True, eq=False)
class Traced:
    """Members, with the record behind each of their rows and each of their rejects."""

    members: Members
    used: Ints
    rejected: Ints


@dataclass(frozen=True)
class Record:
    id: str
    row: int
    sheet: str | None
    cells: dict[str, str]


def record_in(file: Members, number: int) -> Record:
    if number < len(file):
        cells = {str(name): cell_text(str(name), column.iloc[number]) for name, column in file.frame.items()}
        return Record(cells["id"], int(file.frame.index[number]), cells.get(FROM_SHEET) or None, cells)
    place = number - len(file)
    reject, held = file.rejects.iloc[place], rejected_text(file)
    cells = {str(name): cell_text("", column.iloc[place]) for name, column in held.items()} | {"id": reject["id"]}
    sheet = cell_text("", reject.get("sheet"))
    return Record(reject["id"], int(reject["row"]), sheet or None, cells | ({FROM_SHEET: sheet} if sheet else {}))


def rejected_text(members: Members) -> pd.DataFrame:
    """A row for each reject, with no cells if they were not kept."""
    cells, count = members.rejected_cells, len(members.rejects)
    return cells.reset_index(drop=True) if len(cells) == count else pd.DataFrame(index=range(count))


def cell_text(field: str, value: Any) -> str:
    """As it would be read back."""
    if formats.is_missing(value):
        return ""
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return plain_cell(field, str(value)) if field in FIELDS and isinstance(value, float) else str(value)


def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """One under another. Text that a frame lacks is blank."""
    filled = [frame for frame in frames if len(frame)] or frames[:1]
    texts = {name for frame in filled for name, column in frame.items() if column.dtype == "str"}
    whole = pd.concat(filled)
    return whole.fillna({name: "" for name in texts if any(name not in frame for frame in filled)})


def rejects_of(frame: pd.DataFrame, field: Any, value: Any, reason: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Rows that could be read but are left out: their rejects, and their cells as text."""
    said = {"id": frame["id"].to_numpy(), "field": field, "value": value, "reason": reason}
    said |= {"sheet": frame[FROM_SHEET].to_numpy()} if FROM_SHEET in frame else {}
    rejects = pd.DataFrame({"row": frame.index.to_numpy()} | said).astype(dict.fromkeys(said, "str"))
    return rejects, pd.DataFrame({name: column_text(str(name), column) for name, column in frame.items()}, dtype="str")


def column_text(field: str, column: "pd.Series[Any]") -> Any:
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return pd.array([cell_text(field, value) for value in distinct], dtype="str")[codes]
