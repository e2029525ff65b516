"""Lock files, which tell other windows that a file is in use. One left by a crash is taken over."""

import getpass
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from models.errors import InputError
from models.files.names import beside
from models.files.patience import patiently
from models.files.safe_read import read_file
from models.files.safe_write import write_file

# Qt sees that a program on this computer has ended. Of another computer's it knows only the lock's age.
_ABANDONED_AFTER_MS = 7 * 24 * 60 * 60 * 1000
_LARGEST_NOTE = 10_000


def lock_for(path: Path) -> QLockFile:
    return QLockFile(str(_hidden(path, ".lock")))


def _hidden(path: Path, ending: str) -> Path:
    return beside(path.absolute(), f".{path.name}", ending, spare=len(".rmlock"))  # which Qt adds, to take one over


class ProjectClaim:
    """It only ever warns. The check on saving is what keeps one window from overwriting another's work."""

    def __init__(self) -> None:
        self._held: tuple[QLockFile, Path] | None = None

    def take(self, project: Path | None) -> str:
        """In place of the last. Returns a warning if it is open elsewhere."""
        self._release()
        if project is None:
            return ""
        lock, note = lock_for(project), _hidden(project, ".user")
        lock.setStaleLockTime(_ABANDONED_AFTER_MS)
        if lock.tryLock(0):
            self._held = lock, note
            with suppress(InputError, OSError, KeyError, ImportError):  # Qt's lock has no room for the user's name
                write_file(note, "\n".join([getpass.getuser(), *_owner(Path(lock.fileName()))]).encode())
            return ""
        if lock.error() != QLockFile.LockError.LockFailedError:  # such as a read-only folder
            return ""
        return (
            f"{project.name} is also open in another window{_holder(Path(lock.fileName()), note)}. You can work on it"
            " here: if it is saved there first, you will be asked before anything is replaced."
        )

    def _release(self) -> None:
        if self._held is not None:
            (lock, note), self._held = self._held, None
            with suppress(OSError):
                patiently(note.unlink)
            lock.unlock()


def _holder(lock: Path, note: Path) -> str:
    with suppress(OSError, ValueError):
        _, _, computer = owner = _owner(lock)
        user, *noted = _lines(note) or [""]
        when = datetime.fromtimestamp(lock.stat().st_mtime)
        who = user if noted == owner else "someone"
        return f": {who} opened or last saved it on the computer {computer} at {when:%H:%M} on {when.day} {when:%B}"
    return ", perhaps a colleague's"


def _owner(lock: Path) -> list[str]:
    """The process, the program and the computer."""
    return _lines(lock)[:3]


def _lines(path: Path) -> list[str]:
    with suppress(InputError):
        return read_file(path, _LARGEST_NOTE).decode(errors="replace").splitlines()
    return []
