"""Data that ships with the program."""

from pathlib import Path

FOLDER = Path(__file__).parent


def manual_folder() -> Path:
    """The manual's pages: packaged here in a wheel, and `docs` in a checkout."""
    packaged = FOLDER / "manual"
    return packaged if packaged.is_dir() else FOLDER.parent / "docs"
