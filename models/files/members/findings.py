"""What the reader made of a file, for the user to look over before it is imported."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from models.scheme.members import Members
from models.scheme.sections.reading import Reading


@dataclass(frozen=True)
class SheetFound:
    """`skipped` says why a sheet is not used. `header_row` counts from 1, and `first_rows` start at row 1."""

    name: str
    used: bool
    skipped: str
    header_row: int | None
    first_rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class ColumnFound:
    """`field` is a key of READER_FIELDS, and `key` is what names this column in [scheme.columns].

    An `unsafe` doubt stops the reading until the user has chosen. `about` is the field that the doubt concerns: giving
    it a column, or "", settles a doubt over which column is which.
    """

    letter: str
    heading: str
    field: str | None
    reading: str
    samples: tuple[str, ...]
    doubt: str = ""
    unsafe: bool = False
    key: str = ""
    about: str = ""


@dataclass(frozen=True)
class WordFound:
    """One of the file's own words. `key` is "statuses", "sexes" or "reasons", in Reading and in MEANINGS.

    `meaning` is None where it is not known. Its rows are then rejected or, if that is `unsafe`, reading stops.
    """

    key: str
    word: str
    rows: int
    meaning: str | None = None
    unsafe: bool = False


@dataclass(frozen=True)
class Answer:
    """One way to settle a question: keys for [scheme.columns], and for [scheme.reading]."""

    label: str
    columns: Mapping[str, str] = field(default_factory=dict)
    reading: Mapping[str, str | Mapping[str, str] | tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    text: str
    answers: tuple[Answer, ...] = ()


@dataclass(frozen=True, eq=False)
class Survey:
    """`settled_columns` and `settled_reading` reproduce the guess. There are `members`, or else a `problem`."""

    sheets: tuple[SheetFound, ...]
    columns: tuple[ColumnFound, ...]
    words: tuple[WordFound, ...]
    layout_key: str
    settled_columns: Mapping[str, str]
    settled_reading: Reading
    members: Members | None = None
    problem: str = ""
    questions: tuple[Question, ...] = ()

    @property
    def unknown_words(self) -> tuple[WordFound, ...]:
        return tuple(word for word in self.words if word.meaning is None)
