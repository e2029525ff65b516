"""The parts of a zipped workbook."""

import posixpath
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from calc.progress import checkpoint
from models.files.sheets.limits import check_unpacked_size
from models.files.sheets.survey import SURVEY_SHARE

_PIECE = 1 << 19


class Package:
    def __init__(self, archive: ZipFile) -> None:
        check_unpacked_size(archive)
        self._archive = archive
        self._parts = {part.filename.lower().replace("\\", "/"): part for part in archive.infolist()}
        self._size = sum(part.file_size for part in archive.infolist())
        self._done = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def pieces(self, name: str) -> Iterator[bytes]:
        with self._archive.open(self._parts[name.lower()]) as stream:
            while piece := stream.read(_PIECE):
                self._done += len(piece)
                checkpoint(SURVEY_SHARE * min(self._done / self._size, 1))
                yield piece

    def read(self, name: str) -> bytes:
        return b"".join(self.pieces(name))

    def verify(self, name: str) -> None:
        """Unpack a part, if it is there, for the sake of the checks on its length and checksum."""
        if name in self:
            for _ in self.pieces(name):
                pass

    def links(self, name: str) -> dict[str, str]:
        """The parts that this one refers to, by the id that it knows them by."""
        folder, file = posixpath.split(name)
        links = ElementTree.fromstring(self.read(f"{folder}/_rels/{file}.rels"))
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/")
            for link in links
        }
