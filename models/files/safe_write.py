"""Writing a file so that a failure leaves whatever was there before."""

import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from models.errors import InputError

_DRAFTS = f".lifebasis-{'[0-9a-f]' * 32}.tmp"
_SECONDS_TO_START = 60


def write_file(
    path: Path, content: bytes, *, before_swap: Callable[[], None] = lambda: None, like: Path | None = None
) -> None:
    """Write beside `path`, flush to the disk, then swap it into place in one step.

    It keeps its permissions, or takes those of the file that it is `like`.
    """
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(content)  # a pipe or a device, which must not be replaced
        else:
            _replace(path.resolve(), content, before_swap, like or path)
    except OSError as error:
        raise InputError(f"{path}: can't be written. {_remedy(error)} Nothing was changed.") from error


def tidy_drafts(folder: Path) -> None:
    """Remove what a crash left half written, but nothing that is being written now."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFTS):
            with suppress(OSError):
                if draft.is_file() and _is_abandoned(draft):
                    draft.unlink()


def _is_abandoned(draft: Path) -> bool:
    status = draft.stat()
    is_old = time.time() - status.st_mtime > _SECONDS_TO_START
    if sys.platform == "win32":  # which refuses to remove a file that is open
        return is_old
    with draft.open("r+b") as file:
        return (is_old or status.st_size > 0) and _claim(file)


def _claim(file: BinaryIO) -> bool:
    """The claim ends when the file is closed, or its writer dies."""
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
    return False


def _replace(target: Path, content: bytes, before_swap: Callable[[], None], like: Path) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    tidy_drafts(target.parent)
    draft = target.parent / f".lifebasis-{uuid.uuid4().hex}.tmp"
    try:
        with draft.open("xb") as file:
            is_claimed = _claim(file)
            with suppress(OSError):
                shutil.copymode(like, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
            before_swap()
            if not is_claimed:
                file.close()  # Windows can't rename an open file
            draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _remedy(error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder doesn't exist or can't be reached: create it, reconnect its drive, or choose another."
    if isinstance(error, IsADirectoryError):
        return "That is a folder: give a file name."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "It is read-only, or open in another program such as Excel: close it, or choose another place."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "The disk is full: free some space, or choose another place."
    return f"{error.strerror or error}: choose another place."
