"""A zip of named parts, read without trusting the sizes that it declares."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from calc.progress import checkpoint
from models.errors import InputError

SIGNS_OF_A_BAD_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)
_MOST_PARTS = 1000


def zipped(parts: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            checkpoint()
            # A ZipInfo has a fixed date, so the same parts give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED, compresslevel=3)
    return content.getvalue()


def unzipped(content: bytes, largest: int) -> dict[str, bytes]:
    """Raises one of SIGNS_OF_A_BAD_ZIP if it is damaged."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        if len(entries) > _MOST_PARTS or sum(entry.file_size for entry in entries) > largest:
            raise InputError(f"It unpacks to more than any project ({largest // 10**6:,} MB). Open another copy.")
        return {entry.filename: _part(archive, entry) for entry in entries}


def _part(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    # zipfile unpacks other kinds of compression, and any read with no size, before it looks at the declared size.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("not a compression that we use")
    with archive.open(entry) as part:
        content = part.read(entry.file_size + 1)
    if entry.compress_size > 2 * len(content) + 100 or (not content and entry.compress_size > 2):
        raise zipfile.BadZipFile("larger than it says")
    return content
