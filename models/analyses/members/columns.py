"""What was each column of the member file used for, and could one that wasn't have mattered?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from models.engine.members.duplicates import name_columns
from models.errors import InputError
from models.files.members.period_words import periods_in
from models.formats import long_date
from models.result import Column, Note, Shown, Table
from models.scheme.groups import find_column
from models.scheme.members import FIELDS, FROM_SHEET, TIMES_A_YEAR_ENDING, ColumnUse, Members
from models.scheme.named_columns import named_columns
from models.scheme.provenance import FILE_COLUMN
from models.scheme.scheme import Scheme

NOT_USED = "Not used"
# An extract taken this long after the valuation date will have had another increase.
_DAYS_EARLY, _DAYS_LATE = 31, 365


def column_uses(scheme: Scheme) -> list[ColumnUse]:
    """By the reader, and then by the settings."""
    members, by_settings = scheme.members, dict.fromkeys(name_columns(scheme.members), "Used to find duplicates")
    for name, use in named_columns(scheme.job).items():
        with suppress(InputError):
            by_settings[find_column(members, name)] = f"Used for {use}"
    return [
        replace(each, use=". ".join(filter(None, (each.use, by_settings[each.name]))), caution="")
        if each.name in by_settings and not members.has(each.name)
        else each
        for each in members.account or _from_frame(members)
    ]


def _from_frame(members: Members) -> Iterator[ColumnUse]:
    """For members that were not read from a file, or were saved before an account was kept."""
    for name in members.frame.columns.drop([FROM_SHEET, FILE_COLUMN, "deferred_amounts"], errors="ignore"):
        caution = f'"{name}" is held as text, and is not used. Read the member file again.' * (name in FIELDS)
        yield ColumnUse(name, name, FIELDS[name].label) if members.has(name) else ColumnUse(name, name, "", caution)


def unused_columns(scheme: Scheme) -> list[str]:
    return list(dict.fromkeys(each.heading for each in column_uses(scheme) if not each.use))


def columns_table(scheme: Scheme) -> Table:
    rows = [
        {"column": each.heading, "use": each.use or NOT_USED, "used": bool(each.use)} for each in column_uses(scheme)
    ]
    columns = (Column("column", "Column"), Column("use", "Read as"), Column("used", "Used", shown=Shown.JSON))
    in_order = sorted(rows, key=lambda row: bool(row["used"]))
    return Table.of("file_columns", "The file's columns", columns, in_order, shown=Shown.TO_ACTUARY)


def column_notes(scheme: Scheme) -> list[Note]:
    uses = column_uses(scheme)
    notes = [Note(each.caution, True, Shown.TO_ACTUARY, pension=each.pension) for each in uses if each.caution]
    if unused := unused_columns(scheme):
        headings = ", ".join(f'"{heading}"' for heading in unused)
        notes.append(Note(f"These columns are not used: {headings}.", shown=Shown.JSON))
    return [*notes, *_unconverted(scheme), *_out_of_date(scheme)]


def _unconverted(scheme: Scheme) -> Iterator[Note]:
    """A project may have been saved before tranches' periods were read."""
    frame = scheme.members.frame
    for tranche in () if scheme.members.account else scheme.job.benefits_of(scheme.job.headline).tranches:
        name = tranche.column and find_column(scheme.members, tranche.column)
        if name and periods_in(name) not in ([], ["year"]) and name + TIMES_A_YEAR_ENDING not in frame:
            yield Note(f'"{name}" is valued as yearly, whatever its heading says. Read the member file again.', True)


def _out_of_date(scheme: Scheme) -> Iterator[Note]:
    taken, on = scheme.members.extract_date, scheme.job.scheme.valuation_date
    if taken and not -_DAYS_EARLY <= (taken - on).days <= _DAYS_LATE:
        effect = (
            "Later deaths and increases will be missing" if taken < on else "Its pensions may include later increases"
        )
        text = f"The member file is at {long_date(taken)}, but the valuation is at {long_date(on)}. {effect}."
        yield Note(text, warning=True)
