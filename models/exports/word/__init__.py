"""The report as a Word document. It needs no Qt."""

from models.exports.word.document import export_word, word_bytes

__all__ = ["export_word", "word_bytes"]
