"""The program's icon, as Windows and macOS want it."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader

from resources import FOLDER

SIZES = (16, 24, 32, 48, 64, 256)


def png(size: int) -> bytes:
    reader, file = QImageReader(str(FOLDER / "icon.svg")), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not reader.read().save(file, "PNG"):  # type: ignore[call-overload]
        raise OSError(f"The icon can't be drawn: {reader.errorString()}")
    return bytes(file.data().data())


def write_ico(path: Path) -> None:
    pictures, entries, offset = [png(size) for size in SIZES], [], 6 + 16 * len(SIZES)
    for size, picture in zip(SIZES, pictures, strict=True):
        entries.append(struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset))
        offset += len(picture)
    path.write_bytes(b"".join([struct.pack("<3H", 0, 1, len(SIZES)), *entries, *pictures]))


def write_icns(path: Path) -> None:
    picture = png(512)
    path.write_bytes(struct.pack(">4sI4sI", b"icns", 16 + len(picture), b"ic09", 8 + len(picture)) + picture)
