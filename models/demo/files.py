"""The demo as an administrator's spreadsheet and a job file."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
from openpyxl.utils import get_column_letter

from calc.progress import checkpoint
from models.demo.bases import PREVIOUS_FILE
from models.errors import InputError
from models.files.job_file import job_to_toml
from models.files.members import members_to_csv
from models.files.memory_workbook import MemoryWorkbook
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.scheme.members import AT_LEAVING, Members
from models.scheme.scheme import Scheme
from models.scheme.sections.reading import Reading

MEMBERS_FILE, JOB_FILE = "members.xlsx", "valuation.toml"
_MARK = b"# An invented scheme, written by `lifebasis demo`.\n\n"
_COMMENTS = {
    "previous": "The members at the last valuation, for the reconciliation and the analysis of surplus.",
    "study": "Deaths are compared with those expected over this period.",
    "groups": "Each member is in the first group that fits.",
    "bases": "A basis for each valuation since 1999, and then one for each other purpose. Rates are yearly.",
    "blend": "The proposal blends experience with the postcode rating, and takes off this margin.",
    "march_2023": "The funding code measures maturity on the rates of 31 March 2023.",
    "surplus": "The accounts since the last valuation, as totals, and the yearly rises that came about.",
}


def write_demo(scheme: Scheme, folder: Path) -> None:
    """Replaces an earlier demo, but never anyone's own files."""
    members_file, job_file = folder / MEMBERS_FILE, folder / JOB_FILE
    try:
        folder.mkdir(parents=True, exist_ok=True)
        is_demo = job_file.is_file() and read_file(job_file).startswith(_MARK)
    except OSError as error:
        raise InputError(f"{folder}: This folder can't be used ({error.strerror}). Choose another.") from None
    if not is_demo and (members_file.exists() or job_file.exists()):
        raise InputError(f"{folder}: It already has a {MEMBERS_FILE} or {JOB_FILE} of its own. Choose another folder.")
    if not (is_demo and PREVIOUS_FILE.encode() in read_file(job_file)) and (folder / PREVIOUS_FILE).exists():
        raise InputError(f"{folder}: It already has a {PREVIOUS_FILE} of its own. Choose another folder.")
    if scheme.previous is not None:
        write_file(folder / PREVIOUS_FILE, members_to_csv(_unmarked(scheme.previous)))
    write_file(members_file, _spreadsheet(_unmarked(scheme.members)))
    reading = Reading(deferred_amounts=AT_LEAVING if scheme.members.at_leaving.any() else None)
    job = scheme.job.changed(scheme=scheme.job.scheme.changed(members=MEMBERS_FILE, reading=reading))
    write_file(job_file, _MARK + job_to_toml(job, _COMMENTS))


def _unmarked(members: Members) -> Members:
    """As in an administrator's file, it is left to the job to say that amounts are at leaving."""
    return replace(members, frame=members.frame.drop(columns="deferred_amounts", errors="ignore"))


def _spreadsheet(members: Members) -> bytes:
    frame = members.frame
    workbook = MemoryWorkbook(write_only=True)
    sheet = workbook.create_sheet("Members")
    sheet.freeze_panes = "A2"
    for number, heading in enumerate(frame.columns, 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(12, len(heading) + 2)
    sheet.append(list(frame.columns))
    columns = [
        members.dates(name).tolist()
        if column.dtype.kind == "M"
        else np.where(column.isna(), np.array(None), column.astype(object)).tolist()
        for name, column in ((name, frame[name]) for name in frame.columns)
    ]
    with closing(workbook):
        for number, row in enumerate(zip(*columns, strict=True)):
            if number % 2000 == 0:
                checkpoint(number / len(frame))
            sheet.append(row)
        return workbook.content()
