"""The plain English of the trustees' workbook and the report, written from the figures."""

from dataclasses import dataclass

from models.result import Note


@dataclass(frozen=True)
class Answer(Note):
    """A paragraph that leads its page, under `heading`. Other notes follow the tables."""

    heading: str = ""
