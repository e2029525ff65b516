"""Writing a file so that a failure leaves whatever was there before."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from models.errors import InputError


def write_file(path: Path, content: bytes) -> None:
    """Write beside `path`, flush to the disk, then swap it into place in one step."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(content)  # a pipe or a device, which must not be replaced
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise InputError(f"{path}: can't be written. {_remedy(error)} Nothing was changed.") from error


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.parent / f".lifebasis-{uuid.uuid4().hex}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _remedy(error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder doesn't exist: create it, or choose another."
    if isinstance(error, IsADirectoryError):
        return "That is a folder: give a file name."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "It is read-only, or open in another program such as Excel: close it, or choose another place."
    if error.errno == errno.ENOSPC:
        return "The disk is full: free some space, or choose another place."
    return f"{error.strerror or error}: choose another place."
