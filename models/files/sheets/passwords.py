"""Lets a reader ask for a workbook's password without knowing who will answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from models.errors import InputError

Ask = Callable[[bool], str | None]

_ask: ContextVar[Ask | None] = ContextVar("ask", default=None)


class PasswordNeeded(InputError):
    """The workbook is encrypted, and no password was given or (`wrong`) the last one didn't open it."""

    def __init__(self, wrong: bool = False) -> None:
        super().__init__(
            "the password is wrong. Check its capital letters, or ask the sender for it."
            if wrong
            else "the workbook is protected by a password, and none was given."
        )
        self.wrong = wrong


@contextmanager
def asking(ask: Ask) -> Iterator[None]:
    """Get this thread's passwords from `ask`, which is told whether its last was wrong, and gives up with None."""
    token = _ask.set(ask)
    try:
        yield
    finally:
        _ask.reset(token)


def offered_passwords() -> Iterator[str]:
    """Passwords to try in turn. Taking another says that the last was wrong."""
    ask, wrong = _ask.get(), False
    while ask is not None and (password := ask(wrong)) is not None:
        yield password
        wrong = True
    raise PasswordNeeded(wrong)
