"""The files that the Export dialog can write."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from models.exports.pack import export_workbook
from models.exports.review import export_review
from models.exports.sections import pack_results
from models.exports.word import export_word
from models.scheme.scheme import Scheme
from ui.report.pdf import export_report


@dataclass(frozen=True)
class Output:
    """`ending` tells its file from the others when several are written together."""

    label: str
    help: str
    suffix: str
    ending: str
    write: Callable[[Scheme, Path], None]


OUTPUTS = {
    "pdf": Output(
        "Report (PDF)",
        "For the trustees. It identifies no member.",
        ".pdf",
        "",
        lambda scheme, path: export_report(scheme, pack_results(scheme), path),
    ),
    "docx": Output(
        "Report (Word)",
        "The same report, to edit, on your firm's template if you choose one.",
        ".docx",
        "",
        lambda scheme, path: export_word(scheme, pack_results(scheme), path),
    ),
    "xlsx": Output(
        "Trustees' workbook (Excel)",
        "The same sections, with charts. It identifies no member.",
        ".xlsx",
        "",
        lambda scheme, path: export_workbook(scheme, pack_results(scheme), path),
    ),
    "review": Output(
        "Review workbook (not for trustees)",
        "For the checking actuary: live formulas beside the program's figures.",
        ".xlsx",
        " review",
        export_review,
    ),
    "personal": Output(
        "Workbook with member values (personal data)",
        "The trustees' workbook, with each member's liability.",
        ".xlsx",
        " member values",
        lambda scheme, path: export_workbook(scheme, pack_results(scheme, personal=True), path),
    ),
}


def paths_for(outputs: list[Output], first: Path) -> list[Path]:
    """The first is named by the user, and the others after it."""
    stem = first.stem.removesuffix(outputs[0].ending)
    return [first, *(first.with_name(f"{stem}{output.ending}{output.suffix}") for output in outputs[1:])]
