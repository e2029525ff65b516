"""Decrypts an Excel workbook, in memory only."""

import io
from itertools import chain
from types import SimpleNamespace

import msoffcrypto
from msoffcrypto.exceptions import DecryptionError, FileFormatError, InvalidKeyError, ParseError
from msoffcrypto.format import xls97

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.decoding import DAMAGED
from models.files.sheets.passwords import offered_passwords

_UNKNOWN_ENCRYPTION = (
    "the workbook is encrypted in a way that can't be read. Save it as .xlsx, with or without a password."
)

# Excel encrypts with this published word when only the workbook's structure is locked, and opens it without asking.
_EXCEL_DEFAULT = "VelvetSweatshop"

# The library would put a decrypted xls together in a temporary file.
xls97.tempfile = SimpleNamespace(TemporaryFile=io.BytesIO)


def decrypted(data: bytes) -> bytes:
    try:
        return _decrypted(data)
    except (InvalidKeyError, FileFormatError, ParseError, AssertionError):
        raise InputError(DAMAGED) from None
    except DecryptionError:
        raise InputError(_UNKNOWN_ENCRYPTION) from None


def _decrypted(data: bytes) -> bytes:
    file, plain = msoffcrypto.OfficeFile(io.BytesIO(data)), io.BytesIO()
    options = {"verify_password": True} if file.format == "ooxml" else {}
    for password in filter(None, chain([_EXCEL_DEFAULT], offered_passwords())):
        checkpoint()
        try:
            file.load_key(password=password, **options)
        except (InvalidKeyError, UnicodeError):
            continue
        break
    file.decrypt(plain)
    return plain.getvalue()
