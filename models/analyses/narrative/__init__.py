"""The plain English of the trustees' workbook and the report, written from the figures."""

from dataclasses import dataclass

from models.result import Note


@dataclass(frozen=True)
class Answer(Note):
    """A paragraph that leads its page, under `heading`. Other notes follow the tables."""

    heading: str = ""


@dataclass(frozen=True)
class Commentary(Note):
    """The actuary's or the firm's own words, which close a section. They are printed just as they were written.

    A blank line parts their paragraphs.
    """

    heading: str = ""


@dataclass(frozen=True)
class Blank(Note):
    """The label of a line to be filled in by hand, such as a signature."""
