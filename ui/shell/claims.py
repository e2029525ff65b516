"""Lock files, which tell other windows that a file is in use. One left by a crash is taken over."""

from pathlib import Path

from PySide6.QtCore import QLockFile


def lock_for(path: Path) -> QLockFile:
    return QLockFile(str(path.absolute().with_name(f".{path.name}.lock")))


class ProjectClaim:
    """It only ever warns. The check on saving is what keeps one window from overwriting another's work."""

    def __init__(self) -> None:
        self._lock: QLockFile | None = None

    def take(self, project: Path | None) -> str:
        """In place of the last. Returns a warning if it is open elsewhere."""
        if self._lock is not None:
            self._lock.unlock()
        self._lock = None if project is None else lock_for(project)
        if project is None or self._lock is None or self._lock.tryLock(0):
            return ""
        if self._lock.error() != QLockFile.LockError.LockFailedError:  # such as a read-only folder
            return ""
        return (
            f"{project.name} is also open in another window, perhaps a colleague's. You can work on it here:"
            " if it is saved there first, you will be asked before anything is replaced."
        )
