"""The `.lifebasis` project on the disk: saved whole, with a backup and perhaps a password."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from models.errors import InputError, at
from models.files.archive import SIGNS_OF_A_BAD_ZIP, unzipped, zipped
from models.files.backup import backup_of, keep_backup
from models.files.project_parts import parts_of, scheme_from
from models.files.protection import Key, is_protected, key_for
from models.files.safe_read import read_file
from models.files.safe_write import write_file
from models.scheme.scheme import Scheme

SUFFIX = ".lifebasis"
LARGEST_PROJECT = 2_000_000_000
_SIGNS_OF_DAMAGE = (*SIGNS_OF_A_BAD_ZIP, LookupError, TypeError, AttributeError)


class ChangedOnDisk(InputError):
    """Something else has written the project since it was opened or saved here."""


class BackupNotKept(InputError):
    """The project itself was saved, and has this `stamp`."""

    def __init__(self, project: Path, stamp: str) -> None:
        super().__init__(
            f'{project.name} was saved, but "{backup_of(project).name}" could not be replaced. That backup is still an'
            " older save, with the password that it had then, or none. Close whatever is using it, and save again."
        )
        self.stamp = stamp


@dataclass(frozen=True)
class Opened:
    """For a project, `stamp` stands for the file as it was read, and `key` for its password."""

    scheme: Scheme
    key: Key | None = None
    stamp: str | None = None


def packed(scheme: Scheme, folder: Path) -> bytes:
    parts = parts_of(scheme, folder)
    if sum(map(len, parts.values())) > LARGEST_PROJECT:
        raise InputError("This scheme is too large for a project. Write a job file, or leave out unused columns.")
    return zipped(parts)


def save_project(
    scheme: Scheme, path: Path, key: Key | None = None, *, former: Key | None = None, expected: str | None = None
) -> str:
    """Returns the new stamp. `former` is the key being replaced, and `expected` the stamp of the file there now."""

    plain = packed(scheme, path.parent)
    content, is_saved = key.seal(plain) if key else plain, False

    def unchanged() -> bytes:
        old = read_file(path, LARGEST_PROJECT) if os.path.isfile(path) else b""  # noqa: PTH113 (never raises)
        if old and expected and _stamp(old) != expected:
            raise ChangedOnDisk(f"{path.name} has been changed elsewhere since you opened or last saved it.")
        return old

    def save() -> None:
        nonlocal is_saved
        if not is_saved:
            write_file(path, content, before_swap=unchanged)
            is_saved = True

    try:
        keep_backup(path, unchanged(), plain, key, former, save=save)
    except InputError as error:
        if not is_saved:
            raise
        raise BackupNotKept(path, _stamp(content)) from error
    return _stamp(content)


def open_project(path: Path) -> Scheme:
    return read_project(path).scheme


def read_project(path: Path, folder: Path | None = None) -> Opened:
    """`folder` is the one that it was packed for, if not its own. A password comes from `passwords.asking`."""
    content = read_file(path, LARGEST_PROJECT)
    with _explaining(path):
        key = key_for(content) if is_protected(content) else None
        parts = unzipped(key.unseal(content) if key else content, LARGEST_PROJECT)
        try:
            return Opened(scheme_from(parts, folder or path.parent), key, _stamp(content))
        except InputError as error:
            raise InputError(f"{error} {_earlier_copy(path)}".strip()) from error


def key_of(path: Path) -> Key | None:
    """Of the project that is there now, so that saving over it doesn't take its password away."""
    content = read_file(path, LARGEST_PROJECT) if path.is_file() else b""
    with _explaining(path):
        return key_for(content) if is_protected(content) else None


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    with at(path):
        try:
            yield
        except InputError:
            raise
        except MemoryError:
            raise InputError("There is not enough memory to open it. Close other programs, and try again.") from None
        except _SIGNS_OF_DAMAGE as error:
            remedy = _earlier_copy(path) or "Open an earlier copy."
            raise InputError(
                f"This is not a Lifebasis project, or it is damaged. It is left as it was. {remedy}"
            ) from error


def _earlier_copy(path: Path) -> str:
    backup = backup_of(path)
    return f'The save before it is in the same folder: open "{backup.name}".' if backup.is_file() else ""


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
