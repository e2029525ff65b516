"""Opening whichever kind of file the user has: a project, a job file or members alone."""

from datetime import date
from pathlib import Path

from models.files.job_file import open_job, with_member_file
from models.files.members import read_members
from models.files.project import SUFFIX, open_project
from models.scheme.scheme import Scheme
from models.scheme.starter import starter_scheme

MEMBER_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt")


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def is_member_file(path: Path) -> bool:
    return path.suffix.lower() in MEMBER_SUFFIXES


def open_scheme(path: Path, members_file: Path | None = None) -> Scheme:
    """`members_file` replaces the members of a project or job. Members alone get a starter basis."""
    if is_member_file(path):
        return starter_scheme(read_members(members_file or path), path.stem, date.today())
    if not is_project(path):
        return open_job(path, members_file)
    scheme = open_project(path)
    return scheme if members_file is None else with_member_file(scheme.job, members_file, path)
