"""The firm's logo. Once read it is held in the settings, so that it goes wherever they do."""

import base64
from pathlib import Path

from models.errors import InputError, at
from models.files.job_file import relative_file
from models.files.safe_read import read_file
from models.scheme.scheme import Scheme
from models.scheme.sections.report import EMBEDDED

LARGEST_LOGO = 2_000_000
_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")


def read_logo(path: Path) -> str:
    content = read_file(path, LARGEST_LOGO)
    if not content.startswith(_SIGNATURES):
        raise InputError(f"{path}: This is not a PNG or JPEG picture. Save the logo as one of those.")
    return EMBEDDED + base64.b64encode(content).decode()


def logo_bytes(logo: str) -> bytes:
    """Empty if the picture is damaged, or was never read."""
    try:
        return base64.b64decode(logo.removeprefix(EMBEDDED)) if logo.startswith(EMBEDDED) else b""
    except ValueError:
        return b""


def logo_file(scheme: Scheme, job_path: Path) -> Path | None:
    logo = scheme.job.report and scheme.job.report.logo
    return relative_file(job_path, logo) if logo and not logo.startswith(EMBEDDED) else None


def with_logo(scheme: Scheme, job_path: Path) -> Scheme:
    """With the picture in place of its file's name."""
    if scheme.job.report is None or (file := logo_file(scheme, job_path)) is None:
        return scheme
    with at(job_path), at("[report] logo"):
        return scheme.changed(report=scheme.job.report.changed(logo=read_logo(file)))
