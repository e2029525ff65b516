"""The firm's logo and Word template. Once read, each is held in the settings, so that it goes wherever they do."""

import base64
from pathlib import Path

from models.errors import InputError, at
from models.files.job_file import relative_file
from models.files.safe_read import read_file
from models.files.word_template import LARGEST_TEMPLATE, as_document
from models.scheme.scheme import Scheme
from models.scheme.sections.report import EMBEDDED, Report

LARGEST_LOGO = 2_000_000
_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def read_logo(path: Path) -> str:
    content = read_file(path, LARGEST_LOGO)
    if not content.startswith(_SIGNATURES):
        raise InputError(f"{path}: This is not a PNG or JPEG picture. Save the logo as one of those.")
    return EMBEDDED + base64.b64encode(content).decode()


def read_template(path: Path) -> str:
    content = read_file(path, LARGEST_TEMPLATE)
    with at(str(path)):
        as_document(content)
    return EMBEDDED + base64.b64encode(content).decode()


def logo_bytes(logo: str) -> bytes:
    return embedded_bytes(logo)


def embedded_bytes(held: str) -> bytes:
    """Empty if the file is damaged, or was never read."""
    try:
        return base64.b64decode(held.removeprefix(EMBEDDED)) if held.startswith(EMBEDDED) else b""
    except ValueError:
        return b""


def logo_file(scheme: Scheme, job_path: Path) -> Path | None:
    return letterhead_files(scheme, job_path).get("logo")


def letterhead_files(scheme: Scheme, job_path: Path) -> dict[str, Path]:
    """Those that are named and not yet read, by their keys."""
    names = scheme.job.report.files_named if scheme.job.report else {}
    return {key: relative_file(job_path, name) for key, name in names.items()}


def with_logo(scheme: Scheme, job_path: Path) -> Scheme:
    """With the logo and the template in place of their files' names."""
    for key, file in letterhead_files(scheme, job_path).items():
        with at(job_path), at(f"[report] {key}"):
            held = read_logo(file) if key == "logo" else read_template(file)
            scheme = scheme.changed(report=(scheme.job.report or Report()).changed(**{key: held}))
    return scheme
