"""Turns a text file's bytes into characters."""

import codecs
import re

from models.errors import InputError

NOT_A_SPREADSHEET = (
    "this is not a workbook or a table of text. If it opens in Excel, save it from there as .xlsx or .csv."
)
LABELLED = (
    "the workbook is encrypted by a sensitivity label (rights management), so only Office can open it. In Excel, choose"
    " a label that doesn't encrypt, under Home > Sensitivity, and save a copy, with a password if you wish. If you"
    " aren't allowed to, ask the sender for such a copy."
)
DAMAGED = "the file is damaged, cut short or not a workbook. Save it again from Excel, or ask for another copy."

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BINARY_CHARACTERS = "\x01\x02\x03\x04\x05\x06\x07\x08"
_UNDECODED = re.compile("[\udc80-\udcff]")
_DOS_POUND = re.compile(rb"\x9c(?:[\d)]| \d)")
_DOS_END_OF_FILE = "\x1a"


def decode(data: bytes) -> str:
    """By its byte-order mark if it has one; else UTF-16, UTF-8 or Windows-1252, whichever fits."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError("the file is damaged or cut short. Ask for it to be sent again.") from None
        text = _windows_text(data)
    if "\x00" in text or sum(map(text[:2000].count, _BINARY_CHARACTERS)) > 20:
        raise InputError(NOT_A_SPREADSHEET)
    return text.rstrip(_DOS_END_OF_FILE)


def _windows_text(data: bytes) -> str:
    """Windows-1252, unless it is mostly UTF-8 that someone has added to in another program."""
    text = data.decode("utf-8", errors="surrogateescape")
    if len(data) - len(text) <= len(text) - len(text.encode("utf-8", errors="ignore").decode()):
        return data.decode(_code_page(data), errors="replace")
    return _UNDECODED.sub(lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text)


def _code_page(data: bytes) -> str:
    """Excel also offers CSV for MS-DOS, known by its pound sign, and for the Macintosh, known by its line ends."""
    if b"\xa3" not in data and _DOS_POUND.search(data):
        return "cp850"
    return "mac-roman" if b"\r" in data and b"\n" not in data else "cp1252"


def _unmarked_utf16(data: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    sample = data[:2000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if odd > 0.4 * len(sample) > 10 * even:
        return "utf-16-le"
    if even > 0.4 * len(sample) > 10 * odd:
        return "utf-16-be"
    return None
