"""Which column of one table is which field, as it is worked out."""

from dataclasses import dataclass, field
from datetime import date

from models.files.members.column import RawColumn
from models.files.members.findings import Answer
from models.files.members.log import Log
from models.files.members.table import MemberTable
from models.files.members.vocabulary import Fit, plain
from models.scheme.groups import is_under_caption
from models.scheme.sections.reading import READER_FIELDS


@dataclass(eq=False)
class Matching:
    """`letters` are by field, and `chosen` are the fields that the user has settled.

    `more_pensions` hold the pensions of rows that the pension leaves nil. `more_statuses` add to the status column:
    they may say who has died, or who is a dependant. `sheet_is_status` takes the status from the sheet's name.
    `parts` add up to a field that no column has whole. `named` are the columns that the job uses, and `on` is its date.
    """

    table: MemberTable
    log: Log
    letters: dict[str, str] = field(default_factory=dict)
    fits: dict[str, Fit] = field(default_factory=dict)
    chosen: set[str] = field(default_factory=set)
    more_pensions: list[str] = field(default_factory=list)
    more_statuses: list[str] = field(default_factory=list)
    sheet_is_status: bool = False
    parts: dict[str, list[str]] = field(default_factory=dict)
    on: date | None = None
    named: frozenset[str] = frozenset()

    @property
    def spare(self) -> dict[str, RawColumn]:
        taken = {*self.letters.values(), *self.more_pensions}
        return {letter: column for letter, column in self.table.columns.items() if letter not in taken}

    def column(self, name: str) -> RawColumn | None:
        return self.table.columns[self.letters[name]] if name in self.letters else None

    @property
    def pension_letters(self) -> list[str]:
        return self.parts.get("pension") or ([self.letters["pension"]] if "pension" in self.letters else [])

    def is_named(self, letter: str) -> bool:
        heading = self.table.columns[letter].heading
        return any(plain(heading) == plain(name) or is_under_caption(heading, name) for name in self.named)

    def is_open(self, name: str) -> bool:
        return name not in self.letters and name not in self.chosen

    def is_settled(self, name: str) -> bool:
        """By the user, or by a heading that is exactly our key for it."""
        column = self.column(name)
        return name in self.chosen or (column is not None and column.heading == name)

    def key(self, letter: str) -> str:
        """What names this column under [scheme.columns]."""
        heading = self.table.columns[letter].heading
        repeats = sum(column.heading == heading for column in self.table.columns.values())
        return heading if heading and repeats == 1 else letter

    def take(self, name: str, letter: str, fit: Fit) -> None:
        self.letters = {other: each for other, each in self.letters.items() if each != letter} | {name: letter}
        self.fits[name] = fit

    def guess(self, name: str, letter: str, why: str) -> None:
        self.take(name, letter, Fit.LOOSE)
        self.log.doubt(
            self.table.columns[letter].heading,
            name,
            f'"{self.key(letter)}" was read as the {READER_FIELDS[name].lower()}, {why}. If that is wrong, say what '
            "it holds under [scheme.columns] in the job file.",
        )

    def ask(self, name: str, letter: str, problem: str, *answers: str) -> None:
        """`answers` are the fields that the column might be."""
        key = self.key(letter)
        self.offer(name, letter, problem, *(self.answer(each, key) for each in answers or (name,)))

    def offer(self, name: str, letter: str, problem: str, *answers: Answer) -> None:
        self.log.offer(self.table.columns[letter].heading, name, f"{self.table.place}{problem}", *answers)

    def answer(self, name: str, key: str) -> Answer:
        """An empty `key` says that the file has no such field."""
        label = READER_FIELDS[name].lower()
        return Answer(f'"{key}" is the {label}' if key else f"The file has no {label}", {name: key})

    def ask_which(self, name: str, letters: list[str], *others: Answer) -> None:
        headings = " or ".join(f'"{self.table.columns[letter].heading}"' for letter in letters)
        problem = (
            f"columns {' and '.join(letters)} could each be the {READER_FIELDS[name].lower()}: {headings}. Which is?"
        )
        self.offer(name, letters[0], problem, *(self.answer(name, self.key(each)) for each in letters), *others)
