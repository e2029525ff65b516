"""Writes members as a file that reads back to the same values."""

import csv
import io

import numpy as np
import pandas as pd

from calc.progress import checkpoint
from models.scheme.members import Members

_BLOCK_ROWS = 50_000
_FORMULA_STARTS = ("=", "+", "-", "@")


def members_to_csv(members: Members) -> bytes:
    """The rows in use, under the fields' own names, in UTF-8 with the mark that tells Excel so."""
    output = io.BytesIO()
    text = io.TextIOWrapper(output, encoding="utf-8-sig", newline="")
    # Quoting everything shows a reader that a cell of several lines is meant, and is not a stray quotation mark.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if _has_line_breaks(members.frame) else csv.QUOTE_MINIMAL)
    writer.writerow(_never_formulas(members.frame.columns.to_series()))
    for start in range(0, len(members), _BLOCK_ROWS):
        checkpoint(start / len(members))
        block = members.frame.iloc[start : start + _BLOCK_ROWS]
        writer.writerows(zip(*(column_texts(_never_formulas(column)) for _, column in block.items()), strict=True))
    text.flush()
    return output.getvalue()


def _never_formulas(column: pd.Series) -> pd.Series:
    """After a space, a spreadsheet takes it for text. Our reader drops the space."""
    if column.dtype.kind != "O":
        return column
    risky = [text for text in column.unique() if isinstance(text, str) and text.startswith(_FORMULA_STARTS)]
    return column.astype("str").mask(column.isin(risky), " " + column.astype("str")) if risky else column


def _has_line_breaks(frame: pd.DataFrame) -> bool:
    texts = (frame.columns, *(column for _, column in frame.items() if column.dtype == "str"))
    return any("\n" in (joined := "".join(column.tolist())) or "\r" in joined for column in texts)


def column_texts(column: pd.Series) -> list[str]:
    values = column.to_numpy()
    if values.dtype.kind == "M":
        texts = np.datetime_as_string(values, unit="D").astype(object)
    elif values.dtype.kind == "f":
        texts = np.fromiter(map(_number, values.tolist()), dtype=object)
    else:
        texts = values.astype(object)
    texts[column.isna().to_numpy()] = ""
    return texts.tolist()


def _number(number: float) -> str:
    """With three decimal places, 1.234 could be taken for over a thousand."""
    text = repr(number)
    return text + "0" if text[-4:-3] == "." and "e" not in text else text
