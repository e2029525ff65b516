"""A library that a firm builds into its own copy of the program."""

from pathlib import Path

from models.errors import InputError, at
from models.files import user_library
from models.files.directories.store import FILE_NAME, stored_directory


def firm_files(folder: Path) -> list[Path]:
    """The library files in a folder. Each is read, so that a damaged one is never handed on."""
    contents = user_library.contents_of(folder)
    for path, held in contents.items():
        if isinstance(held, str):
            raise InputError(f"{path}: This Lifebasis can't read it. Import it again, and copy the library afresh.")
    files = list(contents)
    if (postcodes := folder / FILE_NAME).exists():
        with at(postcodes):
            stored_directory(postcodes)
        files.append(postcodes)
    if not files:
        raise InputError(f"{folder}: It holds no library. Import in the Library, then name your library's folder.")
    return files
