"""A scheme's results, written to the files that people ask for."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from models.analyses.claims import has_pensions
from models.errors import InputError
from models.files.safe_write import write_file
from models.formats import long_date
from models.result import Result
from models.scheme.scheme import Scheme


def valuation_title(scheme: Scheme) -> str:
    work = "Valuation" if has_pensions(scheme) else "Review of mortality"
    return f"{work} at {long_date(scheme.job.scheme.valuation_date)}"


def export_workbook(scheme: Scheme, results: Sequence[Result], path: Path) -> None:
    from models.exports.draft import draft_reasons
    from models.exports.record import settled_warnings
    from models.exports.workbook import workbook_bytes  # openpyxl is slow to load, and a JSON run doesn't need it

    refuse_overwriting(path, input_files(scheme))
    refuse_if_open(path, "Excel")
    if (settled := settled_warnings(scheme)).blocks:
        results = [*results, replace(settled, is_appendix=True)]
    is_draft = bool(draft_reasons(scheme))
    write_file(path, workbook_bytes(scheme.job.scheme.name, valuation_title(scheme), results, is_draft=is_draft))


def refuse_if_open(path: Path, program: str) -> None:
    """Only Windows locks an open file. Elsewhere its next Save would undo the export."""
    # Word drops up to two letters from the start of a long name.
    names = [path.name[start:] for start in range(3 if program == "Word" else 1)]
    for lock in (*(f"~${name}" for name in names), f".~lock.{path.name}#"):
        with suppress(OSError):  # the writing explains a bad path
            if path.is_file() and (path.parent / lock).exists():
                raise InputError(
                    f"{path}: seems to be open in {program} or another program. Close it, or choose another name."
                    f' If it is not open, delete "{lock}" beside it. Nothing was changed.'
                )


def input_files(scheme: Scheme) -> list[Path]:
    return [file.source.path for file in (*scheme.supplied, scheme.previous) if file and file.source]


def refuse_overwriting(path: Path, in_use: Iterable[Path]) -> None:
    if any(path.resolve() == other.resolve() for other in in_use):
        raise InputError(f"{path}: This valuation already reads or writes that file. Choose another name.")
