"""The `.lifebasis` project: a zip of plain, versioned parts."""

import io
import json
import lzma
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from models import __version__
from models.errors import InputError, at
from models.files import user_library
from models.files.directories.carrying import members_extract, with_directory
from models.files.directories.store import directory_bytes, directory_from
from models.files.item_data import item_data, item_from
from models.files.job_file import job_from_toml, job_to_toml, path_from
from models.files.member_data import assembled
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.result import Note, Shown
from models.scheme.imported import carried
from models.scheme.library import NO_IMPORTS, Library
from models.scheme.members import SEXES, STATUSES, Members, Source
from models.scheme.scheme import Scheme

SUFFIX = ".lifebasis"
FORMAT_VERSION = 1
LARGEST_PROJECT = 2_000_000_000
_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),  # in the archive
    *(LookupError, ValueError, TypeError, AttributeError, OverflowError),  # in one of its parts
)


def save_project(scheme: Scheme, path: Path) -> None:
    parts = {
        "manifest.json": _json({"format": FORMAT_VERSION, "saved_by": f"Lifebasis {__version__}"}),
        "job.toml": job_to_toml(scheme.job),
        "members.json": _json(_members_data(scheme.supplied[0], path.parent)),
    }
    for number, file in enumerate(scheme.supplied[1:], 1):
        parts[f"source-{number}.json"] = _json(_members_data(file, path.parent))
    if scheme.previous is not None:
        parts["previous.json"] = _json(_members_data(scheme.previous, path.parent))
    if items := carried(scheme):
        declared = scheme.library.declared
        parts["imports.json"] = _json([{**item_data(item), "declared": item.key in declared} for item in items])
    if extract := members_extract(scheme):
        parts["postcodes.zip"] = directory_bytes(extract)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            # A ZipInfo has a fixed date, so the same scheme gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED, compresslevel=3)
    write_file(path, content.getvalue())


def open_project(path: Path) -> Scheme:
    content = read_file(path, LARGEST_PROJECT)
    with at(path):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                return _read(archive, path.parent)
        except InputError:
            raise
        except _SIGNS_OF_DAMAGE as error:
            raise InputError("This is not a Lifebasis project, or it is damaged. Open an earlier copy.") from error


def _read(archive: zipfile.ZipFile, folder: Path) -> Scheme:
    if sum(part.file_size for part in archive.infolist()) > LARGEST_PROJECT:
        raise InputError(f"It unpacks to over {LARGEST_PROJECT // 10**9} GB, more than any project. Open another copy.")
    version = json.loads(archive.read("manifest.json"))["format"]
    if version > FORMAT_VERSION:
        raise InputError(f"It was saved by a newer Lifebasis (project format {version}). Upgrade to open it.")
    job = job_from_toml(archive.read("job.toml"))
    names = ["members.json", *(f"source-{number}.json" for number in range(1, len(job.sources) + 1))]
    files = [_members_from(json.loads(archive.read(name)), folder) for name in names]
    previous = _members_from(json.loads(archive.read("previous.json")), folder) if job.previous else None
    has_imports = "imports.json" in archive.namelist()
    own = _imports_from(json.loads(archive.read("imports.json"))) if has_imports else NO_IMPORTS
    has_postcodes = "postcodes.zip" in archive.namelist()
    extract = replace(directory_from(archive.read("postcodes.zip")), extract=True) if has_postcodes else None
    return with_directory(assembled(job, files, user_library.load().beneath(own), previous), extract)


def _imports_from(data: list[dict[str, Any]]) -> Library:
    declared = {item_from(each): each["declared"] for each in data}
    return Library(tuple(declared), frozenset(item.key for item in declared if declared[item]))


def _json(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


def _members_data(members: Members, folder: Path) -> dict[str, Any]:
    source = members.source
    return {
        "used": frame_data(members.frame),
        "rejects": frame_data(members.rejects),
        "rejected_cells": frame_data(members.rejected_cells),
        "notes": [{"text": note.text, "warning": note.warning, "shown": note.shown.value} for note in members.notes],
        "source": source and {"path": path_from(folder, source.path), "fingerprint": source.fingerprint},
    }


def _members_from(data: dict[str, Any], folder: Path) -> Members:
    source = data["source"]
    return Members(
        _checked(frame_from(data["used"]).rename_axis("row")),
        frame_from(data["rejects"]),
        tuple(Note(note["text"], note["warning"], Shown(note["shown"])) for note in data["notes"]),
        source and Source((folder.resolve() / source["path"]).resolve(), source["fingerprint"]),
        rejected_cells=frame_from(data["rejected_cells"]) if "rejected_cells" in data else pd.DataFrame(),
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
    values = column.to_numpy()
    if isinstance(column.dtype, pd.CategoricalDtype):
        described |= {"type": "category", "categories": column.cat.categories.tolist()}
    elif column.dtype.kind == "M":
        described["type"] = "date"
        values = np.datetime_as_string(values, unit="D")
    else:
        described["type"] = {"f": "number", "i": "whole"}.get(column.dtype.kind, "text")
    return described | {"values": np.where(column.isna(), np.array(None), values.astype(object)).tolist()}


def _column_from(column: dict[str, Any]) -> Any:
    match column["type"]:
        case "category":
            return pd.Categorical(column["values"], categories=column["categories"])
        case "date":
            return np.array(column["values"], dtype="datetime64[D]").astype("datetime64[s]")
    return pd.Series(column["values"], dtype={"number": "float64", "whole": "int64", "text": "str"}[column["type"]])
