"""Which column of one table is which field, as it is worked out."""

from dataclasses import dataclass, field

from models.files.members.column import RawColumn
from models.files.members.log import Log, column_key
from models.files.members.table import MemberTable
from models.files.members.vocabulary import Fit
from models.scheme.sections.reading import READER_FIELDS


@dataclass(eq=False)
class Matching:
    """`letters` are by field, and `chosen` are the fields that the user has settled.

    `more_pensions` each hold the pensions of rows that the others leave out. `more_statuses` add to the status column:
    they may say who has died, or who is a dependant. `sheet_is_status` takes the status from the sheet's name.
    """

    table: MemberTable
    log: Log
    letters: dict[str, str] = field(default_factory=dict)
    fits: dict[str, Fit] = field(default_factory=dict)
    chosen: set[str] = field(default_factory=set)
    more_pensions: list[str] = field(default_factory=list)
    more_statuses: list[str] = field(default_factory=list)
    sheet_is_status: bool = False

    @property
    def spare(self) -> dict[str, RawColumn]:
        taken = {*self.letters.values(), *self.more_pensions}
        return {letter: column for letter, column in self.table.columns.items() if letter not in taken}

    def column(self, name: str) -> RawColumn | None:
        return self.table.columns[self.letters[name]] if name in self.letters else None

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
        lines = " or ".join(column_key(each, self.key(letter)) for each in answers or (name,))
        text = f"{self.table.place}{problem} Say so under [scheme.columns] in the job file: {lines}."
        self.log.ask(self.table.columns[letter].heading, name, text)

    def ask_which(self, name: str, letters: list[str]) -> None:
        headings = " or ".join(f'"{self.table.columns[letter].heading}"' for letter in letters)
        problem = (
            f"columns {' and '.join(letters)} could each be the {READER_FIELDS[name].lower()}: {headings}. Which is?"
        )
        self.ask(name, letters[0], problem)
