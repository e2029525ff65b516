"""The checking actuary's workbook, whose live formulas rebuild the program's figures."""

from pathlib import Path

from models.exports.pack import input_files, refuse_overwriting
from models.files.safe_write import write_file
from models.scheme.scheme import Scheme


def export_review(scheme: Scheme, path: Path) -> None:
    from models.exports.review.book import review_bytes  # openpyxl is slow to load, and a JSON run doesn't need it

    refuse_overwriting(path, input_files(scheme))
    write_file(path, review_bytes(scheme))
