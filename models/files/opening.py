"""Opening whichever kind of file the user has: a project, a job file or members alone."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from models.files import user_library
from models.files.directories.carrying import with_directory
from models.files.job_file import LARGEST_JOB, job_from_toml, open_job, relative_file, with_member_file
from models.files.job_imports import imported_files
from models.files.members import read_members
from models.files.project import SUFFIX, Opened, read_project
from models.files.safe_read import read_file
from models.scheme.scheme import Scheme
from models.scheme.starter import starter_scheme

MEMBER_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt")


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def is_member_file(path: Path) -> bool:
    return path.suffix.lower() in MEMBER_SUFFIXES


def open_scheme(path: Path, members_file: Path | None = None) -> Scheme:
    return open_file(path, members_file).scheme


def open_file(path: Path, members_file: Path | None = None) -> Opened:
    """`members_file` replaces the members of a project or job. Members alone get a starter basis."""
    if is_member_file(path):
        return Opened(with_user_library(starter_scheme(read_members(members_file or path), path.stem, date.today())))
    if not is_project(path):
        return Opened(open_job(path, members_file))
    opened = read_project(path)
    return (
        opened if members_file is None else replace(opened, scheme=with_member_file(opened.scheme, members_file, path))
    )


def with_user_library(scheme: Scheme) -> Scheme:
    return with_directory(replace(scheme, library=user_library.load().beneath(scheme.library)), scheme.directory)


def files_imported_by(path: Path) -> list[Path]:
    """Only a job file names any."""
    if is_member_file(path) or is_project(path) or not path.is_file():
        return []
    job = job_from_toml(read_file(path, LARGEST_JOB))
    lookup = [job.postcodes.lookup] if job.postcodes and job.postcodes.lookup else []
    return [relative_file(path, name) for name in (*imported_files(job), *lookup)]
