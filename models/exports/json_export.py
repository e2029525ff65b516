"""Results as JSON, for scripts."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from models.result import Result, Shown, Table

# Enough for any check, and few enough that the last bits of floating point don't differ between computers.
SIGNIFICANT_FIGURES = 12


def json_bytes(results: Sequence[Result]) -> bytes:
    messages = dict.fromkeys(note.text for result in results for note in result.notes_for(Shown.JSON))
    content = {"tables": {table.name: _rows(table) for table in _tables(results)}, "messages": list(messages)}
    return json.dumps(content, allow_nan=False).encode() + b"\n"


def json_frames(results: Sequence[Result]) -> dict[str, pd.DataFrame]:
    """The same tables, with the same values."""
    return {
        table.name: pd.DataFrame(_rows(table), columns=[column.key for column in table.columns_for(Shown.JSON)])
        for table in _tables(results)
    }


def _tables(results: Sequence[Result]) -> list[Table]:
    return [block for result in results for block in result.blocks_for(Shown.JSON) if isinstance(block, Table)]


def _rows(table: Table) -> list[dict[str, Any]]:
    """Without the totals, which a script that adds up a column would count twice."""
    frame = table.frame.iloc[: len(table.frame) - table.total_rows]
    keys = [column.key for column in table.columns_for(Shown.JSON)]
    return [dict(zip(keys, row, strict=True)) for row in zip(*(_plain(frame[key]) for key in keys), strict=True)]


def _plain(column: "pd.Series[Any]") -> list[Any]:
    column = column.infer_objects()
    if column.dtype.kind == "f":
        return [float(f"{x:.{SIGNIFICANT_FIGURES}g}") if np.isfinite(x) else None for x in column.tolist()]
    if column.dtype.kind == "M":
        column = column.dt.date
    values = np.where(column.isna(), np.array(None), column.astype(object)).tolist()
    return [value.isoformat() if hasattr(value, "isoformat") else value for value in values]
