"""A project's password: AES-256-GCM under a key from scrypt. docs/project-file.md gives the layout."""

import os
import struct
import unicodedata
from dataclasses import dataclass, field

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from calc.progress import checkpoint
from models.errors import InputError
from models.files.sheets.passwords import PasswordNeeded, offered_passwords

SHORTEST_PASSWORD = 8
MARK = b"Lifebasis locked"
_VERSION = 1
_RECIPE = struct.Struct(">16sBBBB16s")  # mark, version, scrypt's log2(N), r and p, salt
_COST = (17, 8, 1)
# A file must not be able to ask for more than 1 GB of memory, or a long wait.
_ALLOWED_COSTS = (range(14, 21), range(8, 9), range(1, 5))
_CHECK_SIZE, _NONCE_SIZE, _TAG_SIZE = 16, 12, 16
_KEY_END = _RECIPE.size + _CHECK_SIZE
_HEADER_END = _KEY_END + _NONCE_SIZE


class Damaged(ValueError):
    """Not as it was saved."""


class ProjectPasswordNeeded(PasswordNeeded):
    def __init__(self, wrong: bool) -> None:
        super().__init__(wrong)
        if not wrong:
            self.args = ("the project is protected by a password.",)


@dataclass(frozen=True)
class Key:
    """Kept in place of the password. `label` starts each file that it seals, and tells a wrong password from damage."""

    label: bytes
    secret: bytes = field(repr=False)

    def seal(self, content: bytes) -> bytes:
        header = self.label + os.urandom(_NONCE_SIZE)
        return header + AESGCM(self.secret).encrypt(header[_KEY_END:], content, header)

    def fits(self, sealed: bytes) -> bool:
        return sealed.startswith(self.label)

    def unseal(self, sealed: bytes) -> bytes:
        header = sealed[:_HEADER_END]
        try:
            return AESGCM(self.secret).decrypt(header[_KEY_END:], sealed[_HEADER_END:], header)
        except (InvalidTag, ValueError):
            raise Damaged from None


def is_protected(content: bytes) -> bool:
    return content.startswith(MARK)


def new_key(password: str) -> Key:
    return _derived(password, _RECIPE.pack(MARK, _VERSION, *_COST, os.urandom(16)))


def check_new_password(password: str, again: str) -> None:
    if len(password) < SHORTEST_PASSWORD:
        raise InputError(f"Use at least {SHORTEST_PASSWORD} characters. Several unrelated words are best.")
    if password != again:
        raise InputError("The two passwords differ. Type them again.")


def key_for(sealed: bytes) -> Key:
    """The passwords to try come from `passwords.asking`."""
    if len(sealed) < _HEADER_END + _TAG_SIZE:
        raise Damaged
    _, version, *cost, _ = _RECIPE.unpack_from(sealed)
    if version > _VERSION:
        raise InputError("It was protected by a newer Lifebasis. Upgrade to open it.")
    if not all(value in allowed for value, allowed in zip(cost, _ALLOWED_COSTS, strict=True)):
        raise Damaged
    passwords = offered_passwords()
    while True:
        try:
            password = next(passwords)
        except PasswordNeeded as error:
            raise ProjectPasswordNeeded(error.wrong) from None
        except InputError as error:  # whoever asks can't tell what kind of file wants it
            raise InputError(str(error).replace("workbook", "project")) from None
        checkpoint()
        if (key := _derived(password, sealed[: _RECIPE.size])).fits(sealed):
            return key


def _derived(password: str, recipe: bytes) -> Key:
    _, _, log_n, r, p, salt = _RECIPE.unpack(recipe)
    # Keyboards differ in how they compose an accented letter.
    typed = unicodedata.normalize("NFC", password).encode(errors="surrogatepass")
    made = Scrypt(salt, 32 + _CHECK_SIZE, 2**log_n, r, p).derive(typed)
    return Key(recipe + made[32:], made[:32])
