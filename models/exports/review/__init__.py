"""The checking actuary's workbook, whose live formulas rebuild the program's figures."""

from pathlib import Path

from models.exports.pack import export_workbook
from models.exports.record import record
from models.scheme.scheme import Scheme


def export_review(scheme: Scheme, path: Path) -> None:
    export_workbook(scheme, [record(scheme)], path)
