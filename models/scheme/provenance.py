"""The member files as they were supplied, and how the members in use came from them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from calc.arrays import Ints
from models.scheme.members import Members

FILE_COLUMN = "from_file"
EXCLUDED = "Excluded"
CONFLICT_COLUMNS = ("id", "field", "kept", "set_aside", "file", "row")


def _none() -> Ints:
    return np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Provenance:
    """Every row supplied is a numbered record: file by file, the rows that could be used and then the rejected ones.

    `used` and `rejected` give the record behind each row of the scheme's members and rejects. The `joined` records
    were merged into the members at the places `joined_to`. `misfits` says, for each of the job's corrections, why it
    was not applied, or is blank.
    """

    files: tuple[Members, ...]
    used: Ints
    rejected: Ints
    joined: Ints = field(default_factory=_none)
    joined_to: Ints = field(default_factory=_none)
    conflicts: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=CONFLICT_COLUMNS))
    misfits: tuple[str, ...] = ()

    @classmethod
    def of(cls, members: Members) -> "Provenance":
        """For one file, used as it came."""
        return cls((members,), np.arange(len(members)), len(members) + np.arange(len(members.rejects)))

    @cached_property
    def starts(self) -> Ints:
        """Each file's first record, and lastly the number of records."""
        return np.cumsum([0, *(len(file) + len(file.rejects) for file in self.files)])

    def locate(self, record: int) -> tuple[int, int]:
        """Its file, and its number within that."""
        file = int(np.searchsorted(self.starts, record, side="right")) - 1
        return file, record - int(self.starts[file])

    def count_by_file(self, records: Ints) -> Ints:
        return np.diff(np.searchsorted(np.sort(records), self.starts))


def file_name(members: Members) -> str:
    return members.source.path.name if members.source else "Held in this project"
