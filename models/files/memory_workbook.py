"""A workbook that is put together in memory.

openpyxl's own writes each sheet to a temporary file, which a failure or a crash would leave there with members' data.
"""

import zlib
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


class MemoryWorkbook(Workbook):
    def create_sheet(self, title: Any = None, index: int | None = None) -> Any:
        if not self.write_only:
            return super().create_sheet(title, index)
        sheet = _StreamedSheet(self, title)
        self._add_sheet(sheet, index)  # type: ignore[attr-defined]
        return sheet

    def content(self) -> bytes:
        """The xlsx file. The sheets are used up in making it."""
        file = BytesIO()
        with ZipFile(file, "w", ZIP_DEFLATED) as archive:
            _Packer(self, archive).write_data()
        return file.getvalue()

    def close(self) -> None:
        """Ends the streams of a workbook that was given up."""
        for sheet in self.worksheets:
            if isinstance(sheet, _StreamedSheet) and not sheet.closed:
                sheet.close()


class _Spool:
    """A sheet's XML, compressed as it comes so that half a million rows need little memory."""

    def __init__(self) -> None:
        self._compressor, self._size = zlib.compressobj(1), 0
        self._pieces: list[bytes] = []

    def write(self, data: bytes) -> int:
        if piece := self._compressor.compress(data):
            self._pieces.append(piece)
        self._size += len(data)
        return len(data)

    def move_to(self, archive: ZipFile, name: str) -> None:
        entry, expander = ZipInfo(name), zlib.decompressobj()
        entry.compress_type, entry.file_size = ZIP_DEFLATED, self._size
        with archive.open(entry, "w") as part:
            for piece in (*self._pieces, self._compressor.flush()):
                part.write(expander.decompress(piece))
        self._pieces.clear()


def _writer_for(sheet: Any) -> Any:
    return WorksheetWriter(sheet, _Spool())  # type: ignore[arg-type]


class _StreamedSheet(WriteOnlyWorksheet):
    _writer: Any = None

    def _get_writer(self) -> None:
        if self._writer is None:
            self._writer = _writer_for(self)
            self._writer.write_top()


class _Packer(ExcelWriter):
    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        if isinstance(ws, _StreamedSheet):
            if not ws.closed:
                ws.close()
            writer = ws._writer
        else:
            (writer := _writer_for(ws)).write()
            ws._cells.clear()  # each refers to its sheet, and collecting them all as garbage would hold the window up
        ws._rels = writer._rels
        writer.out.move_to(self._archive, ws.path[1:])
        self.manifest.append(ws)
