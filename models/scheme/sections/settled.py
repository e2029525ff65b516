"""Warnings that the user has looked into, and why each needs no more attention."""

import hashlib
from collections.abc import Sequence
from typing import Annotated

from models.result import Note
from models.scheme.setting import Kind, Setting
from models.scheme.settings import Settings


class Settlement(Settings):
    """One of the job file's [[settled]]."""

    warning: Annotated[str, Setting("Warning", Kind.TEXT, "Its code, which ends the line that `run` prints.")]
    reason: Annotated[str, Setting("Reason", Kind.TEXT, "It goes on the trustees' record, so name no member.")]
    text: Annotated[str | None, Setting("Wording", Kind.TEXT, "A reminder of what the warning said.")] = None

    def settles(self, code: str) -> bool:
        return self.warning.strip("[]").upper() == code


def code_of(note: Note) -> str:
    """It follows the facts, which are the words and the pensions in doubt, and not the liability put on them."""
    facts = f"{note.text}\n{note.pension or 0:.0f}"
    return f"W{hashlib.sha256(facts.encode(errors='replace')).hexdigest()[:7].upper()}"


def settlement_of(note: Note, settled: Sequence[Settlement]) -> Settlement | None:
    return next((each for each in settled if note.warning and each.settles(code_of(note))), None)
