"""What every command shares: progress, warnings and output."""

import errno
import gc
import getpass
import importlib
import os
import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from calc.progress import watched
from models.errors import InputError
from models.files.safe_write import write_file

QUIET_SECONDS = 1.0
INTERRUPTED = 130
PASSWORD_VARIABLE = "LIFEBASIS_PASSWORD"
PASSWORD_TRIES = 3
# At the usual 700, Python searches the libraries for garbage over and over as they load.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class _Progress:
    """A line on a terminal, once the work has taken long enough to wonder about."""

    def __init__(self) -> None:
        self._next_update = time.monotonic() + QUIET_SECONDS
        self._share = 0.0

    def __call__(self, share: float | None) -> None:
        self._share = self._share if share is None else share
        if time.monotonic() >= self._next_update and sys.stderr.isatty():
            self._next_update = time.monotonic() + 0.2
            print(f"Working: {self._share:4.0%}", end="\r", file=sys.stderr, flush=True)


class _Passwords:
    """From the environment if it is there, or else typed unseen at a terminal."""

    def __init__(self) -> None:
        self._tries, self.were_needed = 0, False

    def __call__(self, wrong: bool) -> str | None:
        self.were_needed = True
        if given := os.environ.get(PASSWORD_VARIABLE):
            if wrong:
                raise InputError(f"the password in {PASSWORD_VARIABLE} is wrong. Check its capital letters.")
            return given
        if sys.stdin is None or not sys.stdin.isatty():
            raise InputError(f"the workbook is protected by a password. Set {PASSWORD_VARIABLE} to it.")
        self._tries = self._tries + 1 if wrong else 1
        if self._tries > PASSWORD_TRIES:
            return None
        try:
            return getpass.getpass("That is wrong. Try again: " if wrong else "Password for the file: ") or None
        except EOFError:
            return None


def run_in_terminal(options: Namespace) -> int:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from models.files.sheets.passwords import asking  # brings NumPy, which --help can do without

    options.passwords = _Passwords()
    try:
        with watched(_Progress()), asking(options.passwords):
            importlib.import_module(f"ui.commands.{options.command}").execute(options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        _drop_output()
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        _drop_output()
        raise InputError("The output can't be written, because the disk is full. Free some space.") from None
    return 0


def _drop_output() -> None:
    """Or Python would try to write the rest as it ends."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(text: str, *, warning: bool = False) -> None:
    if sys.stderr.isatty():
        print(" " * 14, end="\r", file=sys.stderr, flush=True)
    print(text, file=sys.stderr if warning else sys.stdout)


def warn(texts: Iterable[str]) -> None:
    for text in dict.fromkeys(texts):
        say(f"Warning: {' '.join(text.splitlines())}", warning=True)


def write_json(content: bytes, target: str) -> None:
    if target == "-":
        say(content.decode().rstrip("\n"))
    else:
        write_file(Path(target), content)
