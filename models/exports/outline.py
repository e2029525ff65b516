"""The report's order and numbering, which the PDF, the Word document and the workbook share."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby, product
from string import ascii_uppercase

from models.analyses.narrative import Answer, Blank, Commentary
from models.exports.disclosure import released
from models.exports.glossary import glossary
from models.result import Block, Chart, Column, Figure, Note, Result, Shown, Table


@dataclass(frozen=True)
class KeyFigures:
    figures: tuple[Figure, ...]

    @property
    def across(self) -> int:
        """How many go in a row."""
        count = len(self.figures)
        return 4 if count % 4 == 0 or count == 7 else 2 if count < 3 else 3


@dataclass(frozen=True)
class Caution:
    text: str


@dataclass(frozen=True)
class Exhibit:
    """A table or a chart, the `number`th of its kind in `section`. One with no title has no caption."""

    block: Block
    section: str
    number: int

    @property
    def kind(self) -> str:
        return "Chart" if isinstance(self.block, Chart) else "Table"

    @property
    def caption(self) -> str:
        return self.block.title and f"{self.kind} {self.section}.{self.number}: {self.block.title}"

    @property
    def note(self) -> str:
        return self.block.data.note if isinstance(self.block, Chart) else self.block.note


@dataclass(frozen=True)
class Notes:
    heading: str
    texts: tuple[str, ...]


@dataclass(frozen=True)
class Blanks:
    """Lines to fill in by hand, which stay on one page."""

    labels: tuple[str, ...]


Part = KeyFigures | Answer | Caution | Exhibit | Notes | Commentary | Blanks


@dataclass(frozen=True)
class Section:
    """`number` is a letter for an appendix."""

    number: str
    result: Result

    @property
    def label(self) -> str:
        return f"Appendix {self.number}" if self.result.is_appendix else self.number

    @property
    def heading(self) -> str:
        return f"{self.label}{': ' if self.result.is_appendix else '. '}{self.result.title}"

    @property
    def starts_a_page(self) -> bool:
        """The summary has a page to itself, and the first appendix starts one."""
        return self.number in ("1", "2", "A")

    @property
    def is_signed(self) -> bool:
        """If so it is kept on one page where it can be, so that nobody signs a page with nothing on it."""
        return any(isinstance(note, Blank) for note in self.result.notes)

    def parts(self) -> Iterator[Part]:
        result = self.result
        answers = [note for note in result.notes if isinstance(note, Answer)]
        figures = [KeyFigures(result.figures)] if result.figures else []
        # One answer leads into its figures. The summary has several, which follow them.
        opening: list[Part] = [*figures, *answers] if len(answers) > 1 else [*answers, *figures]
        yield from opening
        yield from (Caution(note.text) for note in result.notes if note.warning)
        counts: Counter[type] = Counter()
        for block in result.blocks:
            counts[type(block)] += 1
            yield Exhibit(block, self.number, counts[type(block)])
        if texts := plain_notes(result):
            yield Notes("Notes" if result.blocks or result.figures else "", texts)
        yield from closing_parts(result)


def outline(results: Sequence[Result]) -> list[Section]:
    """Only what trustees may see: the sections, then the appendices, ending with the terms that they use."""
    shown = [result for result in map(_for_trustees, results) if result.blocks or result.figures or result.notes]
    if terms := glossary(" ".join(text for result in shown for text in _words(result))):
        columns = Column("term", "Term"), Column("meaning", "Meaning")
        table = Table.of("glossary", "", columns, {"term": list(terms), "meaning": list(terms.values())})
        shown.append(Result("Glossary", (table,), is_appendix=True))
    return numbered(shown)


def numbered(results: Sequence[Result]) -> list[Section]:
    letters = ("".join(each) for length in count(1) for each in product(ascii_uppercase, repeat=length))
    main = [result for result in results if not result.is_appendix]
    sections = [Section(str(number), result) for number, result in enumerate(main, 1)]
    return sections + [Section(next(letters), result) for result in results if result.is_appendix]


def plain_notes(result: Result) -> tuple[str, ...]:
    return tuple(n.text for n in result.notes if not n.warning and not isinstance(n, Answer | Commentary | Blank))


def closing_parts(result: Result) -> Iterator[Commentary | Blanks]:
    closing = (note for note in result.notes if isinstance(note, Commentary | Blank))
    for is_blank, notes in groupby(closing, lambda note: isinstance(note, Blank)):
        if is_blank:
            yield Blanks(tuple(note.text for note in notes))
        else:
            yield from (note for note in notes if isinstance(note, Commentary))


def paragraphs(note: Note) -> list[str]:
    """A blank line parts them. Other line breaks are kept, as in a list or an address."""
    text = "\n".join(note.text.splitlines())
    return [each.strip() for each in re.split(r"\n\s*\n", text) if each.strip()]


def _for_trustees(result: Result) -> Result:
    blocks = filter(None, map(released, result.blocks_for(Shown.WORKBOOK)))
    filled = tuple(block for block in blocks if isinstance(block, Chart) or len(block.frame))
    return replace(result, blocks=filled, notes=result.notes_for(Shown.WORKBOOK))


def _words(result: Result) -> Iterator[str]:
    yield result.title
    for note in result.notes:
        yield from (getattr(note, "heading", ""), note.text)
    for figure in result.figures:
        yield from (figure.label, figure.detail)
    for block in result.blocks:
        table = block.data if isinstance(block, Chart) else block
        yield from (table.title, table.note)
        if isinstance(block, Chart):
            yield from (block.y_label, *map(block.label, block.series))
        for column in [block.x] if isinstance(block, Chart) else block.columns_for(Shown.WORKBOOK):
            yield column.heading
            yield from (value for value in table.frame[column.key] if isinstance(value, str))
