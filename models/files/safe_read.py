"""Reading a file, with a plain message where that can't be done."""

from pathlib import Path
from typing import BinaryIO

from models.errors import InputError
from models.files.patience import patiently

LARGEST_FILE = 2_000_000_000
_PIECE = 1 << 24


def read_file(path: Path, largest: int = LARGEST_FILE) -> bytes:
    """The file's bytes, if there are no more than `largest`."""
    try:
        with patiently(lambda: path.open("rb")) as file:
            size = path.stat().st_size
            too_large = size > largest or len(content := _read_past(file, size, largest)) > largest
    except FileNotFoundError:
        raise InputError(f"{path}: There is no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        if path.is_dir():
            raise InputError(f"{path}: This is a folder. Give the name of a file in it.") from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: It can't be opened ({reason}). Close it elsewhere, or open a copy.") from None
    if too_large:
        raise InputError(f"{path}: It is over the limit of {largest // 10**6:,} MB. Check that it is the right file.")
    return content


def _read_past(file: BinaryIO, size: int, limit: int) -> bytes:
    """What its size says and then in pieces, since a pipe has none, and reading up to the limit would reserve it."""
    pieces: list[bytes] = []
    while limit >= 0 and (piece := file.read(_PIECE if pieces else max(size, _PIECE))):
        pieces.append(piece)
        limit -= len(piece)
    return b"".join(pieces)
