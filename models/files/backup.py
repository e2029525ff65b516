"""The save before the last, kept beside the project."""

from collections.abc import Callable
from pathlib import Path

from models.files.archive import SIGNS_OF_A_BAD_ZIP, unzipped
from models.files.names import beside
from models.files.protection import Damaged, Key, is_protected
from models.files.safe_read import LARGEST_FILE, read_file
from models.files.safe_write import write_file


def backup_of(project: Path) -> Path:
    return beside(project, project.stem, f".backup{project.suffix}")


def keep_backup(
    project: Path,
    old: bytes,
    new: bytes,
    key: Key | None,
    former: Key | None,
    *,
    save: Callable[[], None] = lambda: None,
) -> None:
    """`old` is the file about to be replaced by `new`, which is not yet sealed. `key` takes over from `former`.

    `save` replaces it: after the new backup is safely on the disk, but before that takes the last one's place.
    So a failed save, a damaged file and a save that changes nothing never push out a good backup.
    """
    backup = backup_of(project)
    try:
        if (plain := _unsealed(old, key, former)) is not None:
            unzipped(plain, LARGEST_FILE)
    except SIGNS_OF_A_BAD_ZIP:
        plain = new
    if plain != new:
        content = old if plain is None else key.seal(plain) if key else plain
        write_file(backup, content, before_swap=save, like=project)
        return
    save()
    if backup.is_file():
        reseal(backup, key, former)


def reseal(path: Path, key: Key | None, former: Key | None) -> None:
    """Bring a copy that has no password, or the `former` one, into line with `key`."""
    content = read_file(path)
    if key.fits(content) if key else not is_protected(content):
        return
    try:
        plain = _unsealed(content, former)
    except Damaged:
        return
    if plain is not None:
        write_file(path, key.seal(plain) if key else plain)


def _unsealed(content: bytes, *keys: Key | None) -> bytes | None:
    """None if it has some other password."""
    if not is_protected(content):
        return content
    return next((key.unseal(content) for key in keys if key and key.fits(content)), None)
