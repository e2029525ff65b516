"""The `.lifebasis` project on the disk: saved whole, with a backup and perhaps a password."""

import hashlib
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

    def before_swap() -> None:
        old = read_file(path, LARGEST_PROJECT) if path.is_file() else b""
        if old and expected and _stamp(old) != expected:
            raise ChangedOnDisk(f"{path.name} has been changed elsewhere since you opened or last saved it.")
        keep_backup(path, old, plain, key, former)

    plain = packed(scheme, path.parent)
    content = key.seal(plain) if key else plain
    write_file(path, content, before_swap=before_swap)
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
