"""The trustees' Excel workbook, made from any Results."""

from models.exports.workbook.book import workbook_bytes

__all__ = ["workbook_bytes"]
