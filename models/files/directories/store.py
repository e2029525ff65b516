"""A directory as a compact file: in the user's library, in the cache of lookup files and in a project."""

import hashlib
import io
import json
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from calc.caching import cached
from models.errors import InputError
from models.files import user_library
from models.files.directories.reading import opened, read_directory
from models.files.home import home_folder
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.scheme.directory import Directory

# Raise it if ranks come to give other deciles, so that cached lookups are read again.
FORMAT_VERSION = 1
FILE_NAME = "postcodes.zip"
_LARGEST = 200_000_000
_SMALLEST_CACHED, _MOST_CACHED = 2_000_000, 4
_SIGNS_OF_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, LookupError, ValueError, TypeError)


def directory_bytes(directory: Directory) -> bytes:
    """A zip of plain parts. The steps from one key to the next pack far smaller than the keys."""
    parts = {
        "manifest.json": json.dumps({"format": FORMAT_VERSION, "source": directory.source}).encode(),
        "key-steps.int64": np.diff(directory.keys, prepend=0).astype("<i8").tobytes(),
        "deciles.uint8": directory.deciles.tobytes(),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED, compresslevel=4)
    return content.getvalue()


@cached(2)
def directory_from(content: bytes) -> Directory:
    """Cached, so that an unchanged file gives the same directory, and what was calculated from it is kept."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _LARGEST:
                raise ValueError("larger than any directory")
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] > FORMAT_VERSION:
                raise InputError("Its postcodes were saved by a newer Lifebasis. Upgrade to use them.")
            steps = np.frombuffer(archive.read("key-steps.int64"), dtype="<i8")
            deciles = np.frombuffer(archive.read("deciles.uint8"), dtype=np.uint8)
        if len(steps) != len(deciles) or (steps <= 0).any() or (deciles > 10).any():
            raise ValueError("not as it was saved")
        return Directory(str(manifest["source"]), np.cumsum(steps), deciles)
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        raise InputError("Its postcodes are damaged. Open an earlier copy, or import the directory again.") from error


def library_file() -> Path:
    return user_library.folder() / FILE_NAME


def _file_in_use() -> Path:
    """The user's own wins, even if damaged: the firm's must not stand in for it unnoticed."""
    firms = user_library.firm_folder() / FILE_NAME
    return firms if firms.exists() and not library_file().exists() else library_file()


def library_directory() -> Directory | None:
    """None if it can't be read either, which `library_problem` tells of."""
    with suppress(InputError, OSError):
        return stored_directory(_file_in_use())
    return None


def library_problem() -> str:
    try:
        if _file_in_use().exists():
            stored_directory(_file_in_use())
    except (InputError, OSError) as error:
        return f"The postcode directory in your library is left out. {error}"
    return ""


def import_directory(path: Path) -> Directory:
    """Into the library, in place of any that is there."""
    directory = read_directory(path)
    if not directory.deciles.any():
        raise InputError(f"{path}: None of its postcodes has a decile or a deprivation rank. Choose another file.")
    _store(directory, library_file())
    return stored_directory(library_file())


def read_lookup(path: Path) -> Directory:
    """A large file is read once, and then found in the cache by its content."""
    with opened(path) as file:
        if path.stat().st_size < _SMALLEST_CACHED:
            return read_directory(path)
        digest = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
    cached = home_folder() / "cache" / f"postcodes-{FORMAT_VERSION}-{digest}.zip"
    with suppress(InputError):
        held = stored_directory(cached)
        return replace(held, source=path.name + held.source)
    directory = read_directory(path)
    with suppress(InputError, OSError):  # a cache that can't be written costs only time
        _store(replace(directory, source=directory.source.removeprefix(path.name)), cached)
        for old in sorted(cached.parent.glob("postcodes-*.zip"), key=lambda each: -each.stat().st_mtime)[_MOST_CACHED:]:
            old.unlink()
    return directory


def stored_directory(path: Path) -> Directory:
    return directory_from(read_file(path, _LARGEST))


def _store(directory: Directory, path: Path) -> None:
    with suppress(OSError):  # writing says what is wrong
        path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, directory_bytes(directory))
