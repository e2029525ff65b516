"""Matches a table's columns to the fields of a member, and stops where a field might be passed over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from models.errors import InputError, suggest
from models.files.members.codes import STATUS_WORDS
from models.files.members.column import RawColumn, private_note
from models.files.members.date_spellings import NO_DAY, Spelling, read_date
from models.files.members.vocabulary import field_named, field_suggested, plain, says_not_pounds_a_year
from models.files.sheets import Cell, cell_text
from models.result import Note
from models.scheme.members import FIELDS

NEEDED = ("sex", "date_of_birth")


@dataclass(frozen=True, eq=False)
class Matching:
    """Columns by field, and the others by a name that no field has."""

    fields: Mapping[str, RawColumn]
    others: Mapping[str, RawColumn]
    notes: tuple[Note, ...]


def check_choices(chosen: Mapping[str, str]) -> None:
    for field, heading in chosen.items():
        if field not in FIELDS:
            raise InputError(f'[scheme.columns] names "{field}", which is not a field. {suggest(field, FIELDS)}')
        if field in NEEDED and not heading:
            raise InputError(f"[scheme.columns] gives no heading for {field}, which is needed. Give one.")


def match_headings(columns: Mapping[str, RawColumn], chosen: Mapping[str, str]) -> Matching:
    """`columns` are by letter. `chosen` gives fields' headings, with "" for a field that the file doesn't hold."""
    letters: dict[str, str] = {}
    for field, heading in chosen.items():
        if heading:
            letter = _chosen_letter(columns, field, heading)
            if letter in letters.values():
                raise InputError(f'[scheme.columns] gives "{heading}" for two fields. Give each its own column.')
            letters[field] = letter
    named = {
        letter: field_named(column.heading) for letter, column in columns.items() if letter not in letters.values()
    }
    for field in FIELDS:
        if field not in chosen and (found := [letter for letter, name in named.items() if name == field]):
            letters[field] = _only(found, field)
    fields = {field: columns[letters[field]] for field in FIELDS if field in letters}
    spare = {letter: column for letter, column in columns.items() if letter not in letters.values()}
    missing = [field for field in FIELDS if field not in fields and field not in chosen]
    _check_none_passed_over(spare, missing)
    _check_units(fields)
    others, notes = _name_others(spare)
    if "date_of_death" in missing:
        notes += [_unused_dates(name) for name, column in others.items() if _mostly(column, _is_date)]
    return Matching(fields, others, tuple(notes))


def _chosen_letter(columns: Mapping[str, RawColumn], field: str, heading: str) -> str:
    found = [letter for letter, column in columns.items() if column.heading == heading] or [
        letter for letter, column in columns.items() if column.heading and plain(column.heading) == plain(heading)
    ]
    if not found:
        advice = suggest(heading, (column.heading for column in columns.values() if column.heading))
        raise InputError(f'[scheme.columns] gives "{heading}" for {field}, but no column has that heading. {advice}')
    return _only(found, field)


def _only(letters: list[str], field: str) -> str:
    if len(letters) > 1:
        raise InputError(f"columns {' and '.join(letters)} are each headed as {field}. Rename all but one.")
    return letters[0]


def _check_none_passed_over(spare: Mapping[str, RawColumn], missing: list[str]) -> None:
    likely: dict[str, str] = {}
    for column in spare.values():
        field = field_suggested(column.heading)
        if field is None and "status" in missing and _holds_statuses(column):
            field = "status"
        if field in missing and column.heading:
            likely.setdefault(field, " ".join(column.heading.split()))
    if absent := [field for field in NEEDED if field in missing and field not in likely]:
        raise InputError(
            f"no column is headed {' or '.join(absent)}. Add it, or give its heading under [scheme.columns] in the "
            f'job file: {absent[0]} = "Heading in the file".'
        )
    if likely:
        lines = ", ".join(f'{field} = "{heading}"' for field, heading in likely.items())
        raise InputError(
            f"some columns look like member fields, but are not headed with their names: {lines}. Where that is "
            "right, rename the column, or put the line under [scheme.columns] in the job file. Where it is not, "
            'give the field the heading "" there.'
        )


def _holds_statuses(column: RawColumn) -> bool:
    return _mostly(column, lambda cell: cell_text(cell).lower() in STATUS_WORDS)


def _is_date(cell: Cell) -> bool:
    day_first, month_first, spelling = read_date(cell, date.min)
    return max(day_first, month_first) != NO_DAY and spelling != Spelling.SERIAL


def _mostly(column: RawColumn, test: Callable[[Cell], bool]) -> bool:
    """Judged on the first of its distinct values."""
    sample = [cell for cell in column.values[:50] if cell_text(cell)]
    return 2 * sum(map(test, sample)) > len(sample)


def _unused_dates(name: str) -> Note:
    return private_note(
        f'"{name}" holds dates that are not used, and there is no date_of_death column. If they are deaths, exits or '
        "starts, say so under [scheme.columns] in the job file.",
        warning=True,
    )


def _check_units(fields: Mapping[str, RawColumn]) -> None:
    for field in ("pension", "salary"):
        if field in fields and says_not_pounds_a_year(fields[field].heading):
            raise InputError(
                f'"{fields[field].heading}" doesn\'t seem to be in pounds a year, as {field} must be. '
                f'Convert it, and head the new column "{field}".'
            )


def _name_others(spare: Mapping[str, RawColumn]) -> tuple[dict[str, RawColumn], list[Note]]:
    others: dict[str, RawColumn] = {}
    notes = []
    for letter, column in spare.items():
        name = column.heading or f"Column {letter}"
        while name in others or field_named(name):
            name = f"{name} (column {letter})"
        others[name] = column
        if name != column.heading:
            problem = "has a heading that is already in use" if column.heading else "has values but no heading"
            text = f'Column {letter} {problem}. It was kept as text, as "{name}".'
            notes.append(private_note(text, warning=not column.heading))
    return others, notes
