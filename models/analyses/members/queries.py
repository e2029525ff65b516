"""The rows behind the data checks. They are personal data, and are listed only when asked for."""

from typing import Any

import numpy as np
import pandas as pd

from calc.arrays import Ints
from models import formats
from models.analyses.members.record_queries import record_queries
from models.engine.members.duplicates import duplicates_in, name_columns
from models.result import Column, Result, Shown, Table
from models.scheme.members import FIELDS, FROM_SHEET, Members
from models.scheme.provenance import FILE_COLUMN
from models.scheme.scheme import Scheme

_PLACE = (Column("file", "File"), Column("sheet", "Sheet"), Column("row", "Row", formats.WHOLE), Column("id", "Id"))
_CELL = (Column("field", "Field"), Column("value", "Value"))
_QUERY = Column("query", "Query")
_DETAILS = ("sex", "date_of_birth", "postcode", "status", "pension", "start_date", "date_of_death", "exit_date")


def listed_queries(scheme: Scheme) -> Result:
    """For the screen, which lists the rejects elsewhere."""
    return Result("Queries", tuple(table for table in (doubt_rows(scheme), duplicate_rows(scheme)) if len(table.frame)))


def reject_rows(scheme: Scheme) -> Table:
    rejects = scheme.members.rejects
    labels = rejects["field"].replace({key: column.label for key, column in FIELDS.items()})
    frame = rejects.assign(field=labels, query=rejects["reason"])
    return _table("reject_queries", "Rejected rows", (*_PLACE, *_CELL, _QUERY), frame)


def doubt_rows(scheme: Scheme) -> Table:
    members = scheme.members
    parts = [
        _places(members, positions).assign(
            field=FIELDS[query.field].label,
            value=_as_text(members, query.field, positions),
            query=f"{query.check}. {query.question}",
        )
        for query in record_queries(members, scheme.job.scheme.valuation_date)
        if len(positions := np.flatnonzero(query.records))
    ]
    frame = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    return _table("doubt_queries", "Doubtful records", (*_PLACE, *_CELL, _QUERY), frame)


def duplicate_rows(scheme: Scheme) -> Table:
    """Records that belong together are adjacent, and have one number under Set."""
    members, found = scheme.members, duplicates_in(scheme.members)
    several = np.flatnonzero(found.several)
    ids = members.frame["id"].to_numpy()
    repeats = pd.DataFrame({"id": ids, "person": found.person})[found.repeated_id]
    strangers = repeats.index[repeats.groupby("id")["person"].transform("nunique") > 1].to_numpy()
    people = pd.factorize(found.person[several])[0]
    sets = np.concatenate([people, people.max(initial=-1) + 1 + pd.factorize(ids[strangers])[0]])
    disputed, same = "The records disagree about a death. Which is right?", "One person? Is each pension due?"
    asked = (
        same,
        disputed,
        "This is the same as an earlier row. Was it sent twice?",
        "A later row is the same as this.",
    )
    kinds = np.select([found.sent_twice, found.disputed_death, found.several_pensions], [2, 1, 0], 3)
    queries = np.concatenate(
        [
            np.array(asked, dtype=object)[kinds[several]],
            np.full(len(strangers), "Different people seem to share this id. Is that right?", dtype=object),
        ]
    )
    order = np.argsort(sets, kind="stable")
    positions = np.concatenate([several, strangers])[order]
    # Keyed apart from our own columns, whatever the file's headings.
    details = {f" {name}": name for name in (*name_columns(members), *_DETAILS) if name in members.frame}
    cells = {key: members.frame[name].array[positions] for key, name in details.items()}
    frame = _places(members, positions).assign(set=sets[order] + 1, query=queries[order], **cells)
    described = {column.key: column for column in members.columns}
    columns = (Column(key, described[name].label, described[name].format) for key, name in details.items())
    return _table(
        "duplicate_queries", "Duplicates", (Column("set", "Set", formats.WHOLE), *_PLACE, *columns, _QUERY), frame
    )


def _places(members: Members, positions: Ints) -> pd.DataFrame:
    frame = members.frame
    origins = {"file": FILE_COLUMN, "sheet": FROM_SHEET}
    sheets = {key: frame[name].array[positions] for key, name in origins.items() if name in frame}
    return pd.DataFrame({**sheets, "row": frame.index.to_numpy()[positions], "id": frame["id"].array[positions]})


def _as_text(members: Members, field: str, positions: Ints) -> Any:
    codes, values = pd.factorize(members.frame[field].iloc[positions], use_na_sentinel=False)
    return np.array([FIELDS[field].format.show(value) for value in values], dtype=object)[codes]


def _table(name: str, title: str, columns: tuple[Column, ...], frame: pd.DataFrame) -> Table:
    held = tuple(column for column in columns if column.key not in ("file", "sheet") or column.key in frame)
    return Table(name, title, held, frame.reindex(columns=[column.key for column in held]), shown=Shown.SCREEN)
