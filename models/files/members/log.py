"""What the reader has guessed, and what it daren't guess, gathered as it goes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from models.errors import InputError
from models.files.members.column import private_note
from models.files.members.findings import Answer, Question, WordFound
from models.result import Note


@dataclass(frozen=True)
class Doubt:
    heading: str | None
    text: str
    about: str
    unsafe: bool
    question: Question | None = None


@dataclass
class Log:
    """`readings` says in words how each field was read. `guessed_words` are codes settled by their rows."""

    notes: list[Note] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    words: list[WordFound] = field(default_factory=list)
    guessed_words: dict[str, dict[str, str]] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)
    # Of columns, by heading: what they were used for, how they were made pounds a year, or else
    # why they may matter and how much.
    used: dict[str, str] = field(default_factory=dict)
    conversions: dict[str, str] = field(default_factory=dict)
    cautions: dict[str, tuple[str, float | None]] = field(default_factory=dict)

    def say(self, text: str, *, warning: bool = False, pension: float | None = None) -> None:
        self.notes.append(replace(private_note(text, warning=warning), pension=pension))

    def doubt(self, heading: str | None, about: str, text: str, pension: float | None = None) -> None:
        """A guess that is made, with a warning. `pension` is how much of the yearly pensions rests on it."""
        self.doubts.append(Doubt(heading, text, about, unsafe=False))
        self.say(text, warning=True, pension=pension)

    def ask(self, heading: str | None, about: str, text: str) -> None:
        """A guess that would be unsafe. Reading goes on to the next `stop_if_unsafe`, to gather other questions."""
        self.doubts.append(Doubt(heading, text, about, unsafe=True))

    def offer(self, heading: str | None, about: str, problem: str, *answers: Answer) -> None:
        """Ask, with answers that are buttons in the window and keys on the command line."""
        keys = "; or ".join(f"{_as_keys(each)} ({each.label[0].lower()}{each.label[1:]})" for each in answers)
        text = f"{problem} In the job file, write {keys}."
        self.doubts.append(Doubt(heading, text, about, unsafe=True, question=Question(problem, answers)))

    def stop_if_unsafe(self) -> None:
        if questions := dict.fromkeys(doubt.text for doubt in self.doubts if doubt.unsafe):
            raise InputError(" Also, ".join(questions))


def one_line(text: str) -> str:
    return " ".join(text.split())


def column_key(field: str, heading: str) -> str:
    return f'{field} = "{one_line(heading)}"'


def _as_keys(answer: Answer) -> str:
    def written(value: object) -> str:
        if isinstance(value, Mapping):
            return f"{{ {', '.join(f'{written(key)} = {written(each)}' for key, each in value.items())} }}"
        return json.dumps(value, ensure_ascii=False)

    sections = (("columns", answer.columns), ("reading", answer.reading))
    return " and ".join(
        f"{' and '.join(f'{key} = {written(value)}' for key, value in keys.items())} under [scheme.{section}]"
        for section, keys in sections
        if keys
    )
