"""The job file: a scheme's settings as TOML, pointing at its member file."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from models.errors import InputError, at
from models.files import user_library
from models.files.directories.carrying import (
    directory_to_csv,
    job_directory,
    members_extract,
    with_directory,
    with_lookup,
)
from models.files.job_imports import read_imports, with_curves_read, with_imports, without_imports
from models.files.job_text import chosen, toml_text
from models.files.member_data import assembled, with_members
from models.files.member_files import (
    is_file_of,
    read_main,
    read_previous,
    read_sources,
    read_substitute,
    read_with_tranches,
    unchanged_path,
    without_folders,
)
from models.files.members import members_to_csv, survey
from models.files.members.money import CURRENT, footing_in
from models.files.names import beside
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.files.sheets import sheets_from_bytes
from models.files.sheets.decoding import decode
from models.files.tables.writing import item_to_csv
from models.scheme.imported import carried
from models.scheme.job import Job
from models.scheme.members import AT_LEAVING, DEFERRED, Members
from models.scheme.named_columns import named_columns
from models.scheme.scheme import Scheme
from models.scheme.sections.curves import CurveImport
from models.scheme.sections.reading import NO_CHOICES, Reading
from models.scheme.sections.sources import Previous
from models.scheme.settings import SettingError

LARGEST_JOB = 5_000_000
_QUOTED_OR_NO_BREAK_SPACE = re.compile(r"""("(?:\\.|[^"\\\n])*"|'[^'\n]*')|\xa0""")


def open_job(path: Path, members_file: Path | None = None) -> Scheme:
    """`members_file` takes the place of the one that the job names."""
    content = read_file(path, LARGEST_JOB)
    with at(path):
        job = job_from_toml(content)
        find, named = partial(relative_file, path), job.scheme.members
        if members_file is None:
            if named is None:
                raise InputError('[scheme] names no member file. Add a line such as members = "members.xlsx".')
            members_file = find(named)
        with _placing(job):
            own, directory = read_imports(job, find), job_directory(job, find)
            job = with_curves_read(job, find)
    if named is None or find(named).resolve() == members_file.resolve():
        members, details = read_with_tranches(job, members_file)
    else:
        members, details = read_substitute(job.scheme, members_file, named_columns(job))
    job = job.changed(scheme=details)
    with at(path), _placing(job):
        files, previous = (members, *read_sources(job, find, members)), read_previous(job, find)
        job = with_lookup(without_folders(without_imports(job)), None)
        return with_directory(assembled(job, files, user_library.load().beneath(own), previous), directory)


def with_member_file(scheme: Scheme, members_file: Path, named: Path) -> Scheme:
    """Another main file, with nobody to ask how it is laid out. A fault in the settings is laid at `named`."""
    details = scheme.job.scheme
    if is_file_of(scheme.supplied[0], members_file):
        members = read_main(details, members_file, named_columns(scheme.job))
    else:
        members, details = read_substitute(details, members_file, named_columns(scheme.job))
    with at(named), _placing(scheme.job):
        return with_members(scheme, members, details.columns, details.reading)


def relative_file(job_path: Path, name: str) -> Path:
    """A job written on Windows may part its folders with backslashes."""
    return job_path.parent / name.replace("\\", "/")


def save_job(scheme: Scheme, path: Path) -> Path | None:
    """Point the job at the members' own files. If one has gone or changed, write the members in use beside it,
    already joined and corrected, and return where. The imported items and deciles that it needs go beside it too.
    """
    job, written = scheme.job, None
    found = [path_from(path.parent, file) for file in map(unchanged_path, scheme.supplied) if file]
    if len(found) == len(scheme.supplied):
        sources = [source.changed(file=name) for source, name in zip(job.sources, found[1:], strict=True)]
        job = job.changed(scheme=job.scheme.changed(members=found[0]), sources=sources)
    else:
        written = _write_members(path, "members", scheme.members)
        details = job.scheme.changed(members=written.name, **_as_written(scheme.members))
        job = job.changed(scheme=details, sources=(), corrections=())
    if job.previous and scheme.previous is not None:
        if file := unchanged_path(scheme.previous):
            previous = job.previous.changed(members=path_from(path.parent, file))
        else:
            file = _write_members(path, "previous", scheme.previous)
            previous, written = Previous(date=job.previous.date, members=file.name), written or file
            previous = previous.changed(**_as_written(scheme.previous))
        job = job.changed(previous=previous)
    if extract := members_extract(scheme):
        job = with_lookup(job, _write_beside(path, "postcodes", directory_to_csv(extract)).name)
    files = {
        item: _write_beside(path, user_library.file_stem(item), item_to_csv(item)).name for item in carried(scheme)
    }
    write_file(path, job_to_toml(with_imports(job, files)))
    return written


def _as_written(members: Members) -> dict[str, Any]:
    """Choices that read a copy back as it is, where its further columns would raise questions again."""
    found = survey(sheets_from_bytes(members_to_csv(members)))
    # An old project may hold, as text, a column that would now be read.
    is_text = any(column.field == "lump_sum" for column in found.columns) and not members.has("lump_sum")
    unread = {"lump_sum": ""} if is_text else {}
    # A row with no mark is current, whatever the heading of a tranche's column says.
    is_headed = any(footing_in(str(name)) == AT_LEAVING for name in members.frame)
    is_marked = (
        members.has("deferred_amounts") and (members.frame["deferred_amounts"] != "")[members.status == DEFERRED].all()
    )
    reading = Reading(deferred_amounts=CURRENT) if is_headed and not is_marked else NO_CHOICES
    if not found.questions:
        return {"columns": unread, "reading": reading}
    columns = {name: name * members.has(name) for name in ("pension", "spouse_pension", "retirement_date")}
    return {
        "columns": columns | unread | {"spouse_pension_in_payment": ""},
        "reading": reading.changed(pension_period="year"),
    }


def _named_after(job_path: Path, ending: str) -> Path:
    return beside(job_path, f"{job_path.stem}-{ending}", ".csv", spare=len("-99"))


def _write_members(job_path: Path, ending: str, members: Members) -> Path:
    path = _unused_path(_named_after(job_path, ending))
    write_file(path, members_to_csv(members))
    return path


def _write_beside(job_path: Path, ending: str, content: bytes) -> Path:
    path = _unused_path(_named_after(job_path, ending), content)
    write_file(path, content)
    return path


def job_data(job: Job) -> dict[str, Any]:
    """Only what was chosen. Defaults never change, so leaving them out can't move a saved figure."""
    data = chosen(job)
    for basis, written in zip(job.bases, data["bases"], strict=True):
        written |= {key: curve.name for key, curve in basis.named_curves.items()}
    if job.march_2023:
        data["march_2023"] |= {key: curve.name for key, curve in job.march_2023.named_curves.items()}
    held = (curve for curve in job.used_curves if not any(curve.is_called(each.name) for each in job.curves))
    if curves := [chosen(CurveImport.of(curve)) for curve in held]:
        data["curves"] = data.get("curves", []) + curves
    return data


def job_to_toml(job: Job, comments: Mapping[str, str] | None = None) -> bytes:
    """`comments` go above the sections that they name."""
    return toml_text(job_data(job), comments or {}).encode()


def job_from_toml(content: bytes) -> Job:
    try:
        data = tomllib.loads(_decode(content))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"This can't be read as a job file: {error}. Correct that line: text goes in straight quotation marks,"
            ' a date is written 2025-12-31, a rate 0.04 or "4%", and a path with / between folders.'
        ) from None
    try:
        return Job.read(data).without_used_curves()
    except SettingError as error:
        raise _placed(error, data) from None


def _decode(content: bytes) -> str:
    """As Notepad may have saved it, perhaps with no-break spaces pasted from an email or a web page."""
    try:
        text = decode(content).replace("\r\n", "\n").replace("\r", "\n")
    except InputError:
        raise InputError("This is not a job file, or it is damaged. A job file is plain text: choose one.") from None
    return _QUOTED_OR_NO_BREAK_SPACE.sub(lambda found: found[1] or " ", text)


@contextmanager
def _placing(job: Job) -> Iterator[None]:
    try:
        yield
    except SettingError as error:
        raise _placed(error, job_data(job)) from None


def _placed(error: SettingError, data: Any) -> InputError:
    """Name the place as the file does, such as `[[bases]] "2022", mortality.Men.multiplier`."""
    words = ""
    for depth, step in enumerate(error.path):
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(step, int):
            name = data.get("name") if isinstance(data, dict) else None
            words += f" number {step + 1}," if name is None else f' "{name}",'
        elif depth == 0:
            words = f"[[{step}]]" if isinstance(data, list | tuple) or step in ("bases", "groups") else f"[{step}]"
        else:
            words += f" {step}" if words[-1] in ",]" else f".{step}"
    return InputError(f"{words.rstrip(',')}: {error.problem}" if words else error.problem)


def path_from(folder: Path, target: Path) -> str:
    """Relative, so that it survives the folder being moved or sent on."""
    try:
        return Path(os.path.relpath(target.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another Windows drive
        return target.resolve().as_posix()


def _unused_path(path: Path, content: bytes | None = None) -> Path:
    """A file that already has this `content` may be used again."""
    candidate, number = path, 1
    while candidate.exists() and not (content and candidate.is_file() and read_file(candidate) == content):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate
