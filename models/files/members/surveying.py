"""Reads a file for the import dialog: doubts are described, not raised."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date

from models.errors import InputError
from models.files.members import content
from models.files.members.account import uses_in
from models.files.members.assembly import NO_COLUMNS, Attempt
from models.files.members.date_spellings import DateError
from models.files.members.findings import ColumnFound, SheetFound, Survey
from models.files.members.sheet_choice import Choice
from models.files.members.vocabulary import plain
from models.files.sheets import Sheet, cell_text
from models.scheme.sections.reading import NO_CHOICES, Reading

_ROWS_SHOWN = 30


def survey(
    sheets: Sequence[Sheet],
    *,
    columns: Mapping[str, str] = NO_COLUMNS,
    reading: Reading = NO_CHOICES,
    valuation_date: date | None = None,
    named: Iterable[str] = (),
    file_name: str = "",
) -> Survey:
    attempt = Attempt(columns, reading, valuation_date, named=frozenset(named), file_name=file_name)
    members, problem = None, ""
    try:
        members = attempt.read(sheets)
    except InputError as error:
        problem = str(error)
        if isinstance(error, DateError):
            attempt.log.ask(error.heading, "", problem)
    guessed = {key: {**words, **getattr(reading, key)} for key, words in attempt.log.guessed_words.items()}
    layouts = dict.fromkeys("|".join(map(plain, each.table.header.headings)).strip("|") for each in attempt.matchings)
    return Survey(
        tuple(map(_sheet_found, attempt.choices)),
        tuple(_columns_found(attempt)),
        tuple(attempt.log.words),
        hashlib.sha256("\n".join(layouts).encode()).hexdigest()[:16],
        _settled_columns(attempt) | dict(columns),
        reading.changed(**guessed),
        members,
        problem,
        tuple({each.question.text: each.question for each in attempt.log.doubts if each.question and problem}.values()),
    )


def _sheet_found(choice: Choice) -> SheetFound:
    sheet, last = choice.sheet, choice.header.last + 1 if choice.header else None
    rows = tuple(tuple(sheet.row_text(row)) for row in range(min(sheet.height, (last or 0) + _ROWS_SHOWN)))
    return SheetFound(sheet.name, not choice.skipped, choice.skipped and f"It {choice.skipped}.", last, rows)


def _columns_found(attempt: Attempt) -> Iterator[ColumnFound]:
    """The first sheet's columns, and then any that only later sheets have."""
    seen = set()
    for matching in attempt.matchings:
        fields = {letter: field for field, letter in matching.letters.items()}
        uses = uses_in(matching, attempt.log)
        for letter, column in matching.table.columns.items():
            if (key := matching.key(letter)) in seen:
                continue
            seen.add(key)
            field = fields.get(letter)
            doubts = [doubt for doubt in attempt.log.doubts if doubt.heading == column.heading]
            doubts.sort(key=lambda doubt: not doubt.unsafe)
            is_named = matching.is_named(letter)
            unused = uses[letter].use or ("Used by the settings" if is_named else "Not used")
            texts = [each.question.text if each.question else each.text for each in doubts]
            texts = texts or [uses[letter].caution] * (not is_named)
            yield ColumnFound(
                letter,
                column.heading,
                field,
                attempt.log.readings.get(field, "Text" if field in ("id", "postcode", "name") else uses[letter].use)
                if field
                else unused,
                tuple(map(cell_text, content.sample(column, 5))),
                " ".join(dict.fromkeys(text[:1].upper() + text[1:] for text in texts)),
                any(doubt.unsafe for doubt in doubts),
                key,
                doubts[0].about if doubts else "",
            )


def _settled_columns(attempt: Attempt) -> dict[str, str]:
    """Without the fields that are still in question, or that no one heading gives on every sheet."""
    unsettled = {doubt.about for doubt in attempt.log.doubts if doubt.unsafe}
    if any(each.more_pensions or each.parts for each in attempt.matchings):
        unsettled.add("pension")
    first, *rest = [
        {field: each.key(letter) for field, letter in each.letters.items()} for each in attempt.matchings
    ] or [{}]
    return {
        field: key
        for field, key in first.items()
        if field not in unsettled and all(other.get(field) == key for other in rest)
    }
