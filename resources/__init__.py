"""Data that ships with the program."""

from pathlib import Path

import calc  # noqa: F401  It lets moved names be imported from their old places.

FOLDER = Path(__file__).parent


def manual_folder() -> Path:
    """The manual's pages: packaged here in a wheel, and `docs` in a checkout."""
    packaged = FOLDER / "manual"
    return packaged if packaged.is_dir() else FOLDER.parent / "docs"
