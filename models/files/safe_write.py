"""Writing a file so that a failure leaves whatever was there before."""

import errno
import os
import secrets
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from models.errors import InputError
from models.files.names import LONGEST_PATH, length_of
from models.files.patience import is_refusal, patiently

_DRAFTS = (f".lb{'[0-9a-f]' * 4}.tmp", f".lifebasis-{'[0-9a-f]' * 32}.tmp")  # the second is an older version's
_SECONDS_TO_START = 60


def write_file(
    path: Path, content: bytes, *, before_swap: Callable[[], object] = lambda: None, like: Path | None = None
) -> None:
    """Write beside `path`, flush to the disk, then swap it into place in one step.

    It keeps its permissions, or takes those of the file that it is `like`. `before_swap` is called before each try.
    """
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(content)  # a pipe or a device, which must not be replaced
        else:
            _replace(path.resolve(), content, before_swap, like or path)
    except OSError as error:
        raise InputError(f"{path}: can't be written. {_remedy(error, path)} Nothing was changed.") from error


def tidy_drafts(folder: Path) -> None:
    """Remove what a crash left half written, but nothing that is being written now."""
    with suppress(OSError):
        for draft in (each for pattern in _DRAFTS for each in folder.glob(pattern)):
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


def _replace(target: Path, content: bytes, before_swap: Callable[[], object], like: Path) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    tidy_drafts(target.parent)
    file = _new_draft(target.parent)
    draft = Path(file.name)

    def swap() -> None:
        before_swap()  # each time, since whoever held the file may have changed it
        draft.replace(target)

    try:
        with file:
            is_claimed = _claim(file)
            with suppress(OSError):
                shutil.copymode(like, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
            if not is_claimed:
                file.close()  # Windows can't rename an open file
            patiently(swap)
    except BaseException:
        with suppress(OSError):
            patiently(draft.unlink)
        raise


def _new_draft(folder: Path) -> BinaryIO:
    """Windows leaves room in every folder's path for a name as short as this."""
    while True:
        with suppress(FileExistsError):
            return (folder / f".lb{secrets.token_hex(2)}.tmp").open("xb")


def _remedy(error: OSError, path: Path) -> str:
    is_past_windows_limit = sys.platform == "win32" and length_of(path) > LONGEST_PATH
    if error.errno == errno.ENAMETOOLONG or (isinstance(error, FileNotFoundError) and is_past_windows_limit):
        return "Its name and folder are too long: shorten the name, or choose a folder nearer the top of the drive."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder doesn't exist or can't be reached: create it, reconnect its drive, or choose another."
    if isinstance(error, IsADirectoryError):
        return "That is a folder: give a file name."
    if is_refusal(error) or error.errno == errno.EROFS:
        return "It is read-only, or open in another program such as Excel: close it, or choose another place."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "The disk is full: free some space, or choose another place."
    return f"{error.strerror or error}: choose another place."
