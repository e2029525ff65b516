"""A scheme's results, written to the files that people ask for."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from models.errors import InputError
from models.files.safe_write import write_file
from models.formats import long_date
from models.result import Result
from models.scheme.scheme import Scheme


def valuation_title(scheme: Scheme) -> str:
    return f"Valuation at {long_date(scheme.job.scheme.valuation_date)}"


def export_workbook(scheme: Scheme, results: Sequence[Result], path: Path) -> None:
    from models.exports.workbook import workbook_bytes  # openpyxl is slow to load, and a JSON run doesn't need it

    refuse_overwriting(path, input_files(scheme))
    write_file(path, workbook_bytes(scheme.job.scheme.name, valuation_title(scheme), results))


def input_files(scheme: Scheme) -> list[Path]:
    return [file.source.path for file in (*scheme.supplied, scheme.previous) if file and file.source]


def refuse_overwriting(path: Path, in_use: Iterable[Path]) -> None:
    if any(path.resolve() == other.resolve() for other in in_use):
        raise InputError(f"{path}: This valuation already reads or writes that file. Choose another name.")
