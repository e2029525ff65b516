"""What a project holds: a scheme as plain, versioned parts. No file that they name is looked at."""

import json
import os
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from itertools import chain
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np
import pandas as pd

from calc.progress import checkpoint
from models import __version__
from models.errors import InputError
from models.files import user_library
from models.files.archive import unzipped
from models.files.directories.carrying import members_extract, with_directory
from models.files.directories.store import directory_bytes, directory_from
from models.files.item_data import item_data, item_from
from models.files.job_file import job_from_toml, job_to_toml
from models.files.member_data import assembled
from models.result import Note, Shown
from models.scheme.imported import beneath_project, carried
from models.scheme.library import NO_IMPORTS, Library
from models.scheme.members import SEXES, STATUSES, ColumnUse, Members, Source
from models.scheme.scheme import Scheme

FORMAT_VERSION = 1
LARGEST_POSTCODES = 200_000_000
_VALUES_AT_ONCE = 20_000


def parts_of(scheme: Scheme, folder: Path) -> dict[str, bytes]:
    parts = {
        "manifest.json": _json({"format": FORMAT_VERSION, "saved_by": f"Lifebasis {__version__}"}),
        "job.toml": job_to_toml(scheme.job),
        "members.json": _json(_members_data(scheme.supplied[0], folder)),
    }
    for number, file in enumerate(scheme.supplied[1:], 1):
        parts[f"source-{number}.json"] = _json(_members_data(file, folder))
    if scheme.previous is not None:
        parts["previous.json"] = _json(_members_data(scheme.previous, folder))
    if items := carried(scheme):
        declared = scheme.library.declared
        parts["imports.json"] = _json([{**item_data(item), "declared": item.key in declared} for item in items])
    if extract := members_extract(scheme):
        parts["postcodes.zip"] = directory_bytes(extract)
    return parts


def scheme_from(parts: dict[str, bytes], folder: Path) -> Scheme:
    version = json.loads(parts["manifest.json"])["format"]
    if version > FORMAT_VERSION:
        raise InputError(f"It was saved by a newer Lifebasis (project format {version}). Upgrade to open it.")
    job = job_from_toml(parts["job.toml"])
    if job.report and (named := job.report.files_named):  # we save the file itself, never one to fetch
        job = job.changed(report=job.report.changed(**dict.fromkeys(named)))
    names = ["members.json", *(f"source-{number}.json" for number in range(1, len(job.sources) + 1))]
    files = [_members_from(json.loads(parts[name]), folder) for name in names]
    previous = _members_from(json.loads(parts["previous.json"]), folder) if job.previous else None
    own = _imports_from(json.loads(parts["imports.json"])) if "imports.json" in parts else NO_IMPORTS
    extract = None
    if "postcodes.zip" in parts:
        unzipped(parts["postcodes.zip"], LARGEST_POSTCODES)  # proves its sizes
        extract = replace(directory_from(parts["postcodes.zip"]), extract=True)
    return with_directory(assembled(job, files, beneath_project(user_library.load(), own, job), previous), extract)


def _imports_from(data: list[dict[str, Any]]) -> Library:
    declared = {item_from(each): each["declared"] for each in data}
    return Library(tuple(declared), frozenset(item.key for item in declared if declared[item]))


def _json(data: Any) -> bytes:
    return b"".join(_json_pieces(data))


def _json_pieces(data: Any) -> Iterator[bytes]:
    """A little at a time, since the window can't move during a call to `dumps`."""
    if isinstance(data, dict) and data:
        for place, (key, value) in enumerate(data.items()):
            yield (b"," if place else b"{") + _dumped(key) + b":"
            yield from _json_pieces(value)
        yield b"}"
    elif isinstance(data, list) and data:
        nested = isinstance(data[0], dict)
        for start in range(0, len(data), 1 if nested else _VALUES_AT_ONCE):
            checkpoint()
            yield b"," if start else b"["
            yield from _json_pieces(data[start]) if nested else [_dumped(data[start : start + _VALUES_AT_ONCE])[1:-1]]
        yield b"]"
    else:
        yield _dumped(data)


def _dumped(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


def _name_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # on another Windows drive
        return file.name


def _file_named(folder: Path, name: str) -> Path:
    """From the names alone: on Windows even a look at a path can call up the server that it names."""
    named = PureWindowsPath(name.replace("\0", ""))
    return Path(os.path.normpath(folder.absolute() / (named.name if named.anchor else named.as_posix())))


def _members_data(members: Members, folder: Path) -> dict[str, Any]:
    source = members.source
    return {
        "used": frame_data(members.frame),
        "rejects": frame_data(members.rejects),
        "rejected_cells": frame_data(members.rejected_cells),
        "notes": [asdict(note) | {"shown": note.shown.value} for note in members.notes],
        "columns": list(map(asdict, members.account)),
        "extract_date": members.extract_date and members.extract_date.isoformat(),
        "source": source and {"path": _name_from(folder, source.path), "fingerprint": source.fingerprint},
    }


def _members_from(data: dict[str, Any], folder: Path) -> Members:
    source = data["source"]
    return Members(
        _checked(frame_from(data["used"]).rename_axis("row")),
        frame_from(data["rejects"]),
        tuple(
            Note(note["text"], note["warning"], Shown(note["shown"]), pension=note.get("pension"))
            for note in data["notes"]
        ),
        source and Source(_file_named(folder, source["path"]), source["fingerprint"]),
        rejected_cells=frame_from(data["rejected_cells"]) if "rejected_cells" in data else pd.DataFrame(),
        account=tuple(ColumnUse(**column) for column in data.get("columns", ())),
        extract_date=date.fromisoformat(data["extract_date"]) if data.get("extract_date") else None,
    )


def _checked(frame: pd.DataFrame) -> pd.DataFrame:
    """Calculations take these things for granted, and would give wrong figures without them."""
    complete = frame[["id", "sex", "date_of_birth", "status", "pension"]].notna().all(axis=None)
    if not complete or (tuple(frame["sex"].cat.categories), tuple(frame["status"].cat.categories)) != (SEXES, STATUSES):
        raise ValueError("the members are not as they were saved")
    return frame


def frame_data(frame: pd.DataFrame) -> dict[str, Any]:
    """Column by column, each with its type, so that nothing has to be guessed on reading."""
    return {"rows": frame.index.tolist(), "columns": [_column_data(frame[name]) for name in frame.columns]}


def frame_from(data: dict[str, Any]) -> pd.DataFrame:
    columns = {column["name"]: _column_from(column) for column in data["columns"]}
    frame = pd.DataFrame(columns, index=None if columns else range(len(data["rows"])))
    return frame.set_axis(pd.Index(data["rows"], dtype="int64"))


def _column_data(column: "pd.Series[Any]") -> dict[str, Any]:
    described: dict[str, Any] = {"name": column.name}
    if isinstance(column.dtype, pd.CategoricalDtype):
        described |= {"type": "category", "categories": column.cat.categories.tolist()}
    elif column.dtype.kind == "M":
        described["type"] = "date"
    else:
        described["type"] = {"f": "number", "i": "whole"}.get(column.dtype.kind, "text")
    pieces = (column.iloc[start : start + _VALUES_AT_ONCE] for start in range(0, len(column), _VALUES_AT_ONCE))
    return described | {"values": list(chain.from_iterable(map(_plain_values, pieces)))}


def _plain_values(piece: "pd.Series[Any]") -> list[Any]:
    checkpoint()
    values = np.datetime_as_string(piece.to_numpy(), unit="D") if piece.dtype.kind == "M" else piece.to_numpy()
    return list(np.where(piece.isna(), np.array(None), values.astype(object)).tolist())


def _column_from(column: dict[str, Any]) -> Any:
    match column["type"]:
        case "category":
            return pd.Categorical(column["values"], categories=column["categories"])
        case "date":
            return np.array(column["values"], dtype="datetime64[D]").astype("datetime64[s]")
    return pd.Series(column["values"], dtype={"number": "float64", "whole": "int64", "text": "str"}[column["type"]])
