"""What the reader has guessed, and what it daren't guess, gathered as it goes."""

from dataclasses import dataclass, field

from models.errors import InputError
from models.files.members.column import private_note
from models.files.members.findings import WordFound
from models.result import Note


@dataclass(frozen=True)
class Doubt:
    heading: str | None
    text: str
    about: str
    unsafe: bool


@dataclass
class Log:
    """`readings` says in words how each field was read. `guessed_words` are codes settled by their rows."""

    notes: list[Note] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    words: list[WordFound] = field(default_factory=list)
    guessed_words: dict[str, dict[str, str]] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)

    def say(self, text: str, *, warning: bool = False) -> None:
        self.notes.append(private_note(text, warning=warning))

    def doubt(self, heading: str | None, about: str, text: str) -> None:
        """A guess that is made, with a warning."""
        self.doubts.append(Doubt(heading, text, about, unsafe=False))
        self.say(text, warning=True)

    def ask(self, heading: str | None, about: str, text: str) -> None:
        """A guess that would be unsafe. Reading goes on to the next `stop_if_unsafe`, to gather other questions."""
        self.doubts.append(Doubt(heading, text, about, unsafe=True))

    def stop_if_unsafe(self) -> None:
        if questions := dict.fromkeys(doubt.text for doubt in self.doubts if doubt.unsafe):
            raise InputError(" Also, ".join(questions))


def one_line(text: str) -> str:
    return " ".join(text.split())


def column_key(field: str, heading: str) -> str:
    return f'{field} = "{one_line(heading)}"'
