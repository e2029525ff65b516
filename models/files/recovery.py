"""Autosaves: unsaved work kept in the user's own folder, each with a note of the project that it belongs to."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from models.errors import InputError
from models.files.home import home_folder
from models.files.patience import patiently
from models.files.safe_write import tidy_drafts, write_file

if TYPE_CHECKING:
    from models.files.protection import Key


@dataclass(frozen=True)
class Origin:
    """The project and its stamp when last saved. `borrowed` says that the autosave has a workbook's password."""

    project: Path | None = None
    stamp: str | None = None
    borrowed: bool = False


@dataclass(frozen=True)
class Autosave:
    path: Path

    @classmethod
    def new(cls) -> "Autosave":
        return cls(folder() / f"{secrets.token_hex(6)}.lifebasis")

    @property
    def origin(self) -> Origin:
        """The work can be recovered without it."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            note = json.loads(patiently(self._note.read_bytes))
            return Origin(Path(note["project"]) if note["project"] else None, note["stamp"], note["borrowed"])
        return Origin()

    def write(self, content: bytes, origin: Origin) -> None:
        note = {"project": origin.project and str(origin.project), "stamp": origin.stamp, "borrowed": origin.borrowed}
        write_file(self._note, json.dumps(note).encode())
        write_file(self.path, content)

    def remove(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                patiently(path.unlink)

    @property
    def _note(self) -> Path:
        return self.path.with_suffix(".json")


def folder() -> Path:
    return home_folder() / "recovery"


def make_folder() -> None:
    with suppress(OSError):  # writing says what is wrong
        folder().mkdir(mode=0o700, parents=True, exist_ok=True)


def protect_autosaves(project: Path, key: "Key", former: "Key | None") -> None:
    """Those left from earlier crashes, when the project gets a new password."""
    from models.files.backup import reseal  # the start page uses this module, and shouldn't wait for that one

    for autosave in autosaves():
        if autosave.origin.project == project.absolute():
            with suppress(InputError):
                reseal(autosave.path, key, former)


def autosaves() -> list[Autosave]:
    """The newest first, with those of windows that are still open."""
    tidy_drafts(folder())
    written = {}
    for path in folder().glob("*.lifebasis"):
        with suppress(OSError):
            written[path] = path.stat().st_mtime
    return [Autosave(path) for path in sorted(written, key=lambda path: -written[path])]
